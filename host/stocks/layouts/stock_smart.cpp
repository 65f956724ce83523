// NOAA's Stock SMART, as downloaded. Its descriptions and units are free text.
#include <algorithm>
#include <numeric>

#include "host/stocks/layouts/layouts.hpp"
#include "host/stocks/layouts/row_series.hpp"

namespace shoal {
namespace {

/// The column of labels, which is the first unless the table was moved.
std::size_t label_column(const Header& header) {
  const auto is_named = [](const Heading& heading) { return !heading.name.empty(); };
  return std::find_if(header.headings.begin(), header.headings.end(), is_named) - header.headings.begin();
}

bool has_stock_smart_rows(const Header& header, const Collector& /*collector*/) {
  const std::size_t first = label_column(header);
  return header.headings.size() > first + 2 && header.headings[first].whole_key == "stockname" &&
         header.headings[first + 1].name.empty() &&
         (header.sample_rows() == 0 || !is_calendar_year(parse_year(header.below(0, first + 1)).value_or(0)));
}

/// The rows above the data, by the key of their label. Their number differs between versions of Stock SMART.
class HeaderRows {
 public:
  /// Removes these rows from the table.
  explicit HeaderRows(SheetTable& table) {
    for (const Heading& heading : table.header.headings) rows_["stockname"].push_back(heading.name);
    const std::size_t first = label_column(table.header);
    bool in_header = true;
    table.keep_rows(RowUse::heading, [&](std::size_t row) {
      in_header = in_header && !table.cell(row, first).empty();
      for (std::size_t column = 0; in_header && column < table.header.headings.size(); ++column)
        rows_[key_of(table.cell(row, first))].push_back(table.text(row, column));
      return !in_header;
    });
  }

  [[nodiscard]] bool has(const std::string& key) const { return rows_.contains(key); }
  [[nodiscard]] const std::string& at(const std::string& key, std::size_t column) const {
    return has(key) ? rows_.at(key)[column] : none_;
  }

 private:
  std::map<std::string, Names> rows_;
  std::string none_;
};

void filter_columns(std::vector<std::size_t>& columns, const HeaderRows& labels, Collector& collector) {
  std::map<std::string, Names> wanted;
  for (const std::string& condition : collector.options.where) {
    const auto [name, value] = split_assignment(condition, option("--where"));
    if (!labels.has(key_of(name))) {
      throw input_error("{}: {} names no header row. Use a label from column A, such as \"Assessment Year\".",
                        collector.table().source(), option("--where", condition));
    }
    wanted[key_of(name)].push_back(value);
  }
  for (const auto& condition : wanted) {
    std::erase_if(columns, [&](std::size_t column) {
      const auto fits = [&](const std::string& value) {
        return matches(labels.at(condition.first, column), value);
      };
      return std::none_of(condition.second.begin(), condition.second.end(), fits);
    });
  }
}

std::string read_smart_wide(Collector& collector) {
  OpenTable& table = collector.table();
  table.is_download = true;
  const HeaderRows labels(table);
  if (!labels.has("parameter")) {
    throw input_error(
        "{}: this looks like a Stock SMART download, but no row is labelled Parameter. Download it again.",
        table.header.place());
  }
  const std::size_t year_column = label_column(table.header) + 1;
  std::vector<std::size_t> columns(table.header.headings.size() - year_column - 1);
  std::iota(columns.begin(), columns.end(), year_column + 1);
  table.taken.insert(year_column);
  table.taken.insert(columns.begin(), columns.end());
  const std::vector<int> years = table.keep_dated_rows(year_column, columns);
  table.expect_numbers(columns);
  filter_columns(columns, labels, collector);

  RowSeries row_series(collector, Vocabulary::stock_smart);
  for (const std::size_t column : columns) {
    if (labels.at("stockname", column).empty()) continue;
    const auto year = parse_year(labels.at("assessmentyear", column));
    Assessment* assessment = collector.assessment({.stock = labels.at("stockname", column),
                                                   .key = labels.at("assessmentid", column),
                                                   .year = year ? std::to_string(*year) : ""});
    const RowLabel label{labels.at("parameter", column), labels.at("description", column),
                         labels.at("unit", column)};
    for (std::size_t row = 0; assessment != nullptr && row < table.rows(); ++row)
      row_series.add(*assessment, label, years[row], row, column);
  }
  // The options choose columns here, so a row is left out if all its values are.
  const ReadOptions& options = collector.options;
  const bool is_narrowed = !options.where.empty() || !options.stocks.empty() || !options.excluded.empty();
  for (std::size_t row = 0; is_narrowed && row < table.rows(); ++row) table.record(row, RowUse::deselected);
  return "Stock SMART download";
}

}  // namespace

Layout stock_smart_wide_layout() { return {has_stock_smart_rows, read_smart_wide, false}; }

}  // namespace shoal
