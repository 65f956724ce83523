#include "host/store/old_transactions.hpp"

#include "host/core/files.hpp"
#include "host/report/presentation.hpp"
#include "host/store/manifest.hpp"

namespace shoal {

std::optional<std::filesystem::path> unlink_old_transaction(const std::filesystem::path& folder,
                                                            const std::filesystem::path& work) {
  namespace fs = std::filesystem;
  const fs::path old_side = work / linked_old_side;
  const fs::path new_side = work / "new";
  const fs::path current = work / "current";
  if (!fs::is_directory(old_side)) return std::nullopt;
  if (fs::is_symlink(current)) {
    for (const std::string& name : names_in(folder)) {
      const fs::path through_current = work.filename() / current.filename() / name;
      if (fs::is_symlink(folder / name) && fs::read_symlink(folder / name) == through_current)
        fs::remove(folder / name);
    }
    return fs::read_symlink(current) == linked_old_side ? old_side : new_side;
  }
  // `current` is a folder if the links were followed, which gives a whole result. It is also the commit
  // marker of a file system without links.
  if (is_there(current)) return is_there(folder / summary_name) ? std::nullopt : std::optional(new_side);
  // The links were dropped. The manifest is the first file to leave `new`, and it does so after the commit.
  return !fs::is_empty(old_side) && !is_there(new_side / manifest_name) ? new_side : old_side;
}

}  // namespace shoal
