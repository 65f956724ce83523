#include "host/store/checkpoint.hpp"

#include <sstream>

#include "host/config/config.hpp"
#include "host/config/toml.hpp"
#include "host/io/files.hpp"
#include "shoal/version.hpp"

namespace shoal {
namespace {

constexpr int checkpoint_format = 1;
constexpr std::array<const char*, 2> copies{"checkpoint.shoal", "checkpoint.shoal.copy"};

std::string header_line(int format, std::string_view body) {
  return fmt::format("shoal checkpoint {} {}\n", format, hash_of(body));
}

/// Nothing if the file is absent or damaged.
std::optional<Json> read_copy(const std::filesystem::path& path) {
  if (!std::filesystem::exists(path)) return std::nullopt;
  const std::string bytes = read_bytes(path);
  const std::size_t start = bytes.find('\n') + 1;
  const std::string_view body = std::string_view(bytes).substr(start);
  int format = 0;
  std::istringstream(bytes.substr(std::min<std::size_t>(start, 17), 8)) >> format;
  if (bytes.substr(0, start) != header_line(format, body)) return std::nullopt;
  if (format != checkpoint_format) {
    throw input_error("{}: the checkpoint has format {}, but this shoal reads {}. Use a newer shoal.",
                      path.string(), format, checkpoint_format);
  }
  return Json::from_cbor(body);
}

Checkpoint from_json(const Json& stored, const std::string& source) {
  const Provenance provenance{text(stored.at("command")), config_from(stored.at("settings"), source), 0,
                              text(stored.at("input_hash")), stored.at("input").at("embedded").get<bool>()};
  const Shard shard{stored.at("shard").at(0).get<std::uint64_t>(),
                    stored.at("shard").at(1).get<std::uint64_t>()};
  return {{provenance, TestInput::from_json(stored.at("input")), stored.at("plan"), shard,
           text(stored.at("arithmetic"))},
          progress_from_json(stored.at("progress"))};
}

}  // namespace

std::string job_difference(const JobSpec& stored, const JobSpec& wanted,
                           const std::vector<std::string>& ignored) {
  if (stored.provenance.command != wanted.provenance.command)
    return fmt::format("it is from `shoal {}`", stored.provenance.command);
  std::vector<std::string> found;
  const Json settings = flat_settings(wanted.provenance.config, wanted.provenance.scope);
  for (const auto& entry : settings.items()) {
    const Json& was = value_of(stored.provenance.config, entry.key());
    if (was == entry.value() || std::find(ignored.begin(), ignored.end(), entry.key()) != ignored.end())
      continue;
    found.push_back(
        fmt::format("it has {} = {}, not {}", entry.key(), toml_text(was), toml_text(entry.value())));
  }
  // Under a preset axis, a setting that was given differs from one that only happens to equal the base
  // preset's.
  const auto given = [&](const JobSpec& spec) {
    Json values = given_settings(spec.provenance.config, wanted.provenance.scope);
    for (const std::string& key : ignored) values.erase(key);
    return values;
  };
  if (found.empty() && wanted.plan.contains("axes") && wanted.plan["axes"].contains("preset") &&
      given(stored) != given(wanted)) {
    found.emplace_back("it holds other settings fixed across the presets");
  }
  if (stored.plan != wanted.plan) found.emplace_back("it has other axes");
  if (stored.provenance.input_hash != wanted.provenance.input_hash)
    found.emplace_back("it has other input data");
  if (stored.arithmetic != wanted.arithmetic) {
    found.push_back(
        fmt::format("it ran on the back end \"{}\", not \"{}\"", stored.arithmetic, wanted.arithmetic));
  }
  return fmt::format("{}", fmt::join(found, "; "));
}

void save_checkpoint(const std::filesystem::path& folder, const JobSpec& spec, const Progress& progress) {
  const Provenance& provenance = spec.provenance;
  Json stored{{"version", version()},
              {"command", provenance.command},
              {"settings", given_settings(provenance.config, provenance.scope)},
              {"input_hash", provenance.input_hash},
              {"plan", spec.plan},
              {"shard", {spec.shard.index, spec.shard.count}},
              {"arithmetic", spec.arithmetic},
              {"input", spec.input.to_json()},
              {"progress", nullptr}};
  stored["progress"] = progress_to_json(progress);
  std::string body;
  Json::to_cbor(stored, body);
  const std::string header = header_line(checkpoint_format, body);
  for (const char* copy : copies)
    write_atomically(folder / copy, [&](std::ostream& out) { out << header << body; });
}

bool has_checkpoint(const std::filesystem::path& folder) {
  return std::any_of(copies.begin(), copies.end(),
                     [&](const char* copy) { return std::filesystem::exists(folder / copy); });
}

Checkpoint load_checkpoint(const std::filesystem::path& folder, Warnings& warnings) {
  if (!has_checkpoint(folder)) {
    throw input_error(
        "{}: there is no checkpoint here. Name the --out folder of a run, sweep, calibrate or risk.",
        folder.string());
  }
  for (const char* copy : copies) {
    const std::optional<Json> stored = read_copy(folder / copy);
    if (!stored) continue;
    if (copy != copies[0])
      warnings.push_back(
          fmt::format("{} is damaged or absent, so its copy was used", (folder / copies[0]).string()));
    return from_json(*stored, (folder / copy).string());
  }
  throw input_error(
      "{}: the checkpoint is damaged or cut short, and so is its copy. Restore it, or run that job again "
      "with --overwrite.",
      (folder / copies[0]).string());
}

void remove_checkpoint(const std::filesystem::path& folder) {
  for (const char* copy : copies) std::filesystem::remove(folder / copy);
}

}  // namespace shoal
