#include "host/input/document.hpp"

#include <algorithm>
#include <numeric>

#include "host/core/files.hpp"
#include "host/input/encoding.hpp"
#include "host/input/gzip.hpp"
#include "host/input/memory_sheet.hpp"
#include "host/input/workbook.hpp"

namespace shoal {
namespace {

void refuse_foreign_format(std::string_view bytes, const std::string& name) {
  const std::vector<std::pair<std::string_view, std::string_view>> formats{
      {"\xD0\xCF\x11\xE0", "an old .xls or password-protected workbook"},
      {"RDX", "an R data file"},
      {"\xFD\x37zXZ", "packed with xz"},
      {"BZh", "packed with bzip2"},
      {"%PDF", "a PDF"},
      {"PAR1", "a Parquet file"},
      {"<!DOCTYPE", "a web page, perhaps from a failed download"},
      {"<html", "a web page, perhaps from a failed download"}};
  for (const auto& [magic, what] : formats) {
    if (bytes.starts_with(magic))
      throw input_error("{}: this is {}. Save the table as CSV or .xlsx.", name, what);
  }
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
    return;
  }
  const std::string text = to_utf8(std::move(bytes), options.encoding, name, source.warnings);
  sheets_.push_back(std::make_shared<Sheet>(parse_delimited(text, options.delimiter, name)));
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
  if (!sheets_[index]) sheets_[index] = std::make_shared<Sheet>(workbook_->sheet(index));
  return sheets_[index];
}

std::shared_ptr<Sheet> Document::choose_sheet(const std::function<bool(const Sheet&)>& suits) {
  if (!workbook_) return sheets_[0];
  const std::vector<std::string>& names = workbook_->sheet_names();
  std::vector<std::size_t> order(names.size());
  std::iota(order.begin(), order.end(), 0);
  if (!wanted_sheet_.empty()) {
    auto named = std::find_if(order.begin(), order.end(),
                              [&](auto i) { return folded(names[i]) == folded(wanted_sheet_); });
    if (named == order.end()) {
      named = std::find_if(order.begin(), order.end(),
                           [&](auto i) { return std::to_string(i + 1) == wanted_sheet_; });
    }
    if (named != order.end()) return open(*named);
    throw input_error("{}: there is no sheet \"{}\". Give --sheet one of: {}.", source.path, wanted_sheet_,
                      listing(names, 30));
  }
  // The RAM Legacy workbook has several sheets of series; this one holds each stock's best.
  std::stable_partition(order.begin(), order.end(),
                        [&](auto i) { return names[i] == "timeseries_values_views"; });
  for (const std::size_t index : order) {
    if (!suits(*open(index))) continue;
    if (names.size() > 1) {
      source.warnings.push_back(fmt::format("of {} sheets, \"{}\" was read; --sheet chooses another",
                                            names.size(), clean_text(names[index])));
    }
    return open(index);
  }
  return open(0);
}

}  // namespace shoal
