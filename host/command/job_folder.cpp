#include "host/command/job_folder.hpp"

#include "host/command/job.hpp"
#include "host/store/replacement.hpp"

namespace shoal {

Checkpoint load_job(const std::string& folder, const CheckpointFiles& files, const Call* call) {
  Names warnings;
  Checkpoint checkpoint = load_checkpoint(folder, warnings, files);
  set_settings(checkpoint.spec, config_from(checkpoint.spec.given_settings, checkpoint.source));
  for (const std::string& warning : warnings) {
    if (call != nullptr) call->warn(warning);
  }
  return checkpoint;
}

std::vector<JobSpec> resumable_jobs(const Call& call) {
  const Arguments& arguments = call.arguments;
  std::vector<JobSpec> jobs;
  if (arguments.out.empty() || (arguments.overwrite && !arguments.resume)) return jobs;
  for (const CheckpointFiles& files : {next_checkpoint, main_checkpoint}) {
    try {
      jobs.push_back(load_job(arguments.out, files).spec);
    } catch (const InputError&) {
      // The checkpoint is absent, or else JobFolder will say what is wrong with it.
    }
  }
  return jobs;
}

std::optional<JobSpec> stored_job(const Call& call, JobSpec spec) {
  for (const JobSpec& stored : resumable_jobs(call)) {
    spec.arithmetic = stored.arithmetic;
    spec.pilot = stored.pilot;
    if (difference_beyond_size(stored, spec).empty()) return stored;
  }
  return std::nullopt;
}

JobFolder::JobFolder(Call& call, const JobSpec& spec, const std::vector<TaskSize>& sizes)
    : folder_(call.open_folder(spec.shard.count > 1 ? FileNames()
                                                    : command_named(spec.command).files(spec.settings))) {
  if (folder_ == nullptr) return;
  const std::string path = folder_->path().string();
  const bool resumes = call.arguments.resume;
  stored_ = admit_job(*folder_, spec, sizes, resumes,
                      [&](const CheckpointFiles& files) { return load_job(path, files, &call); });
  if (resumes && !stored_)
    call.note(path + " has no checkpoint of this job, so it starts from the beginning");
  if (!resumes && stored_) call.note(path + " already holds this job, finished");
  const bool holds_other_job = !stored_ && has_checkpoint(path);
  if (folder_->previous() || holds_other_job || has_checkpoint(path, next_checkpoint))
    files_ = next_checkpoint;
}

void JobFolder::save(const JobSpec& spec, const JobState& state) const {
  if (folder_ != nullptr) folder_->save_checkpoint(files_, checkpoint_bytes(spec, state));
}

void JobFolder::withdraw() const {
  if (folder_ != nullptr && files_ == next_checkpoint) folder_->remove_checkpoint(files_);
}

}  // namespace shoal
