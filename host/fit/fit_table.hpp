// The table that `shoal fit` writes and other commands take in place of the series (docs/output.md).
#pragma once

#include <optional>

#include "host/io/document.hpp"
#include "host/io/json.hpp"
#include "shoal/randomization.hpp"

namespace shoal {

struct FitTable {
  Json settings;  ///< of the fit, by dotted key
  std::vector<StockFit> rows;
};

/// The settings on which a table's rows depend.
Json fit_settings(const Config& config);

/// The table as a list of objects, each of which carries the format version and the settings.
Json fit_table_rows(const FitTable& table);
FitTable fit_table_from_rows(const Json& rows, const std::string& source);

/// Of the values, however the table was saved.
std::string fit_table_hash(const FitTable& table);

/// Nothing if the document is not a fit table.
std::optional<FitTable> read_fit_table(Document& document, const ReadOptions& options);

}  // namespace shoal
