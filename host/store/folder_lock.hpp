#pragma once

#include <filesystem>
#include <functional>

namespace shoal {

/// Names the output folder at the start of a message: "--out DIR" in the shell, and "DIR" in a package.
std::string folder_name(const std::filesystem::path& folder);

/// An advisory lock that keeps any other shoal process, on any node, from writing to the folder.
///
/// It is a record lock on the regular file `.shoal-lock`, because cluster file systems pass such locks to
/// their servers, whereas a lock on a folder stays on one node. The file is removed with the lock.
class FolderLock {
 public:
  /// Creates the folder if need be. If it is locked already, this either waits or throws InputError. If the
  /// file system has no locks, it calls `warn` and goes on without one.
  FolderLock(const std::filesystem::path& folder, bool waits,
             const std::function<void(const std::string&)>& warn);
  FolderLock(const FolderLock&) = delete;
  FolderLock& operator=(const FolderLock&) = delete;
  ~FolderLock();

 private:
  /// Returns 0, or the errno of the failure.
  int lock_file(bool waits);
  void close_descriptors() const;

  std::filesystem::path file_;
  int folder_descriptor_ = -1;
  int file_descriptor_ = -1;
};

}  // namespace shoal
