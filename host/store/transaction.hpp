// Changes many files of one folder as a whole, using only renames inside the folder.
//
// The new files are written to `.shoal-work/staged`. The old ones are then moved to `.shoal-work/replaced`,
// the regular file `.shoal-work/committed` is written, and the new ones are moved into place. After a kill,
// that marker alone decides which set is moved back, and every way of copying a folder keeps a regular file.
//
// summary.json is moved out first and moved in last, so a folder that is caught in between has none.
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

  /// The file keeps the permissions of the one that it replaces. Returns its hash.
  std::string write(const OutputFile& file);
  void rename(std::string_view from, std::string_view to);
  void remove(std::string_view name);

  /// The names of all the files that the transaction writes or removes.
  [[nodiscard]] const std::set<std::string>& names() const { return names_; }

  void commit();

 private:
  std::filesystem::path folder_;
  std::filesystem::path work_;
  std::set<std::string> names_;
};

/// Finishes or undoes a transaction whose process was killed, so that the folder holds one whole result.
void settle_folder(const std::filesystem::path& folder);

/// Whether a transaction has moved the folder's summary out, and has not yet moved one in.
bool is_between_results(const std::filesystem::path& folder);

/// Replaces one file atomically, keeping its permissions, and flushes it to the disk.
void replace_file(const std::filesystem::path& folder, std::string_view name, std::string_view bytes);

}  // namespace shoal
