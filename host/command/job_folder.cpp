#include "host/command/job_folder.hpp"

#include "host/command/job.hpp"
#include "host/command/stored.hpp"
#include "host/settings/config.hpp"

namespace shoal {
namespace {

std::string difference_beyond_size(const JobSpec& stored, const JobSpec& wanted) {
  return job_difference(stored, wanted, {"replicates", "studies", "study_replicates", "calibrate"});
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
    folder.refuse(difference);
  if (!(stored.spec.shard == spec.shard)) folder.refuse("it is another shard");
  folder.note_same_job();
  if (const std::string size = job_difference(stored.spec, spec); !size.empty())
    folder.refuse(size, "Extend it with --resume. ");
  if (!pending_chunks(sizes, spec.shard, stored.state).empty())
    folder.refuse("this job, unfinished", "Carry on with --resume. ");
}

}  // namespace

std::string stored_arithmetic(const Session& session, JobSpec spec) {
  const Options& options = session.options;
  if (options.out.empty() || (options.overwrite && !options.resume)) return "";
  for (const CheckpointFiles& files : {next_checkpoint, main_checkpoint}) {
    try {
      Names warnings;
      const JobSpec stored = load_job(options.out, warnings, files).spec;
      spec.arithmetic = stored.arithmetic;
      if (difference_beyond_size(stored, spec).empty()) return stored.arithmetic;
    } catch (const InputError&) {
      // It is absent, or else JobFolder will say what is wrong with it.
    }
  }
  return "";
}

void keep_stored_steepness(Session& session) {
  const Options& options = session.options;
  const std::string key = "risk.steepness";
  if (options.out.empty() || (options.overwrite && !options.resume) || session.config.is_given(key)) return;
  const CheckpointFiles& files =
      has_checkpoint(options.out, next_checkpoint) ? next_checkpoint : main_checkpoint;
  try {
    Names warnings;
    const Value stored = load_job(options.out, warnings, files).spec.settings[key];
    if (stored != Value(Value::List{1.0})) return;
    assign(session.config, key, stored, options.out);
    session.note(options.out +
                 " holds a job at steepness 1 alone, so that is kept; --overwrite starts afresh");
  } catch (const InputError&) {
    // It is absent, or else JobFolder will say what is wrong with it.
  }
}

JobFolder::JobFolder(Session& session, const JobSpec& spec, const std::vector<TaskSize>& sizes)
    : session_(session),
      folder_(
          session.open_folder(spec.shard.count > 1 ? FileNames() : FileNames(spec.command, spec.settings))) {
  if (folder_ == nullptr) return;
  if (session.options.resume || !session.options.overwrite) find_stored(spec, sizes);
  if (stored_) {
    require_sound_tally(fits_within(stored_->state, sizes));
    folder_->note_same_job();
  } else if (folder_->previous()) {
    folder_->refuse("a summary.json with no checkpoint");
  }
  folder_->check_clashes();
  if (session.options.resume && !stored_)
    session.note(folder_->path().string() +
                 " has no checkpoint of this job, so it starts from the beginning");
  const bool holds_other_job = !stored_ && has_checkpoint(folder_->path());
  if (folder_->previous() || holds_other_job || has_checkpoint(folder_->path(), next_checkpoint))
    files_ = next_checkpoint;
}

void JobFolder::find_stored(const JobSpec& spec, const std::vector<TaskSize>& sizes) {
  const std::string name = folder_->path().string();
  for (const CheckpointFiles& files : {next_checkpoint, main_checkpoint}) {
    if (!has_checkpoint(name, files)) continue;
    try {
      Checkpoint stored = load_and_warn(session_, name, files);
      if (session_.options.resume) {
        check_resumable(stored, spec, sizes, name);
      } else {
        check_repeat(*folder_, stored, spec, sizes);
        session_.note(name + " already holds this job, finished");
      }
      stored_ = std::move(stored);
      return;
    } catch (const InputError&) {
      // The two flags together mean: carry on if that can be done, and otherwise start again.
      if (!session_.options.overwrite) throw;
    }
  }
}

void JobFolder::save(const JobSpec& spec, const JobState& state) const {
  if (folder_ != nullptr) folder_->save_checkpoint(files_, checkpoint_bytes(spec, state));
}

void JobFolder::withdraw() const {
  if (folder_ != nullptr && files_ == next_checkpoint) folder_->remove_checkpoint(files_);
}

}  // namespace shoal
