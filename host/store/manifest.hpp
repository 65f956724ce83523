// Which files of an output folder are shoal's: the hidden manifest (docs/output.md), and their valid names.
#pragma once

#include <filesystem>
#include <map>

#include "host/core/text.hpp"
#include "shoal/output.hpp"

namespace shoal {

constexpr const char* manifest_name = ".shoal-files";

/// Maps each file's name to its hash, which is empty if only the name is known.
using Manifest = std::map<std::string, std::string>;

/// Returns an empty manifest if the folder has none.
Manifest read_manifest(const std::filesystem::path& folder);

OutputFile manifest_file(const Manifest& manifest);

/// Whether `path` is a readable regular file with this hash. Line ends that Git has made CRLF are no change.
bool has_hash(const std::filesystem::path& path, const std::string& hash);

/// The folder's files that differ from what its manifest lists.
Names changed_files(const std::filesystem::path& folder);

/// Whether the file is a report or a figure, which can be drawn again from the others.
inline bool is_drawn(const std::string& name) { return name.ends_with(".svg") || name == "report.html"; }

/// The names that the files of a result may have.
class FileNames {
 public:
  /// The names for a shard, which has only its summary.
  FileNames() = default;
  /// The names that every whole result has, and `own`.
  explicit FileNames(Names own);

  /// A figure's name may have the number of a page added to it, as in "states-02.svg".
  [[nodiscard]] bool includes(const std::string& name) const;

 private:
  Names names_;
};

}  // namespace shoal
