// The rules for whether a new result may replace what a folder holds (docs/output.md). Without --overwrite, a
// folder may hold only the same result, or the job that is being resumed. Each function throws InputError to
// refuse, and none changes the folder.
#pragma once

#include "host/store/folder.hpp"

namespace shoal {

/// For an analysis that is no job, before it runs. `settings` are by key.
void admit_analysis(OutputFolder& folder, const std::string& command, const Record& settings,
                    const std::string& input_hash);

/// For the same analysis once it has a result. `digest` is called only if there is a result to compare with.
void admit_numbers(const OutputFolder& folder, const std::function<SummaryDigest()>& digest);

/// For a job, before it runs. Returns the part of it that the folder holds, if that is to be kept.
std::optional<Checkpoint> admit_job(OutputFolder& folder, const JobSpec& spec,
                                    const std::vector<TaskSize>& sizes, bool resumes,
                                    const std::function<Checkpoint(const CheckpointFiles&)>& load);

/// How two jobs differ in ways that extending one cannot make up, or an empty string if they do not.
std::string difference_beyond_size(const JobSpec& stored, const JobSpec& wanted);

}  // namespace shoal
