#pragma once

#include <functional>

#include "shoal/fields.hpp"
#include "shoal/output.hpp"

namespace shoal {

/// A field as a program would read it back: no quotes, no apostrophe, and empty if the value is absent.
std::string plain_field(const Value& value);

/// One field. Text that a spreadsheet would run as a formula gets a leading apostrophe; a list is joined by
/// ";".
std::string csv_field(const Value& value);

/// The columns are the rows' fields, in the order first met.
void write_csv(std::ostream& out, const RowSource& rows);

/// The fields of each part in turn. A later one of the same name replaces the value.
Record row_of(std::initializer_list<Field> parts);

/// A part of a row: one field.
Record cell(std::string_view name, Field value);

/// A table with no rows has no column names either, and a file with no header would stop R and pandas. So it
/// has nothing to write.
OutputFile csv_file(std::string name, bool has_rows, const RowSource& rows);

/// The rows must outlive the file. If there are none, its source gives a blank one, to show the columns.
template <class Row>
OutputFile csv_file(std::string name, const std::vector<Row>& rows) {
  if (rows.empty()) return {.name = std::move(name), .rows = [](const TakeRow& take) { take(Row()); }};
  return csv_file(std::move(name), true, [&rows](const TakeRow& take) {
    for (const Row& row : rows) take(row);
  });
}

/// For rows that go by name, which comes first, in this column.
template <class Row>
OutputFile csv_file(std::string name, const std::vector<Row>& rows, const char* name_column) {
  return csv_file(std::move(name), !rows.empty(), [&rows, name_column](const TakeRow& take) {
    for (const Row& row : rows) take(row_of({cell(name_column, row.name), row}));
  });
}

/// Copies of the file share the content.
OutputFile text_file(std::string name, std::string content);

/// All that it would write.
std::string text_of(const OutputFile& file);

}  // namespace shoal
