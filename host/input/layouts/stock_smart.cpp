// NOAA's Stock SMART, as downloaded and as a long table. Its descriptions and units are free text.
#include <algorithm>
#include <numeric>

#include "host/input/layouts/layouts.hpp"

namespace shoal {
namespace {

struct SmartSeries {
  std::string metric;
  std::string description;
  std::string unit;

  bool operator==(const SmartSeries&) const = default;
};

/// Null for a series that shoal does not use.
Quantity* smart_quantity(Assessment& assessment, const SmartSeries& series, Source& source) {
  const std::string metric = key_of(series.metric);
  std::optional<int> role;
  BiomassKind kind = BiomassKind::none;
  if (metric == "catch") {
    role = Role::catches;
  } else if (metric == "abundance") {
    role = Role::total;
    kind = described_kind(series.description, series.unit, BiomassKind::other);
  } else if (metric == "fmort") {
    role = described_pressure(series.description, series.unit);
    if (!role)
      assessment.note(
          fmt::format("Fmort is \"{}\", which is not a fishing rate and is not used", series.description));
  }
  if (!role) return nullptr;
  Quantity& quantity = assessment.quantities[*role];
  quantity.label = series.metric;
  quantity.unit = series.unit;
  quantity.kind = kind;
  source.columns[role_names()[*role]] = series.metric;
  return &quantity;
}

bool has_metric(const Header& header, const Collector& /*collector*/) {
  return header.has({"metric"}) && header.has({"value"}) && header.has({"year"});
}

std::string read_smart_long(SheetTable& table, Collector& collector) {
  const std::size_t value_column = table.column("value", "");
  const std::vector<int> years =
      table.keep_dated_rows(collector.column(table.header, "year", {"year"}).value_or(0), {value_column});
  const auto metric = table.header.find({"metric"});
  const auto description = table.header.find({"description"});
  const auto unit = table.header.find({"units", "unit"});
  RowOwners owners(table, collector);
  std::pair<const Assessment*, SmartSeries> last;
  Quantity* quantity = nullptr;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    Assessment* assessment = owners.owner(row, years[row]);
    if (assessment == nullptr) continue;
    const SmartSeries series{table.text(row, metric), table.text(row, description), table.text(row, unit)};
    if (last.first != assessment || last.second != series) {
      last = {assessment, series};
      quantity = smart_quantity(*assessment, series, collector.sources.back());
    }
    if (quantity != nullptr) collector.add(*quantity, years[row], table, row, value_column);
  }
  return "Stock SMART long table";
}

/// The column of labels, which is the first unless the table was moved.
std::size_t label_column(const Header& header) {
  const auto is_named = [](const Heading& heading) { return !heading.name.empty(); };
  return std::find_if(header.headings.begin(), header.headings.end(), is_named) - header.headings.begin();
}

bool has_stock_columns(const Header& header, const Collector& /*collector*/) {
  const std::size_t first = label_column(header);
  return header.headings.size() > first + 2 && header.headings[first].whole_key == "stockname" &&
         header.headings[first + 1].name.empty();
}

std::string read_smart_wide(SheetTable& table, Collector& collector) {
  // Column A labels the header rows, whose number has changed over the years.
  std::map<std::string, Names> labels{{"stockname", {}}};
  const std::size_t width = table.header.headings.size();
  for (const Heading& heading : table.header.headings) labels["stockname"].push_back(heading.name);
  const std::size_t first = label_column(table.header);
  bool in_header = true;
  table.keep_rows([&](std::size_t row) {
    in_header = in_header && !table.cell(row, first).empty();
    for (std::size_t column = 0; in_header && column < width; ++column) {
      labels[key_of(table.cell(row, first))].push_back(table.text(row, column));
    }
    return !in_header;
  });
  if (!labels.contains("parameter")) {
    throw input_error(
        "{}: this looks like a Stock SMART download, but no row is labelled Parameter. Download it again.",
        table.header.place());
  }
  const auto label = [&](const std::string& key, std::size_t column) {
    return labels.contains(key) ? labels[key][column] : "";
  };
  std::vector<std::size_t> columns(width - first - 2);
  std::iota(columns.begin(), columns.end(), first + 2);
  const std::vector<int> years = table.keep_dated_rows(first + 1, columns);
  table.expect_numbers(columns);

  for (const std::string& condition : collector.options.where) {
    const auto wanted = split_assignment(condition, "--where");
    if (!labels.contains(key_of(wanted.first))) {
      throw input_error(
          "{}: --where {} names no header row. Use a label from column A, such as \"Assessment Year\".",
          table.source(), condition);
    }
    std::erase_if(columns, [&](std::size_t column) {
      return !matches(label(key_of(wanted.first), column), wanted.second);
    });
  }
  for (const std::size_t column : columns) {
    if (label("stockname", column).empty()) continue;
    const auto year = parse_year(label("assessmentyear", column));
    Assessment* assessment = collector.assessment(
        {label("stockname", column), label("assessmentid", column), year ? std::to_string(*year) : "", ""});
    if (assessment == nullptr) continue;
    Quantity* quantity = smart_quantity(
        *assessment, {label("parameter", column), label("description", column), label("unit", column)},
        collector.sources.back());
    for (std::size_t row = 0; quantity != nullptr && row < table.rows(); ++row) {
      if (!table.is_blank(table.cell(row, column)) && collector.add_year(*assessment, years[row])) {
        collector.add(*quantity, years[row], table, row, column);
      }
    }
  }
  return "Stock SMART download";
}

}  // namespace

Layout stock_smart_long_layout() { return {has_metric, read_smart_long}; }
Layout stock_smart_wide_layout() { return {has_stock_columns, read_smart_wide, false}; }

}  // namespace shoal
