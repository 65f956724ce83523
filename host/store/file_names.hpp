#pragma once

#include "host/core/text.hpp"

namespace shoal {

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
