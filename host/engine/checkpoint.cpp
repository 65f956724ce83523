#include "host/engine/checkpoint.hpp"

#include <algorithm>
#include <charconv>
#include <utility>

#include "host/core/files.hpp"
#include "host/core/values.hpp"
#include "host/engine/cbor.hpp"
#include "host/engine/numerics.hpp"

namespace shoal {
namespace {

/// Format 2 added `numerics`, format 3 the tallies of σ and the log minimum and the stocks' attributes,
/// format 4 `gpu_parts`, and format 5 `own_input`, `pilot` and further measures of a harvest.
constexpr int checkpoint_format = 5;
constexpr int numerics_of_format_1 = 1;
constexpr std::string_view header_start = "shoal checkpoint ";

std::string header_line(int format, std::string_view body) {
  return fmt::format("{}{} {}\n", header_start, format, hash_of(body));
}

struct IntactCopy {
  int format = 0;
  std::string body;
};

/// Returns nothing if the file is absent or does not match its hash.
std::optional<IntactCopy> read_copy(const std::filesystem::path& path) {
  if (!std::filesystem::is_regular_file(path)) return std::nullopt;
  std::string bytes = read_bytes(path);
  const std::string header = bytes.substr(0, bytes.find('\n') + 1);
  if (!header.starts_with(header_start)) return std::nullopt;
  bytes.erase(0, header.size());
  int format = 0;
  std::from_chars(header.data() + header_start.size(), header.data() + header.size(), format);
  if (format < 1 || header != header_line(format, bytes)) return std::nullopt;
  return IntactCopy{.format = format, .body = std::move(bytes)};
}

/// The body of the file. It refers to the job and its state, which may be large.
struct Stored {
  JobSpec& spec;
  JobState& state;
  int format = checkpoint_format;

