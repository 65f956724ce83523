// Opens the result that a folder holds.
#pragma once

#include "host/command/call.hpp"

namespace shoal {

/// The argument DIR of a command that opens a stored result.
Option stored_folder_option();

/// Throws InputError if there is no such folder.
void require_stored_folder(const std::filesystem::path& path);

/// Warns if a stored folder that is about to be used also holds a later job.
void warn_of_unfinished(const Call& call, const std::filesystem::path& folder);

/// Completes or undoes a replacement that was killed, in a folder that is about to be read.
void settle_if_interrupted(const Call& call, const std::filesystem::path& folder);

/// Throws InputError if the stored JSON files are not those of the manifest, and warns of changed tables.
void check_against_manifest(const Call& call, const std::filesystem::path& folder);

/// Throws InputError if the folder holds no result, or only a shard.
StoredResult read_result(const std::filesystem::path& folder);

/// Calls `use` with the presentation of a stored result. If either fails, an InputError says that the result
/// in `place` is not whole.
void with_restored(const StoredResult& stored, const std::string& place,
                   const std::function<void(Presentation)>& use);

/// Draws the report and figures of the result that is stored in the folder.
std::vector<OutputFile> redrawn_report(const std::filesystem::path& folder,
                                       std::optional<double> figure_width_mm = {});

}  // namespace shoal
