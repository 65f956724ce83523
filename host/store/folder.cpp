#include "host/store/folder.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <fstream>

#include "host/io/files.hpp"
#include "host/io/result.hpp"
#include "host/io/text.hpp"

namespace shoal {
namespace {

namespace fs = std::filesystem;

/// Lists the files that shoal wrote. It is updated before they are, so that it is right after a crash too.
constexpr const char* manifest_name = ".shoal-files";

bool is_listed(const std::vector<std::string>& names, const std::string& name) {
  return std::find(names.begin(), names.end(), name) != names.end();
}

}  // namespace

OutputFolder::OutputFolder(fs::path folder, bool overwrite)
    : path_(std::move(folder)), overwrite_(overwrite) {
  std::error_code error;
  fs::create_directories(path_, error);
  if (error || access(path_.c_str(), W_OK) != 0) {
    throw input_error("--out {}: cannot write to this folder: {}. Choose another.", path_.string(),
                      error ? error.message() : "permission denied");
  }
  if (fs::exists(path_ / "summary.json")) {
    previous_ = Json::parse(read_bytes(path_ / "summary.json"), nullptr, false);
    if (!previous_.is_object()) previous_ = Json::object();
  }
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
  if (previous_.contains("run") && previous_["run"].contains("files")) {
    for (const Json& name : previous_["run"]["files"]) names.push_back(text(name));
  }
  std::erase_if(names, [](const std::string& name) {
    return name.empty() || name.starts_with('.') || contains(name, "/");
  });
  return names;
}

void OutputFolder::record_own_files(const std::vector<std::string>& names) const {
  write_atomically(path_ / manifest_name, fmt::format("{}\n", fmt::join(names, "\n")));
}

void OutputFolder::clear() {
  for (const std::string& name : own_files()) fs::remove(path_ / name);
  fs::remove(path_ / manifest_name);
  previous_ = nullptr;
}

void OutputFolder::write(const std::vector<OutputFile>& files, Json& document) {
  const std::vector<std::string> old_names = own_files();
  std::vector<std::string> names{"summary.json"};
  for (const OutputFile& file : files) {
    if (file.write) names.push_back(file.name);
  }
  std::vector<std::string> both = old_names;
  for (const std::string& name : names) {
    if (is_listed(old_names, name)) continue;
    if (fs::exists(path_ / name)) refuse(fmt::format("{} is there, and shoal did not write it", name));
    both.push_back(name);
  }
  record_own_files(both);
  for (const OutputFile& file : files) {
    if (file.write) write_atomically(path_ / file.name, file.write);
  }
  document["run"]["files"] = names;
  write_atomically(path_ / "summary.json", json_text(document));
  for (const std::string& name : old_names) {
    if (!is_listed(names, name)) fs::remove(path_ / name);
  }
  record_own_files(names);
}

Json read_stored(const fs::path& path) {
  if (!fs::exists(path))
    throw input_error("{}: there is no such file. Name a folder that --out wrote.", path.string());
  Json stored = Json::parse(read_bytes(path), nullptr, false);
  if (!stored.is_object() || !stored.contains("format_version")) {
    throw input_error("{}: the file is damaged, or is not a result of shoal. Run the command again.",
                      path.string());
  }
  if (stored["format_version"] != result_format) {
    throw input_error("{}: format_version is {}, but this shoal reads {}. Use a newer shoal.", path.string(),
                      stored["format_version"].dump(), result_format);
  }
  return stored;
}

std::string json_text(const Json& document) {
  return document.dump(1, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace shoal
