// Taking up what a folder holds.
#pragma once

#include "host/command/call.hpp"
#include "host/store/folder.hpp"

namespace shoal {

/// For a stored folder that is about to be used.
void warn_of_unfinished(const Call& call, const std::filesystem::path& folder);

/// Loads a checkpoint, and passes on any warning.
Checkpoint load_and_warn(const Call& call, const std::string& folder,
                         const CheckpointFiles& files = main_checkpoint);

/// Throws InputError if the folder holds no result, or only a shard.
StoredResult read_result(const std::filesystem::path& folder);

/// Calls `use` with the presentation of a stored result. If either fails, an InputError says that the result
/// in `place` is not whole.
void with_restored(const StoredResult& stored, const std::string& place,
                   const std::function<void(Presentation)>& use);

/// The report and figures of the result that is stored in the folder.
std::vector<OutputFile> redrawn_report(const std::filesystem::path& folder,
                                       std::optional<double> figure_width_mm = {});

/// Puts them in the folder. Returns the report's path.
std::filesystem::path redraw_report(const Call& call, FolderRequest request,
                                    std::optional<double> figure_width_mm);

}  // namespace shoal
