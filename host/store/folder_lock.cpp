#include "host/store/folder_lock.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include "host/core/message.hpp"

namespace shoal {

std::string folder_name(const std::filesystem::path& folder) {
  return for_shell("--out ", "") + folder.string();
}

FolderLock::FolderLock(const std::filesystem::path& folder, bool waits) {
  std::error_code error;
  std::filesystem::create_directories(folder, error);
  if (!error && access(folder.c_str(), R_OK | W_OK | X_OK) != 0) error.assign(errno, std::generic_category());
  if (error) {
    throw input_error("{}: cannot write to this folder: {}. Choose another.", folder_name(folder),
                      error.message());
  }
  descriptor_ = open(folder.c_str(), O_RDONLY | O_CLOEXEC);
  // A file system without locks gives another error, and is used unlocked.
  if (flock(descriptor_, waits ? LOCK_EX : LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
    close(descriptor_);
    throw input_error("{}: another shoal is writing to this folder. Give each job or shard its own.",
                      folder_name(folder));
  }
}

FolderLock::~FolderLock() { close(descriptor_); }

}  // namespace shoal
