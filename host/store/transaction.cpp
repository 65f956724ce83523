#include "host/store/transaction.hpp"

#include <algorithm>
#include <ostream>

#include "host/core/files.hpp"
#include "host/report/presentation.hpp"

namespace shoal {
namespace {

namespace fs = std::filesystem;

constexpr const char* work_name = ".shoal-work";
// These are the entries of the work folder.
constexpr const char* old_side = "old";
constexpr const char* new_side = "new";
/// A link to `old` or `new`. On a file system without links, it exists only once `new` is committed.
constexpr const char* current_side = "current";
constexpr const char* unnamed = "partial";  ///< the temporary name of a file or a link, before its rename

/// Runs `action`, and reports a file system error as a failure to write `shown`.
template <class Action>
auto writing(const fs::path& shown, Action action) {
  try {
    return action();
  } catch (const std::system_error& error) {
    throw RunError(fmt::format("cannot write {}: {}.", shown.string(), error.code().message()));
  }
}

bool is_real_folder(const fs::path& path) { return fs::is_directory(fs::symlink_status(path)); }

bool links_to(const fs::path& link, const fs::path& target) {
  return fs::is_symlink(link) && fs::read_symlink(link) == target;
}

fs::path through_current(const std::string& name) { return fs::path(work_name) / current_side / name; }

void replace_by_link(const fs::path& path, const fs::path& target, const fs::path& work) {
  fs::create_symlink(target, work / unnamed);
  fs::rename(work / unnamed, path);
}

/// Moves each file from `side` into the folder, unless the user has since put another under its name.
void move_into_place(const fs::path& side, const fs::path& folder) {
  if (!is_real_folder(side)) return;
  Names names = names_in(side);
  std::partition(names.begin(), names.end(), [](const std::string& name) { return name != summary_name; });
  for (const std::string& name : names) {
    if (!is_there(folder / name) || links_to(folder / name, through_current(name)))
      fs::rename(side / name, folder / name);
  }
}

void remove_work(const fs::path& work) {
  // `current` must outlast the old files, or a later settling would bring them back. A failure only leaves
  // litter, as when NFS keeps a file that someone has open.
  std::error_code error;
  fs::remove_all(work / old_side, error);
  if (!error) fs::remove_all(work, error);
}

}  // namespace

void settle_folder(const fs::path& folder) {
  const fs::path work = folder / work_name;
  if (!is_there(work)) return;
  if (!is_real_folder(work))
    throw input_error("{} is there, and shoal did not write it. Move it away.", work.string());
  writing(folder, [&] {
    const fs::path current = work / current_side;
    const bool is_committed = is_there(current) && !links_to(current, old_side);
    move_into_place(work / (is_committed ? new_side : old_side), folder);
    for (const std::string& name : names_in(folder)) {
      if (links_to(folder / name, through_current(name))) fs::remove(folder / name);
    }
    flush_to_disk(folder);
    remove_work(work);
  });
}

void replace_file(const fs::path& folder, std::string_view name, std::string_view bytes) {
  const fs::path work = folder / work_name;
  try {
    writing(folder / name, [&] {
      fs::create_directory(work);
      write_file(work / unnamed, [&](std::ostream& out) { out << bytes; });
      fs::rename(work / unnamed, folder / name);
      flush_to_disk(folder);
    });
  } catch (...) {
    remove_work(work);
    throw;
  }
  remove_work(work);
}

Transaction::Transaction(fs::path folder) : folder_(std::move(folder)), work_(folder_ / work_name) {
  writing(folder_, [&] {
    if (!fs::create_directory(work_))
      throw std::system_error(make_error_code(std::errc::directory_not_empty));
    fs::create_directory(work_ / new_side);
    fs::create_directory(work_ / old_side);
  });
}

Transaction::~Transaction() {
  try {
    settle_folder(folder_);
  } catch (const std::exception&) {
    // The next shoal to open the folder settles it.
  }
}

std::string Transaction::write(const OutputFile& file) {
  names_.insert(file.name);
  const fs::path staged = work_ / new_side / file.name;
  return writing(folder_ / file.name, [&] {
    write_file(staged, file.write);
    return hash_of_file(staged);
  });
}

void Transaction::rename(std::string_view from, std::string_view to) {
  names_.emplace(from);
  names_.emplace(to);
  writing(folder_ / to, [&] { duplicate_file(folder_ / from, work_ / new_side / to); });
}

void Transaction::remove(std::string_view name) { names_.emplace(name); }

void Transaction::commit() {
  writing(folder_, [&] {
    flush_to_disk(work_ / new_side);
    std::error_code no_links;
    fs::create_symlink(old_side, work_ / current_side, no_links);
    no_links ? switch_by_moves() : switch_by_links();
    flush_to_disk(work_);
  });
  settle_folder(folder_);
}

void Transaction::switch_by_links() const {
  for (const std::string& name : names_) {
    if (is_there(folder_ / name)) duplicate_file(folder_ / name, work_ / old_side / name);
  }
  // After a power cut, no link may be on the disk without what it leads to.
  for (const fs::path& each : {work_ / old_side, work_, folder_}) flush_to_disk(each);
  for (const std::string& name : names_) replace_by_link(folder_ / name, through_current(name), work_);
  flush_to_disk(folder_);
  replace_by_link(work_ / current_side, new_side, work_);
}

void Transaction::switch_by_moves() const {
  Names names(names_.begin(), names_.end());
  std::partition(names.begin(), names.end(), [](const std::string& name) { return name == summary_name; });
  for (const std::string& name : names) {
    if (is_there(folder_ / name)) fs::rename(folder_ / name, work_ / old_side / name);
  }
  flush_to_disk(folder_);
  fs::create_directory(work_ / current_side);
}

}  // namespace shoal
