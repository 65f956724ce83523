#include "host/analyses/sweep/read_plan.hpp"

#include <filesystem>

#include "host/analyses/sweep/plan.hpp"
#include "host/core/embedded.hpp"
#include "host/settings/config.hpp"

namespace shoal {
namespace {

Names shipped_plans() { return {"nulls", "choices", "collapse-map", "hypercube"}; }

std::vector<TomlEntry> plan_entries(const std::string& path) {
  const bool is_file = path == "-" || std::filesystem::exists(path);
  if (is_among(shipped_plans(), path) && !std::filesystem::is_regular_file(path))
    return parse_toml(embedded_file("plans/" + path + ".toml"), path);
  if (!is_file) throw input_error("{}: there is no such file. {}.", path, plan_advice());
  try {
    return read_toml(path);
  } catch (const InputError& error) {
    if (path.ends_with(".toml")) throw;
    throw input_error("{} {}, as in {}.", message_of(error), plan_advice(),
                      command_line("sweep", {"nulls", path}));
  }
}

}  // namespace

std::string plan_advice() {
  return fmt::format("A sweep takes its plan before any data: a TOML file, or one that ships with shoal ({})",
                     listing(shipped_plans()));
}

SweepPlan read_plan(const std::string& path, Config& config) {
  return plan_from(plan_entries(path), path, config);
}

SweepPlan plan_from(const std::vector<TomlEntry>& entries, const std::string& source, Config& config) {
  SweepPlan plan;
  for (const TomlEntry& entry : entries) {
    const TomlEntry varied{entry.key.substr(entry.key.find('.') + 1), entry.value, entry.origin};
    if (entry.key.starts_with("axes.")) {
      add_axis(plan, varied);
    } else if (entry.key.starts_with("ranges.")) {
      add_range(plan, varied);
    } else {
      assign(config, entry.key, entry.value, entry.origin);
    }
  }
  require_axes(plan, source);
  return plan;
}

}  // namespace shoal
