// Reads the result that --out wrote.
#pragma once

#include <filesystem>

#include "host/report/presentation.hpp"

namespace shoal {

/// Enough of a summary to tell whether another is the same, however large it is. If the summary cannot be
/// read, every part is empty.
struct SummaryDigest {
  Record heading;    ///< the summary's command, config, input_hash and version
  std::string hash;  ///< a hash of every field but `run` and `version`
  Names files;       ///< the files that it lists, which are untrusted: check them with possible_files()
};

SummaryDigest digest_of_file(const std::filesystem::path& path);
SummaryDigest digest_of(Field summary);

/// These read a JSON file of a stored result, and check its format version.
Record read_stored(const std::filesystem::path& path);
Record parse_stored(const std::string& text, const std::filesystem::path& path);

struct StoredResult {
  Record summary;
  Record figure_data;

  [[nodiscard]] Config config() const;

  /// Reads the stored fields into a presentation and the empty result that it refers to.
  void fill(Presentation& presentation) const;
};

/// Makes a presentation that shares ownership of its result.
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
  // The tables were listed while the result was still empty, so they are listed again.
  const Output filled = output_of(*result);
  presentation.tables = filled.presentation().tables;
  presentation.empty_tables = filled.presentation().empty_tables;
  return presentation;
}

}  // namespace shoal
