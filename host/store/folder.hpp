#pragma once

#include "host/engine/checkpoint.hpp"
#include "host/store/folder_lock.hpp"
#include "host/store/manifest.hpp"
#include "host/store/stored_result.hpp"
#include "host/store/transaction.hpp"

namespace shoal {

struct FolderOptions {
  std::filesystem::path path;
  FileNames may_write;
  FileNames (*possible_files)(const SummaryDigest&) = nullptr;  ///< identifies a stored result's files
  Names inputs;  ///< the files that the command reads; "-" is standard input
  bool overwrite = false;
  bool waits = false;  ///< whether to wait for another shoal to release the folder's lock
  std::function<void(const std::string&)> warn;
};

/// The folder of --out. It always holds a complete result or none, and only shoal's own files are deleted.
class OutputFolder {
 public:
  /// Creates the folder if need be, and keeps it locked.
  explicit OutputFolder(FolderOptions options);

  [[nodiscard]] const std::filesystem::path& path() const { return options_.path; }
  [[nodiscard]] bool overwrites() const { return options_.overwrite; }
  /// The digest of the summary that was there, if there was one.
  [[nodiscard]] const std::optional<SummaryDigest>& previous() const { return previous_; }

  /// Whether the stored result has no hashes, in which case each of its files that changes is moved aside.
  [[nodiscard]] bool keeps_previous() const;
  /// Has each file of the stored result that changes moved aside, and not destroyed.
  void keep_previous();

  /// Says that the command repeats or carries on the folder's own job. It may then read its settings.toml.
  void note_same_job() { is_same_job_ = true; }

  /// Fails if the result might replace or remove an input.
  void check_inputs() const { refuse_inputs(names_at_risk()); }
  /// Fails as check_inputs() does, and also if, without --overwrite, a user's file might be replaced.
  void check_clashes() const;

  void save_checkpoint(const CheckpointFiles& files, std::string_view bytes);
  void remove_checkpoint(const CheckpointFiles& files);

  /// `checkpoint` holds the finished job, and becomes the main checkpoint. Any other checkpoint is removed.
  void replace_result(Presentation presentation, const std::optional<CheckpointFiles>& checkpoint);
  /// Takes the finished files, of which the summary must be the last.
  void replace_result(const std::vector<OutputFile>& files, const std::optional<CheckpointFiles>& checkpoint);

  /// Replaces these files of the result, and leaves the others.
  void replace_files(const std::vector<OutputFile>& files);

 private:
  enum class Author {
    shoal,
    unknown,  ///< shoal wrote it, but there is no hash to tell whether it was edited
    editor,   ///< shoal wrote it, and it has changed since
    user,
  };

  [[nodiscard]] Author author_of(const std::string& name) const;
  [[nodiscard]] Names names_at_risk() const;
  [[nodiscard]] std::optional<std::string> input_at(const std::string& name) const;
  void refuse_inputs(const Names& names) const;
  void refuse_users_files(const Names& names) const;
  void set_aside(const Names& names) const;
  void commit(Transaction& transaction, const Manifest& manifest);

  FolderOptions options_;
  FolderLock lock_;
  Manifest manifest_;
  std::optional<SummaryDigest> previous_;
  bool is_same_job_ = false;
  bool has_saved_ = false;
};

}  // namespace shoal
