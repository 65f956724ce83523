#include "host/store/transaction.hpp"

#include <ostream>

#include "host/core/files.hpp"
#include "host/report/presentation.hpp"
#include "host/store/old_transactions.hpp"

namespace shoal {
namespace {

namespace fs = std::filesystem;

constexpr const char* work_name = ".shoal-work";
// These are the entries of the work folder.
constexpr const char* staged_name = "staged";
constexpr const char* replaced_name = "replaced";
constexpr const char* marker_name = "committed";
constexpr const char* unnamed = "partial";  ///< the temporary name of a file, before its rename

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

/// A failure is ignored, since some file systems have no permissions.
void inherit_permissions(const fs::path& file, const fs::path& predecessor) {
  std::error_code error;
  const fs::file_status status = fs::symlink_status(predecessor, error);
  if (fs::is_regular_file(status)) fs::permissions(file, status.permissions() & fs::perms::all, error);
}

/// Moves each file from `side` into the folder, unless the user has since put another under its name.
void move_into_place(const fs::path& side, const fs::path& folder) {
  if (!is_real_folder(side)) return;
  for (const std::string& name : names_in(side)) {
    if (name != summary_name && !is_there(folder / name)) fs::rename(side / name, folder / name);
  }
  // After a power cut, the summary must not be on the disk without the other files.
  flush_to_disk(folder);
  if (!is_there(side / summary_name) || is_there(folder / summary_name)) return;
  fs::rename(side / summary_name, folder / summary_name);
  flush_to_disk(folder);
}

void remove_work(const fs::path& work) {
  // The old files go first, or a later settling would find no marker and bring them back. A failure only
  // leaves litter, as when NFS keeps a file that someone has open.
  std::error_code error;
  for (const char* old_files : {replaced_name, linked_old_side}) {
    if (!error) fs::remove_all(work / old_files, error);
  }
  if (!error) fs::remove_all(work, error);
}

}  // namespace

void settle_folder(const fs::path& folder) {
  const fs::path work = folder / work_name;
  if (!is_there(work)) return;
  if (!is_real_folder(work))
    throw input_error("{} is there, and shoal did not write it. Move it away.", work.string());
  writing(folder, [&] {
    if (const auto side = unlink_old_transaction(folder, work)) move_into_place(*side, folder);
    const fs::path side = work / (is_there(work / marker_name) ? staged_name : replaced_name);
    // A copy that was made over an earlier copy already has a result, which these files must not join.
    if (!is_there(side / summary_name) || !is_there(folder / summary_name)) move_into_place(side, folder);
    remove_work(work);
  });
}

bool is_between_results(const fs::path& folder) {
  std::error_code unreadable;
  return fs::exists(folder / work_name, unreadable) && !fs::exists(folder / summary_name, unreadable);
}

void replace_file(const fs::path& folder, std::string_view name, std::string_view bytes) {
  const fs::path work = folder / work_name;
  try {
    writing(folder / name, [&] {
      fs::create_directory(work);
      write_file(work / unnamed, [&](std::ostream& out) { out << bytes; });
      inherit_permissions(work / unnamed, folder / name);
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
    fs::create_directory(work_ / staged_name);
    fs::create_directory(work_ / replaced_name);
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
  const fs::path staged = work_ / staged_name / file.name;
  return writing(folder_ / file.name, [&] {
    write_file(staged, file.write);
    std::string hash = hash_of_file(staged);
    inherit_permissions(staged, folder_ / file.name);
    return hash;
  });
}

void Transaction::rename(std::string_view from, std::string_view to) {
  names_.emplace(from);
  names_.emplace(to);
  writing(folder_ / to, [&] {
    duplicate_file(folder_ / from, work_ / staged_name / to);
    inherit_permissions(work_ / staged_name / to, folder_ / to);
  });
}

void Transaction::remove(std::string_view name) { names_.emplace(name); }

void Transaction::commit() {
  const auto move_out = [&](const std::string& name) {
    if (is_there(folder_ / name)) fs::rename(folder_ / name, work_ / replaced_name / name);
  };
  writing(folder_, [&] {
    // Each step is on the disk before the next one starts, in case of a power cut.
    for (const fs::path& each : {work_ / staged_name, work_}) flush_to_disk(each);
    if (names_.contains(summary_name)) move_out(summary_name);
    flush_to_disk(folder_);
    for (const std::string& name : names_) move_out(name);
    for (const fs::path& each : {work_ / replaced_name, folder_}) flush_to_disk(each);
    write_file(work_ / marker_name, [](std::ostream& out) { out << "The staged files are the result.\n"; });
    flush_to_disk(work_);
  });
  settle_folder(folder_);
}

}  // namespace shoal