  void list(Fields& fields) {
    fields.derived("version", std::string(version()));
    if (format > 1) fields("numerics", spec.numerics);
    fields("command", spec.command);
    fields("settings", spec.given_settings);
    fields("input_hash", spec.input_hash);
    fields("plan", spec.plan);
    fields("shard", spec.shard);
    fields("arithmetic", spec.arithmetic);
    if (format > 3) fields("gpu_parts", spec.gpu_parts);
    fields("input", spec.input);
    if (format > 4) fields.all("own_input, pilot", {spec.own_input, spec.pilot});
    fields("progress", state);
  }
};

Checkpoint read_checkpoint(IntactCopy copy, const std::string& source) {
  const int format = copy.format;
  if (format > checkpoint_format) {
    throw input_error("{}: the checkpoint has format {}, but this shoal reads up to {}. Use a newer shoal.",
                      source, format, checkpoint_format);
  }
  const Value body = from_cbor(std::exchange(copy.body, {}), source);
  Checkpoint checkpoint{.source = source};
  JobSpec& spec = checkpoint.spec;
  if (format == 1) spec.numerics = {numerics_of_format_1};
  try {
    Field(Stored{.spec = spec, .state = checkpoint.state, .format = format}).read(body);
    if (spec.shard.index >= spec.shard.count)
      throw input_error("there is no shard {}/{}", spec.shard.index, spec.shard.count);
  } catch (const InputError& error) {
    throw input_error("{}: the checkpoint is not whole ({}). Run that job again with --overwrite.", source,
                      error.what());
  }
  bring_up_to_date(spec, format);
  return checkpoint;
}

/// The settings that matter only with calibration. Release 1.0 did not store them for other jobs.
Names unused_settings(const JobSpec& spec) {
  return spec.settings["calibrate"] == false ? Names{"studies", "study_replicates"} : Names();
}

bool varies_preset(const JobSpec& spec) {
  return spec.plan.is_record() && spec.plan.record()["axes"].record().contains("preset");
}

}  // namespace

void JobSpec::add_numerics(int version) {
  if (std::find(numerics.begin(), numerics.end(), version) != numerics.end()) return;
  numerics.push_back(version);
  std::sort(numerics.begin(), numerics.end());
}

void JobSpec::add_gpu_parts(const GpuParts& parts) {
  for (GpuParts& known : gpu_parts) {
    if (known.path != parts.path || known.hardware != parts.hardware) continue;
    known.count += parts.count;
    return;
  }
  gpu_parts.push_back(parts);
}

std::string JobSpec::gpu_path() const {
  for (const GpuParts& parts : gpu_parts) {
    if (parts.path != gpu_parts.front().path) return "fused and cufft";
  }
  return gpu_parts.empty() ? "" : gpu_parts.front().path;
}

std::string job_difference(const JobSpec& stored, const JobSpec& wanted, Names ignored) {
  if (stored.command != wanted.command) return fmt::format("it is from `shoal {}`", stored.command);
  for (const std::string& key : unused_settings(stored)) ignored.push_back(key);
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
  if (found.empty() && stored.pilot != wanted.pilot) found.emplace_back("its pilot run had another result");
  if (stored.arithmetic != wanted.arithmetic) {
    found.push_back(
        fmt::format("it ran on the back end \"{}\", not \"{}\"", stored.arithmetic, wanted.arithmetic));
  }
  return joined(found, "; ");
}

std::string numerics_warning(const JobSpec& spec) {
  Names others;
  for (const int version : spec.numerics) {
    if (version != numerics_version) others.push_back(std::to_string(version));
  }
  if (others.empty()) return "";
  return fmt::format(
      "{} replicates were simulated with version {} of shoal's numerics, and this shoal has version {}, so "
      "the numbers may differ from those of a fresh run. For that, run the job with --overwrite and without "
      "--resume",
      spec.numerics.size() > 1 ? "some" : "the", joined(others, " and "), numerics_version);
}

std::string rounding_warning(const JobSpec& spec) {
  std::uint64_t count = 0;
  Names places;
  for (const GpuParts& parts : spec.gpu_parts) {
    count += parts.count;
    places.push_back(fmt::format("{} by {} on {}", parts.count, parts.path, parts.hardware));
  }
  if (count < 2 || spec.gpu_path() == "fused") return "";
  return fmt::format(
      "this job ran in {} parts ({}). Only the fused path gives the same bits however a job is split and on "
      "any GPU, so the last digits may differ from those of one unbroken run",
      count, joined(places, "; "));
}

std::string checkpoint_bytes(const JobSpec& spec, const JobState& state) {
  // Stored also serves for reading, so it is not const. Writing changes neither argument.
  std::string body = to_cbor(Stored{const_cast<JobSpec&>(spec), const_cast<JobState&>(state)});
  body.insert(0, header_line(checkpoint_format, body));
  return body;
}

bool has_checkpoint(const std::filesystem::path& folder, const CheckpointFiles& files) {
  return std::any_of(files.begin(), files.end(),
                     [&](std::string_view copy) { return std::filesystem::exists(folder / copy); });
}

bool has_whole_checkpoint(const std::filesystem::path& folder, const CheckpointFiles& files) {
  return std::any_of(files.begin(), files.end(),
                     [&](std::string_view copy) { return read_copy(folder / copy).has_value(); });
}

Checkpoint load_checkpoint(const std::filesystem::path& folder, Names& warnings,
                           const CheckpointFiles& files) {
  if (!has_checkpoint(folder, files)) {
    throw input_error("{}: there is no checkpoint here. Name the --out folder of a job.", folder.string());
  }
  const std::string first = folder / files[0];
  for (const std::string_view copy : files) {
    const std::string path = folder / copy;
    std::optional<IntactCopy> intact = read_copy(path);
    if (!intact) continue;
    if (path != first) warnings.push_back(first + " is damaged or absent, so its copy was used");
    return read_checkpoint(std::move(*intact), path);
  }
  throw input_error(
      "{}: the checkpoint is damaged or cut short, and so is its copy. Restore it, or run that job again "
      "with --overwrite.",
      first);
}

}  // namespace shoal
