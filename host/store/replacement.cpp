#include "host/store/replacement.hpp"

#include "host/report/document.hpp"
#include "shoal/version.hpp"

namespace shoal {
namespace {

/// Fails, unless --overwrite was given, because the folder holds other results. `remedy` is extra advice.
void refuse(const OutputFolder& folder, std::string_view how_it_differs, std::string_view remedy = "") {
  if (folder.overwrites()) return;
  folder.check_inputs();  // If an input is in the way, --overwrite would be no remedy.
  throw input_error(
      "{}: the folder holds other results ({}). {}Choose another folder, or replace them with {}.",
      folder_name(folder.path()), how_it_differs, remedy, option("--overwrite"));
}

/// Keeps only the settings that the stored result has too, since an earlier release had fewer.
Record known_to(const SummaryDigest& stored, Record settings) {
  const Value& config = stored.heading["config"];
  if (!config.is_record()) return settings;
  const Record known = flat_settings(config.record());
  std::erase_if(settings.entries, [&](const Named<Value>& setting) { return !known.contains(setting.name); });
  return settings;
}

void check_resumable(const Checkpoint& stored, const JobSpec& spec, const std::vector<TaskSize>& sizes,
                     const std::string& folder) {
  if (const std::string difference = difference_beyond_size(stored.spec, spec); !difference.empty()) {
    throw input_error("--resume: {} holds another job: {}. Give the same command, or another folder.", folder,
                      difference);
  }
  if (!(stored.spec.shard == spec.shard)) {
    throw input_error("--resume: {} holds shard {}/{}. Give that --shard, or another folder.", folder,
                      stored.spec.shard.index, stored.spec.shard.count);
  }
  const std::string size = job_difference(stored.spec, spec);
  if (spec.shard.count > 1 && !size.empty()) {
    throw InputError(
        "--resume: a shard cannot change its size, since that would move the others. Merge the shards with "
        "--out, and extend that.");
  }
  if (size.empty() || fits_within(stored.state, sizes)) return;
  throw input_error(
      "--resume: {} already holds more than is asked for: {}. Ask for at least as much, or use another "
      "folder.",
      folder, size);
}

/// With neither --resume nor --overwrite, the folder may hold only this very job, finished.
void check_repeat(OutputFolder& folder, const Checkpoint& stored, const JobSpec& spec,
                  const std::vector<TaskSize>& sizes) {
  if (const std::string difference = difference_beyond_size(stored.spec, spec); !difference.empty())
    refuse(folder, difference);
  if (!(stored.spec.shard == spec.shard)) refuse(folder, "it is another shard");
  folder.note_same_job();
  if (const std::string size = job_difference(stored.spec, spec); !size.empty())
    refuse(folder, size, "Extend it with --resume. ");
  if (!pending_chunks(sizes, spec.shard, stored.state).empty())
    refuse(folder, "this job, unfinished", "Carry on with --resume. ");
}

}  // namespace

std::string difference_beyond_size(const JobSpec& stored, const JobSpec& wanted) {
  return job_difference(stored, wanted, {"replicates", "studies", "study_replicates", "calibrate"});
}

void admit_analysis(OutputFolder& folder, const std::string& command, const Record& settings,
                    const std::string& input_hash) {
  if (const std::optional<SummaryDigest>& previous = folder.previous()) {
    const Record wanted{
        {{"command", command},
         {"config", nested_settings(folder.keeps_previous() ? known_to(*previous, settings) : settings)},
         {"input_hash", input_hash.empty() ? Value() : input_hash}}};
    for (const auto& [name, value] : wanted) {
      if (previous->heading[name] != value) refuse(folder, fmt::format("its {} differs", name));
    }
    if (!folder.overwrites()) folder.note_same_job();
  }
  if (has_checkpoint(folder.path()) || has_checkpoint(folder.path(), next_checkpoint))
    refuse(folder, "a checkpoint");
  folder.check_clashes();
}

void admit_numbers(OutputFolder& folder, const std::function<SummaryDigest()>& digest) {
  // A result of release 1.0 lacks the later fields, and the script that made it must still run.
  if (!folder.previous() || folder.overwrites() || folder.keeps_previous()) return;
  if (folder.previous()->hash == digest().hash) return;
  // The same goes for a later release, whose reader may also have been corrected since.
  if (folder.previous()->heading["version"] == std::string(version())) refuse(folder, "its numbers differ");
  folder.keep_previous();
}

std::optional<Checkpoint> admit_job(OutputFolder& folder, const JobSpec& spec,
                                    const std::vector<TaskSize>& sizes, bool resumes,
                                    const std::function<Checkpoint(const CheckpointFiles&)>& load) {
  std::optional<Checkpoint> kept;
  for (const CheckpointFiles& files : {next_checkpoint, main_checkpoint}) {
    if (kept || (folder.overwrites() && !resumes) || !has_checkpoint(folder.path(), files)) continue;
    try {
      Checkpoint stored = load(files);
      resumes ? check_resumable(stored, spec, sizes, folder.path())
              : check_repeat(folder, stored, spec, sizes);
      kept = std::move(stored);
    } catch (const InputError&) {
      // The two flags together mean: carry on if that can be done, and otherwise start again.
      if (!folder.overwrites()) throw;
    }
  }
  if (kept) {
    require_sound_tally(fits_within(kept->state, sizes));
    folder.note_same_job();
  } else if (folder.previous()) {
    refuse(folder, "a summary.json with no checkpoint");
  }
  folder.check_clashes();
  return kept;
}

}  // namespace shoal
