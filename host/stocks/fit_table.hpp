// The table that `shoal fit` writes and other commands take in place of the series (docs/output.md).
#pragma once

#include <optional>

#include "host/tables/document.hpp"
#include "shoal/fit_table.hpp"

namespace shoal {

/// The settings on which a table's rows depend, by key.
Record fit_values(const FitSettings& settings);

/// Throws InputError for a value out of range or a repeated stock. `source` names the table in the message.
void check_fit_table(const FitTable& table, const std::string& source);

/// Hashes the parsed values, so the hash does not depend on how the table was saved.
std::string fit_table_hash(const FitTable& table);

/// Returns nothing if the document is not a fit table.
std::optional<FitTable> read_fit_table(Document& document, const ReadOptions& options);

}  // namespace shoal
