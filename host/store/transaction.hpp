// Changes many files of one folder in a single step, using nothing outside the folder.
//
// A rename changes only one name at once. So each name is first made a symbolic link that leads, through the
// one link `.shoal-work/current`, to its old file. Renaming that link turns them all to their new files,
// which then take the links' places. No step but that one changes what any name reads as.
//
// A file system without links has the old files moved out and the new moved in. summary.json goes first and
// comes last, so a folder that is caught between the two has none.
#pragma once

#include <filesystem>
#include <set>

#include "shoal/output.hpp"

namespace shoal {

/// The caller holds the folder's lock. Failures are thrown as RunError.
class Transaction {
 public:
  explicit Transaction(std::filesystem::path folder);
  Transaction(const Transaction&) = delete;
  Transaction& operator=(const Transaction&) = delete;
  /// Undoes whatever was not committed.
  ~Transaction();

  /// Returns the hash of the file.
  std::string write(const OutputFile& file);
  void rename(std::string_view from, std::string_view to);
  void remove(std::string_view name);

  /// The names of all the files that the transaction writes or removes.
  [[nodiscard]] const std::set<std::string>& names() const { return names_; }

  void commit();

 private:
  void switch_by_links() const;
  void switch_by_moves() const;

  std::filesystem::path folder_;
  std::filesystem::path work_;
  std::set<std::string> names_;
};

/// Finishes or undoes a transaction whose process was killed, so that the folder holds plain files again.
void settle_folder(const std::filesystem::path& folder);

/// Replaces one file atomically, and flushes it to the disk.
void replace_file(const std::filesystem::path& folder, std::string_view name, std::string_view bytes);

}  // namespace shoal
