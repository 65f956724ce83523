#include "host/tables/document.hpp"

#include <algorithm>
#include <numeric>

#include "host/core/encoding.hpp"
#include "host/core/files.hpp"
#include "host/tables/cells.hpp"
#include "host/tables/programs/programs.hpp"
#include "host/tables/workbook.hpp"

namespace shoal {
namespace {

/// Counts the numbers in the first rows, which tells a table of data from a sheet of notes.
std::size_t count_numbers(const Sheet& sheet) {
  constexpr std::size_t sample_rows = 200;
  std::size_t numbers = 0;
  for (std::size_t row = 0; row < std::min(sheet.rows(), sample_rows); ++row) {
    for (std::size_t column = 0; column < sheet.width(row); ++column)
      numbers += is_number(sheet.cell(row, column)) ? 1 : 0;
  }
  return numbers;
}

/// A spreadsheet that expects semicolons opens a file with commas as one column, and saves it that way.
Sheet split_if_one_column(Sheet sheet) {
  constexpr std::uint32_t rows_in_a_spreadsheet = 1U << 20U;
  if (sheet.rows() < 2 || !contains(sheet.cell(0, 0), ",") || !contains(sheet.cell(1, 0), ",")) return sheet;
  std::string text;
  std::uint32_t line = 1;
  for (std::size_t row = 0; row < sheet.rows(); ++row) {
    if (sheet.used_width(row) > 1 || sheet.line(row) > rows_in_a_spreadsheet) return sheet;
    if (!fields_of_line(sheet.cell(row, 0), ',')) return sheet;
    // Each row keeps its line number, for the messages.
    for (; line < sheet.line(row); ++line) text += '\n';
    text += sheet.cell(row, 0);
  }
  Sheet split = parse_delimited(text, ",", sheet.source);
  split.warnings = sheet.warnings;
  split.warnings.emplace_back("the table is all in one column, which was split at its commas");
  return split;
}

Sheet sheet_of_text(std::string_view text, const std::string& name, const ReadOptions& options) {
  std::optional<Sheet> converted = read_program_output(text, name);
  if (converted && !options.delimiter.empty())
    converted->warnings.push_back(option("--delimiter") + " has no effect on this format");
  if (converted) return std::move(*converted);
  refuse_foreign_text(text, name);
  return mend_mixed_delimiters(split_if_one_column(parse_delimited(text, options.delimiter, name)));
}

}  // namespace

Document::Document(const std::string& path, const ReadOptions& options)
    : Document(path == "-" ? "standard input" : path, read_bytes(path), options) {}

Document::Document(const std::string& name, std::string bytes, const ReadOptions& options)
    : wanted_sheet_(options.sheet) {
  source.path = name;
  source.hash = hash_of(bytes);
  bytes = gunzip(std::move(bytes), name);
  refuse_foreign_format(bytes, name);
  if (bytes.starts_with("PK\x03\x04")) {
    workbook_ = std::make_shared<Workbook>(std::move(bytes), name);
    sheets_.resize(workbook_->sheet_names().size());
    if (!options.delimiter.empty()) warn(source, option("--delimiter") + " has no effect on a workbook");
    if (!options.encoding.empty()) warn(source, option("--encoding") + " has no effect on a workbook");
    return;
  }
  // Only names that are not read can be in another encoding, and converting a report would double its memory.
  if (is_stock_synthesis_file(bytes))
    std::replace_if(
        bytes.begin(), bytes.end(), [](unsigned char c) { return c >= 0x80; }, '?');
  Names warnings;
  const std::string text = to_utf8(std::move(bytes), options.encoding, name, warnings);
  for (const std::string& warning : warnings) warn(source, warning);
  refuse_binary(text, name);
  if (!options.sheet.empty()) warn(source, option("--sheet") + " has no effect on a text file");
  sheets_.push_back(std::make_shared<Sheet>(sheet_of_text(text, name, options)));
  if (sheets_[0]->rows() == 0)
    throw input_error("{}: the file is empty. Check the export or download.", name);
}

Document::Document(const Table& table) : sheets_{std::make_shared<Sheet>(sheet_of(table))} {
  source.path = table.name;
  source.hash = hash_of_cells(*sheets_[0]);
}

Document Document::from(const TableSource& table, const ReadOptions& options) {
  const auto* path = std::get_if<std::string>(&table);
  return path != nullptr ? Document(*path, options) : Document(std::get<Table>(table));
}

std::shared_ptr<Sheet> Document::open(std::size_t index) {
  if (sheets_[index]) return sheets_[index];
  Sheet sheet = split_if_one_column(workbook_->sheet(index));
  if (std::optional<Sheet> vectors = read_spict_rows(sheet)) sheet = std::move(*vectors);
  return sheets_[index] = std::make_shared<Sheet>(std::move(sheet));
}

std::vector<std::size_t> Document::visible_first() const {
  std::vector<std::size_t> order(sheets_.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_partition(order.begin(), order.end(), [&](auto i) { return !workbook_->is_hidden(i); });
  return order;
}

std::size_t Document::named_sheet() const {
  const Names& names = workbook_->sheet_names();
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (folded(names[i]) == folded(wanted_sheet_)) return i;
  }
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (std::to_string(i + 1) == wanted_sheet_) return i;
  }
  throw input_error("{}: there is no sheet \"{}\". Give {} one of: {}.", source.path, wanted_sheet_,
                    option("--sheet"), listing(names, 30));
}

std::shared_ptr<Sheet> Document::choose_sheet(const std::function<bool(const Sheet&)>& suits) {
  if (!workbook_ || !wanted_sheet_.empty()) return peek();
  const Names& names = workbook_->sheet_names();
  std::vector<std::size_t> order = visible_first();
  // The RAM Legacy workbook has several sheets of series; this one holds each stock's preferred series.
  std::stable_partition(order.begin(), order.end(),
                        [&](auto i) { return names[i] == "timeseries_values_views"; });
  for (const std::size_t index : order) {
    if (!suits(*open(index))) continue;
    if (names.size() > 1) {
      warn(source, fmt::format("of {} sheets, \"{}\" was read; {} chooses another", names.size(),
                               clean_text(names[index]), option("--sheet")));
    }
    return open(index);
  }
  const auto has_fewer_numbers = [&](auto a, auto b) {
    return count_numbers(*open(a)) < count_numbers(*open(b));
  };
  return open(*std::max_element(order.begin(), order.end(), has_fewer_numbers));
}

std::shared_ptr<Sheet> Document::peek() {
  if (!workbook_) return sheets_[0];
  if (!wanted_sheet_.empty()) return open(named_sheet());
  // A sheet of notes may stand first. Sheets are parsed only until one has numbers.
  const std::vector<std::size_t> order = visible_first();
  for (const std::size_t index : order) {
    if (count_numbers(*open(index)) > 0) return open(index);
  }
  return open(order.front());
}

Names Document::sheet_names() const { return workbook_ ? workbook_->sheet_names() : Names(); }

void warn(Source& source, const std::string& marked_message) {
  if (!source.marked_warnings.empty() && source.marked_warnings.back() == marked_message) return;
  source.warnings.push_back(plain_text(marked_message));
  source.marked_warnings.push_back(marked_message);
}

std::string source_name(const TableSource& source) {
  const auto* table = std::get_if<Table>(&source);
  return table != nullptr ? table->name : std::get<std::string>(source);
}

}  // namespace shoal
