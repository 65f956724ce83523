// summary.json and figures.json (docs/output.md).
#pragma once

#include "host/report/presentation.hpp"

namespace shoal {

/// Of both files.
constexpr int result_format = 1;

/// The whole of summary.json. Reading fills the presentation and its result, but not their settings.
struct Summary {
  const Presentation& presentation;

  void list(Fields& fields) const;
};

struct FigureData {
  const Presentation& presentation;

  void list(Fields& fields) const;
};

void write_summary(std::ostream& out, const Presentation& presentation);
void write_figure_data(std::ostream& out, const Presentation& presentation);

/// Settings by key as a result's `config`, where the part of a key before its dot names a record; and back.
Record nested_settings(const Record& settings);
Record flat_settings(const Record& nested);

}  // namespace shoal
