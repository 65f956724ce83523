// Reading what --out wrote.
#pragma once

#include <filesystem>

#include "host/report/presentation.hpp"

namespace shoal {

/// Enough of a summary to tell whether another is the same, however large it is. If the summary cannot be
/// read, every part is empty.
struct SummaryDigest {
  Record heading;    ///< its command, config and input_hash
  std::string hash;  ///< of everything but its `run` and `version`
  Names files;       ///< that it lists; since it may be anyone's, check them against possible_files()
};

SummaryDigest digest_of_file(const std::filesystem::path& path);
SummaryDigest digest_of(const Presentation& presentation);
SummaryDigest digest_of(Field summary);

/// A JSON file of a stored result, with its format version checked.
Record read_stored(const std::filesystem::path& path);
Record parse_stored(const std::string& text, const std::filesystem::path& path);

struct StoredResult {
  Record summary;
  Record figure_data;

  [[nodiscard]] Config config() const;

  /// Fills a presentation, and the empty result behind it.
  void fill(Presentation& presentation) const;
};

/// The presentation of a result that it keeps alive.
template <class OwnResult>
Presentation owning_presentation(std::shared_ptr<OwnResult> result) {
  Presentation presentation = output_of(*result).presentation();
  presentation.owner = std::move(result);
  return presentation;
}

/// Restores enough of a result to draw its report again. Throws InputError if the stored result is not whole.
template <class OwnResult>
Presentation restored(const StoredResult& stored) {
  auto result = std::make_shared<OwnResult>();
  result->settings = settings_from<decltype(result->settings)>(stored.config());
  Presentation presentation = owning_presentation(result);
  stored.fill(presentation);
  // Which tables have rows was settled while the result was still empty.
  const Output filled = output_of(*result);
  presentation.tables = filled.presentation().tables;
  presentation.empty_tables = filled.presentation().empty_tables;
  return presentation;
}

}  // namespace shoal
