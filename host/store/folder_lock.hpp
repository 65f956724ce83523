#pragma once

#include <filesystem>

namespace shoal {

/// Names the output folder at the start of a message: "--out DIR" in the shell, and "DIR" in a package.
std::string folder_name(const std::filesystem::path& folder);

/// An advisory lock that keeps any other shoal process from writing to the folder.
class FolderLock {
 public:
  /// Creates the folder if need be. If it is locked already, this either waits or throws InputError.
  FolderLock(const std::filesystem::path& folder, bool waits);
  FolderLock(const FolderLock&) = delete;
  FolderLock& operator=(const FolderLock&) = delete;
  ~FolderLock();

 private:
  int descriptor_ = -1;
};

}  // namespace shoal
