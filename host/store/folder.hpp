#pragma once

#include <filesystem>

#include "host/io/csv.hpp"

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
  /// The summary that was there; null if there was none, and an empty object if it is unreadable.
  [[nodiscard]] const Json& previous() const { return previous_; }

  /// Fails, unless --overwrite was given, because the folder holds other results. `remedy` may add a way on.
  void refuse(std::string_view how_it_differs, std::string_view remedy = "") const;

  /// Removes the files of the previous result.
  void clear();

  /// Writes the files, then summary.json, and removes those of the previous result that it did not replace.
  /// A file that shoal did not write is replaced only with --overwrite.
  void write(const std::vector<OutputFile>& files, Json& document);

 private:
  [[nodiscard]] std::vector<std::string> own_files() const;
  void record_own_files(const std::vector<std::string>& names) const;

  std::filesystem::path path_;
  bool overwrite_;
  int lock_ = -1;
  Json previous_;
};

/// A JSON file of a stored result, with its format version checked.
Json read_stored(const std::filesystem::path& path);

/// Indented, with any bytes of a path that are not UTF-8 replaced.
std::string json_text(const Json& document);

}  // namespace shoal
