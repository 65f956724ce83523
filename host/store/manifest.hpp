// Which files of an output folder are shoal's: the hidden manifest (docs/output.md), and their valid names.
#pragma once

#include <filesystem>
#include <map>

#include "host/core/text.hpp"
#include "shoal/output.hpp"

namespace shoal {

/// Maps each file's name to its hash, which is empty if only the name is known.
using Manifest = std::map<std::string, std::string>;

/// Returns an empty manifest if the folder has none.
Manifest read_manifest(const std::filesystem::path& folder);

OutputFile manifest_file(const Manifest& manifest);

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
