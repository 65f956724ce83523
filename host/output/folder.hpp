#pragma once

#include <filesystem>

#include "host/output/stored_result.hpp"

namespace shoal {

/// The folder of --out. It is locked while this object lives, so that two jobs cannot write into it at once.
class OutputFolder {
 public:
  /// Creates the folder if need be.
  OutputFolder(std::filesystem::path folder, bool overwrite);
  OutputFolder(const OutputFolder&) = delete;
  OutputFolder& operator=(const OutputFolder&) = delete;
  ~OutputFolder();

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  /// Of the summary that was there, if there was one.
  [[nodiscard]] const std::optional<SummaryDigest>& previous() const { return previous_; }

  /// Fails, unless --overwrite was given, because the folder holds other results. `remedy` may add a way on.
  void refuse(std::string_view how_it_differs, std::string_view remedy = "") const;

  /// Removes the files of the previous result.
  void clear();

  /// Writes the result's files, then summary.json, and removes those of the previous result that it did not
  /// replace. A file that shoal did not write is replaced only with --overwrite.
  void write(Presentation presentation);

 private:
  [[nodiscard]] std::vector<std::string> own_files() const;
  void record_own_files(const std::vector<std::string>& names) const;

  std::filesystem::path path_;
  bool overwrite_;
  int lock_ = -1;
  std::optional<SummaryDigest> previous_;
};

}  // namespace shoal
