#include "host/store/folder_lock.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "host/core/message.hpp"

namespace shoal {
namespace {

int open_lock_file(const std::filesystem::path& path) {
  constexpr mode_t anyone_may_write = 0666;  // The umask narrows it.
  return open(path.c_str(), O_RDWR | O_CREAT | O_NOFOLLOW | O_CLOEXEC, anyone_may_write);
}

/// Whether the path still names the open file. It is opened again because NFS may answer stat() from a cache.
bool is_still_at(int descriptor, const std::filesystem::path& path) {
  const int again = open_lock_file(path);
  struct stat locked {};
  struct stat named {};
  const bool is_same = fstat(descriptor, &locked) == 0 && fstat(again, &named) == 0 &&
                       locked.st_dev == named.st_dev && locked.st_ino == named.st_ino;
  close(again);
  return is_same;
}

}  // namespace

std::string folder_name(const std::filesystem::path& folder) {
  return for_shell("--out ", "") + folder.string();
}

FolderLock::FolderLock(const std::filesystem::path& folder, bool waits,
                       const std::function<void(const std::string&)>& warn)
    : file_(std::filesystem::absolute(folder) / ".shoal-lock") {
  std::error_code error;
  std::filesystem::create_directories(folder, error);
  if (!error && access(folder.c_str(), R_OK | W_OK | X_OK) != 0) error.assign(errno, std::generic_category());
  if (error) {
    throw input_error("{}: cannot write to this folder: {}. Choose another.", folder_name(folder),
                      error.message());
  }
  // Releases 1.0 and 1.1 lock only the folder itself, so that lock is taken too.
  folder_descriptor_ = open(folder.c_str(), O_RDONLY | O_CLOEXEC);
  const bool is_held_here =
      flock(folder_descriptor_, waits ? LOCK_EX : LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK;
  const int failure = is_held_here ? EAGAIN : lock_file(waits);
  if (failure == EAGAIN) {
    close_descriptors();
    throw input_error("{}: another shoal is writing to this folder. Give each job or shard its own.",
                      folder_name(folder));
  }
  if (failure != 0) {
    warn(fmt::format("{}: the folder cannot be locked ({}), so make sure that no other shoal writes to it",
                     folder_name(folder), std::generic_category().message(failure)));
  }
}

int FolderLock::lock_file(bool waits) {
  // The last holder may remove the file between our opening and locking it. The lock is then on no name.
  constexpr int most_attempts = 100;
  for (int attempt = 0; attempt < most_attempts; ++attempt) {
    if (file_descriptor_ >= 0) close(file_descriptor_);
    file_descriptor_ = open_lock_file(file_);
    if (file_descriptor_ < 0) return errno;
    // A lock on the open file description also excludes this process's other threads.
    struct flock whole_file {};
    whole_file.l_type = F_WRLCK;
    if (fcntl(file_descriptor_, waits ? F_OFD_SETLKW : F_OFD_SETLK, &whole_file) == 0) {
      if (is_still_at(file_descriptor_, file_)) return 0;
    } else if (errno != EINTR && errno != ESTALE) {
      return errno == EACCES ? EAGAIN : errno;  // POSIX allows either for a lock that is held.
    }
  }
  return ESTALE;
}

void FolderLock::close_descriptors() const {
  for (const int descriptor : {file_descriptor_, folder_descriptor_}) {
    if (descriptor >= 0) close(descriptor);
  }
}

FolderLock::~FolderLock() {
  if (file_descriptor_ >= 0) unlink(file_.c_str());
  close_descriptors();
}

}  // namespace shoal
