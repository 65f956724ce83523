#pragma once

#include <functional>

#include "shoal/fields.hpp"
#include "shoal/output.hpp"

namespace shoal {

/// Formats a value without CSV quotes or a leading apostrophe. A missing value gives an empty string.
std::string plain_field(const Value& value);

/// Formats a CSV field. Text that a spreadsheet would run as a formula gets an apostrophe. ";" joins a list.
std::string csv_field(const Value& value);

/// Joins the fields of several records into one row. If a name is repeated, its last value wins.
Record row_of(std::initializer_list<Field> parts);

/// Makes a record of one field, for row_of().
Record cell(std::string_view name, Field value);

/// A table with no rows gets no `write` function. It has no column names, and R and pandas cannot read a
/// file without a header.
OutputFile csv_file(std::string name, bool has_rows, const RowSource& rows);

/// The rows must outlive the file. An empty table yields one blank row, from which its columns are known.
template <class Row>
OutputFile csv_file(std::string name, const std::vector<Row>& rows) {
  if (rows.empty()) return {.name = std::move(name), .rows = [](const TakeRow& take) { take(Row()); }};
  return csv_file(std::move(name), true, [&rows](const TakeRow& take) {
    for (const Row& row : rows) take(row);
  });
}

/// Makes a table whose first column, `name_column`, holds the `name` of each row.
template <class Row>
OutputFile csv_file(std::string name, const std::vector<Row>& rows, const char* name_column) {
  return csv_file(std::move(name), !rows.empty(), [&rows, name_column](const TakeRow& take) {
    for (const Row& row : rows) take(row_of({cell(name_column, row.name), row}));
  });
}

/// Copies of the file share the content.
OutputFile text_file(std::string name, std::string content);

/// Returns the whole content of the file.
std::string text_of(const OutputFile& file);

}  // namespace shoal
