#include "host/output/folder.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <fstream>

#include "host/core/files.hpp"

#include "host/output/document.hpp"

namespace shoal {
namespace {

namespace fs = std::filesystem;

/// Lists the files that shoal wrote. It is updated before they are, so that it is right after a crash too.
constexpr const char* manifest_name = ".shoal-files";

}  // namespace

OutputFolder::OutputFolder(fs::path folder, bool overwrite)
    : path_(std::move(folder)), overwrite_(overwrite) {
  std::error_code error;
  fs::create_directories(path_, error);
  if (error || access(path_.c_str(), W_OK) != 0) {
    throw input_error("--out {}: cannot write to this folder: {}. Choose another.", path_.string(),
                      error ? error.message() : "permission denied");
  }
  if (fs::exists(path_ / "summary.json")) previous_ = digest_of_file(path_ / "summary.json");
  lock_ = open(path_.c_str(), O_RDONLY | O_CLOEXEC);
  // A file system without locks gives another error, and is used unlocked.
  if (flock(lock_, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
    close(lock_);
    throw input_error("--out {}: another shoal is writing to this folder. Give each job or shard its own.",
                      path_.string());
  }
}

OutputFolder::~OutputFolder() { close(lock_); }

void OutputFolder::refuse(std::string_view how_it_differs, std::string_view remedy) const {
  if (overwrite_) return;
  throw input_error(
      "--out {}: the folder holds other results ({}). {}Choose another folder, or replace them with "
      "--overwrite.",
      path_.string(), how_it_differs, remedy);
}

std::vector<std::string> OutputFolder::own_files() const {
  std::vector<std::string> names;
  std::ifstream manifest(path_ / manifest_name);
  for (std::string name; std::getline(manifest, name);) names.push_back(name);
  // A copy made with `cp folder/*` has no manifest.
  if (previous_) names.insert(names.end(), previous_->files.begin(), previous_->files.end());
  std::erase_if(names, [](const std::string& name) {
    return name.empty() || name.starts_with('.') || contains(name, "/");
  });
  return names;
}

void OutputFolder::record_own_files(const std::vector<std::string>& names) const {
  write_atomically(path_ / manifest_name, joined(names, "\n") + "\n");
}

void OutputFolder::clear() {
  for (const std::string& name : own_files()) fs::remove(path_ / name);
  fs::remove(path_ / manifest_name);
  previous_.reset();
}

void OutputFolder::write(Presentation presentation) {
  const std::vector<OutputFile> files = files_of(presentation);
  const std::vector<std::string> old_names = own_files();
  std::vector<std::string> names{"summary.json"};
  for (const OutputFile& file : files) names.push_back(file.name);
  std::vector<std::string> both = old_names;
  for (const std::string& name : names) {
    if (is_among(old_names, name)) continue;
    if (fs::exists(path_ / name)) refuse(fmt::format("{} is there, and shoal did not write it", name));
    both.push_back(name);
  }
  record_own_files(both);
  for (const OutputFile& file : files) write_atomically(path_ / file.name, file.write);
  presentation.run.files = names;
  write_atomically(path_ / "summary.json", [&](std::ostream& out) { write_summary(out, presentation); });
  for (const std::string& name : old_names) {
    if (!is_among(names, name)) fs::remove(path_ / name);
  }
  record_own_files(names);
}

}  // namespace shoal
