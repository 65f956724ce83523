#include "host/analyses/sweep/read_plan.hpp"

#include <cmath>
#include <filesystem>

#include "host/settings/config.hpp"
#include "host/core/embedded.hpp"
#include "host/settings/setting_checks.hpp"
#include "host/settings/toml.hpp"

namespace shoal {
namespace {

Names shipped_plans() { return {"nulls", "choices", "collapse-map", "hypercube"}; }

bool is_pair(const Value& value) { return value.is_list() && value.list().size() == 2; }

bool is_span(const Value& value) {
  if (!is_pair(value)) return false;
  const double low = value.list()[0].number();
  const double high = value.list()[1].number();
  return std::isfinite(low + high) && low <= high;
}

/// The type of the setting that `entry` varies, which must be one of the test's and not yet in the plan.
SettingType varied_type(const SweepPlan& plan, const TomlEntry& entry) {
  const SettingType type = find_setting(entry.key, entry.origin).form.type;
  if (!is_among(keys_of<TestSettings>(), entry.key)) {
    throw input_error("{}: {} does not change the test's statistics, so it cannot be an axis. Remove it.",
                      entry.origin, entry.key);
  }
  if (plan.axes.contains(entry.key) || plan.ranges.contains(entry.key))
    throw input_error("{}: {} is an axis twice. Keep one.", entry.origin, entry.key);
  return type;
}

void add_range(SweepPlan& plan, const TomlEntry& entry) {
  const SettingType type = varied_type(plan, entry);
  const Value& value = entry.value;
  const bool spans_number = (type == SettingType::number || type == SettingType::whole) && is_span(value);
  const bool spans_ends =
      type == SettingType::range && is_pair(value) && is_span(value.list()[0]) && is_span(value.list()[1]);
  if (!spans_number && !spans_ends) {
    throw input_error(
        "{}: {} = {} is not a range to sample. Give a number's [low, high], or one such pair for each end of "
        "a "
        "setting like filter.cv. Put other settings under [axes].",
        entry.origin, entry.key, written(value));
  }
  plan.ranges.set(entry.key, value);
}

void add_axis(SweepPlan& plan, const TomlEntry& entry) {
  const SettingType type = varied_type(plan, entry);
  const Value& value = entry.value;
  const bool is_empty = value.is_none() || (value.is_list() && value.list().empty());
  const bool needs_lists = type == SettingType::range || type == SettingType::wholes;
  if (is_empty || !value.is_list() || (needs_lists && !value.list()[0].is_list())) {
    throw input_error("{}: the axis {} is not a list of that setting's values. Write {} = [{}].",
                      entry.origin, entry.key, entry.key, is_empty ? "VALUE, VALUE" : written(value));
  }
  plan.axes.set(entry.key, value);
}

void require_axes(const SweepPlan& plan, const std::string& source) {
  if (!plan.axes.empty() || !plan.ranges.empty()) return;
  throw input_error(
      "{}: the plan varies nothing. Add an [axes] table with a line such as threshold = [0.15, 0.25].",
      source);
}

std::vector<TomlEntry> plan_entries(const std::string& path) {
  const bool is_file = path == "-" || std::filesystem::exists(path);
  if (is_among(shipped_plans(), path) && !std::filesystem::is_regular_file(path))
    return parse_toml(embedded_file("plans/" + path + ".toml"), path);
  if (!is_file) throw input_error("{}: there is no such file. {}.", path, plan_advice());
  try {
    return read_toml(path);
  } catch (const InputError& error) {
    if (path.ends_with(".toml")) throw;
    throw input_error("{} {}, as in `shoal sweep nulls {}`.", error.what(), plan_advice(), path);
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

Names SweepPlan::varied() const {
  Names keys = axes.names();
  for (const std::string& key : ranges.names()) keys.push_back(key);
  return keys;
}

void check_plan(const SweepPlan& plan) {
  SweepPlan checked;
  for (const auto& [key, values] : plan.axes) add_axis(checked, {key, values, "the plan"});
  for (const auto& [key, span] : plan.ranges) add_range(checked, {key, span, "the plan"});
  require_axes(checked, "the sweep");
}

void SweepSettings::note_given(const Config& config) {
  for (const std::string& key : keys_of<TestSettings>()) {
    if (is_in_presets(key) && config.is_given(key)) held.push_back(key);
  }
}

}  // namespace shoal
