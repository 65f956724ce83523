// Recovers a folder in which release 1.1 was killed.
//
// That release made each name a symbolic link through `.shoal-work/current`, and committed by switching that
// link from the folder `old` to `new`. A copy may have dropped the links (rsync -r) or followed them (cp -L).
#pragma once

#include <filesystem>
#include <optional>

namespace shoal {

constexpr const char* linked_old_side = "old";

/// Removes the links, and returns the folder in `work` whose files complete the result, if there is one.
std::optional<std::filesystem::path> unlink_old_transaction(const std::filesystem::path& folder,
                                                            const std::filesystem::path& work);

}  // namespace shoal
