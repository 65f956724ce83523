// The rules for whether a new result may replace what a folder holds (docs/output.md). Without --overwrite, a
// folder may hold only the same result, or the job that is being resumed. Each function throws InputError to
// refuse, and none changes the folder.
#pragma once

#include "host/store/folder.hpp"

namespace shoal {

/// Checks the folder before an analysis without checkpoints runs. `settings` are by dotted key.
void admit_analysis(OutputFolder& folder, const std::string& command, const Record& settings,
                    const std::string& input_hash);

/// Checks that such an analysis repeated the stored numbers. `digest` is called only if there are any. If
/// another release stored different ones, its files are moved aside.
void admit_numbers(OutputFolder& folder, const std::function<SummaryDigest()>& digest);

/// Checks the folder before a job runs. Returns the stored part of the job, if that is to be kept.
std::optional<Checkpoint> admit_job(OutputFolder& folder, const JobSpec& spec,
                                    const std::vector<TaskSize>& sizes, bool resumes,
                                    const std::function<Checkpoint(const CheckpointFiles&)>& load);

/// Describes how two jobs differ other than in size, or returns an empty string if they do not.
std::string difference_beyond_size(const JobSpec& stored, const JobSpec& wanted);

}  // namespace shoal
