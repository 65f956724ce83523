#include "host/engine/checkpoint.hpp"

#include <algorithm>
#include <sstream>

#include "host/core/files.hpp"
#include "host/core/values.hpp"
#include "host/engine/cbor.hpp"
#include "shoal/version.hpp"

namespace shoal {
namespace {

constexpr int checkpoint_format = 1;
constexpr std::string_view header_start = "shoal checkpoint ";
constexpr std::array<const char*, 2> copies{"checkpoint.shoal", "checkpoint.shoal.copy"};

std::string header_line(int format, std::string_view body) {
  return fmt::format("{}{} {}\n", header_start, format, hash_of(body));
}

/// Nothing if the file is absent or damaged.
std::optional<Value> read_copy(const std::filesystem::path& path) {
  if (!std::filesystem::exists(path)) return std::nullopt;
  const std::string bytes = read_bytes(path);
  const std::size_t start = bytes.find('\n') + 1;
  const std::string_view body = std::string_view(bytes).substr(start);
  int format = 0;
  const std::size_t format_at = std::min(start, header_start.size());
  std::istringstream(bytes.substr(format_at, 8)) >> format;
  if (bytes.substr(0, start) != header_line(format, body)) return std::nullopt;
  if (format != checkpoint_format) {
    throw input_error("{}: the checkpoint has format {}, but this shoal reads {}. Use a newer shoal.",
                      path.string(), format, checkpoint_format);
  }
  return from_cbor(body);
}

/// The body of the file. It refers to the job and its state, which may be large.
struct Stored {
  JobSpec& spec;
  JobState& state;

  void list(Fields& fields) {
    fields.derived("version", std::string(version()));
    fields("command", spec.command);
    fields("settings", spec.given_settings);
    fields("input_hash", spec.input_hash);
    fields("plan", spec.plan);
    fields("shard", spec.shard);
    fields("arithmetic", spec.arithmetic);
    fields("input", spec.input);
    fields("progress", state);
  }
};

Checkpoint read_checkpoint(const Value& stored, const std::string& source) {
  Checkpoint checkpoint{.source = source};
  try {
    Field(Stored{checkpoint.spec, checkpoint.state}).read(stored);
  } catch (const InputError& error) {
    throw input_error("{}: the checkpoint is not whole ({}). Run that job again with --overwrite.", source,
                      error.what());
  }
  return checkpoint;
}

bool varies_preset(const JobSpec& spec) {
  return spec.plan.is_record() && spec.plan.record()["axes"].record().contains("preset");
}

}  // namespace

std::string job_difference(const JobSpec& stored, const JobSpec& wanted, const Names& ignored) {
  if (stored.command != wanted.command) return fmt::format("it is from `shoal {}`", stored.command);
  Names found;
  for (const auto& [key, value] : wanted.settings) {
    const Value& was = stored.settings[key];
    if (was == value || is_among(ignored, key)) continue;
    found.push_back(fmt::format("it has {} = {}, not {}", key, written(was), written(value)));
  }
  // Under a preset axis, a setting that was given differs from one that only happens to equal the base
  // preset's.
  const auto given = [&](const JobSpec& spec) {
    Record values = spec.given_settings;
    for (const std::string& key : ignored) values.erase(key);
    return values;
  };
  if (found.empty() && varies_preset(wanted) && given(stored) != given(wanted)) {
    found.emplace_back("it holds other settings fixed across the presets");
  }
  if (stored.plan != wanted.plan) found.emplace_back("it has other axes");
  if (stored.input_hash != wanted.input_hash) found.emplace_back("it has other input data");
  if (stored.arithmetic != wanted.arithmetic) {
    found.push_back(
        fmt::format("it ran on the back end \"{}\", not \"{}\"", stored.arithmetic, wanted.arithmetic));
  }
  return joined(found, "; ");
}

void save_checkpoint(const std::filesystem::path& folder, const JobSpec& spec, const JobState& state) {
  // Writing changes neither.
  const std::string body = to_cbor(Stored{const_cast<JobSpec&>(spec), const_cast<JobState&>(state)});
  const std::string header = header_line(checkpoint_format, body);
  for (const char* copy : copies)
    write_atomically(folder / copy, [&](std::ostream& out) { out << header << body; });
}

bool has_checkpoint(const std::filesystem::path& folder) {
  return std::any_of(copies.begin(), copies.end(),
                     [&](const char* copy) { return std::filesystem::exists(folder / copy); });
}

Checkpoint load_checkpoint(const std::filesystem::path& folder, Names& warnings) {
  if (!has_checkpoint(folder)) {
    throw input_error(
        "{}: there is no checkpoint here. Name the --out folder of a run, sweep, calibrate or risk.",
        folder.string());
  }
  for (const char* copy : copies) {
    const std::optional<Value> stored = read_copy(folder / copy);
    if (!stored) continue;
    if (copy != copies[0])
      warnings.push_back(
          fmt::format("{} is damaged or absent, so its copy was used", (folder / copies[0]).string()));
    return read_checkpoint(*stored, (folder / copy).string());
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
