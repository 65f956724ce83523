// Writes and reads the two JSON files of a result, summary.json and figures.json (docs/output.md).
#pragma once

#include "host/report/presentation.hpp"

namespace shoal {

/// The `format_version` of summary.json and figures.json.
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

/// These convert between dotted keys ("risk.ceiling") and the nested records of a result's `config`.
Record nested_settings(const Record& settings);
Record flat_settings(const Record& nested);

}  // namespace shoal
