#include <algorithm>

#include "host/core/encoding.hpp"
#include "host/core/files.hpp"
#include "host/tables/document.hpp"
#include "shoal/model.hpp"

namespace shoal {
namespace {

std::size_t length_of(const Column& column) {
  return std::visit([](const auto& values) { return values.size(); }, column.values);
}

std::string cell_of(const Column& column, std::size_t row) {
  const auto* numbers = std::get_if<std::vector<double>>(&column.values);
  if (numbers == nullptr) return std::get<Names>(column.values)[row];
  return present((*numbers)[row]) ? fmt::format("{}", (*numbers)[row]) : "";
}

void check_shape(const Table& table) {
  if (table.columns.empty()) throw input_error("{}: the table has no columns.", table.name);
  const Column& first = table.columns.front();
  for (const Column& column : table.columns) {
    if (length_of(column) == length_of(first)) continue;
    throw input_error(
        R"({}: the column "{}" has {}, but "{}" has {}. Give every column a value for each row.)", table.name,
        column.name, counted(length_of(column), "row"), first.name, length_of(first));
  }
}

/// A Stock SMART download repeats a stock's name over its columns, and leaves the second unnamed. R, pandas
/// and Polars each make such names unique, and the columns then no longer name their stock.
void refuse_renamed_stock_smart(const Table& table) {
  const std::vector<Column>& columns = table.columns;
  const auto* labels = std::get_if<Names>(&columns.front().values);
  if (columns.size() < 3 || key_of(columns.front().name) != "stockname" || labels == nullptr) return;
  const auto is_renamed = [](const Column& column) { return contains(column.name, "_duplicated_"); };
  const bool has_own_names =
      columns[1].name.empty() && std::none_of(columns.begin(), columns.end(), is_renamed);
  if (has_own_names || !is_among(*labels, "Parameter")) return;
  throw input_error(
      "{}: this is a Stock SMART download whose column names were changed as it was read. Give the file's "
      "path instead.",
      table.name);
}

void add_cell(Sheet& sheet, const std::string& text, std::uint32_t line, std::size_t column) {
  if (!is_utf8(text)) {
    throw input_error("{}, {}, column {}: {} is not UTF-8. Convert the text.", sheet.source,
                      table_rows({line}), column + 1, in_quotes(text));
  }
  sheet.append(text);
  sheet.end_cell();
}

}  // namespace

Sheet sheet_of(const Table& table) {
  check_shape(table);
  refuse_renamed_stock_smart(table);
  const std::vector<Column>& columns = table.columns;
  Sheet sheet;
  sheet.source = table.name;
  sheet.is_in_memory = true;
  for (std::size_t i = 0; i < columns.size(); ++i) {
    add_cell(sheet, columns[i].name, 0, i);
    if (std::holds_alternative<std::vector<double>>(columns[i].values)) sheet.numeric_columns.push_back(i);
  }
  sheet.end_row(0);
  for (std::uint32_t line = 1; line <= length_of(columns.front()); ++line) {
    for (std::size_t i = 0; i < columns.size(); ++i) add_cell(sheet, cell_of(columns[i], line - 1), line, i);
    sheet.end_row(line);
  }
  return sheet;
}

std::string hash_of_cells(const Sheet& sheet) {
  std::string bytes;
  for (std::size_t row = 0; row < sheet.rows(); ++row) {
    for (std::size_t column = 0; column < sheet.width(row); ++column)
      bytes += in_quotes(sheet.cell(row, column));
    bytes += '\n';
  }
  return hash_of(bytes);
}

}  // namespace shoal
