#pragma once

#include <filesystem>

namespace shoal {

/// How a message that begins with the output folder names it.
std::string folder_name(const std::filesystem::path& folder);

/// While it lives, no other shoal writes to the folder.
class FolderLock {
 public:
  /// Creates the folder if need be. If another shoal has it, this either waits or throws InputError.
  FolderLock(const std::filesystem::path& folder, bool waits);
  FolderLock(const FolderLock&) = delete;
  FolderLock& operator=(const FolderLock&) = delete;
  ~FolderLock();

 private:
  int descriptor_ = -1;
};

}  // namespace shoal
