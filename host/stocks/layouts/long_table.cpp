// A row for each value, beside the name of its quantity: Stock SMART's long table, FLR's data frames, and any
// table that has been made "tidy".
#include "host/stocks/layouts/flr.hpp"
#include "host/stocks/layouts/layouts.hpp"
#include "host/stocks/layouts/row_owners.hpp"
#include "host/stocks/layouts/row_series.hpp"

namespace shoal {
namespace {

/// tidyr calls the column of quantities "name" unless it is told otherwise.
Names long_quantity_names() {
  Names names = quantity_names();
  names.insert(names.end(), {"name", "key"});
  return names;
}

bool has_metric(const Header& header, const Collector& /*collector*/) {
  return header.has({"metric"}) && header.has({"value"}) && header.has({"year"});
}

bool has_quantities_and_values(const Header& header, const Collector& collector) {
  return header.has(long_quantity_names()) && header.has(value_names()) && has_year_column(header, collector);
}

std::string read_long_table(Collector& collector) {
  OpenTable& table = collector.table();
  const bool is_stock_smart = has_metric(table.header, collector);
  const std::size_t quantities = collector.take(long_quantity_names()).value_or(0);
  const std::size_t values = collector.take(value_names()).value_or(0);
  const auto descriptions = collector.take({"description"});
  std::optional<FlrDimensions> flr;
  if (!is_stock_smart && is_flr_table(table, quantities)) flr.emplace(collector);
  // FLR's "unit" is a sex or a cohort. So is any "unit" that the rows are summed over.
  auto units =
      table.header.find(flr ? Names{"units"} : other_than(unit_names(), table.header.headings[quantities]));
  if (units && table.splits.contains(*units)) units.reset();
  if (units) table.taken.insert(*units);
  table.is_download = is_stock_smart && descriptions;
  // A table of labels and estimates is a model's output, which gives the catch fleet by fleet.
  const auto fleets = table.header.find({"fleet"});
  const bool is_model_output =
      table.header.headings[quantities].key == "label" && table.header.has({"estimate"});
  if (is_model_output && fleets && !collector.named.all_in(table.header).contains(*fleets))
    table.split_by(*fleets, Dimension::fleet);

  Names stock_columns = other_than(stock_names(), table.header.headings[quantities]);
  if (flr) stock_columns.emplace_back("cname");
  RowOwners owners(collector, stock_columns);
  const std::size_t year_column = collector.column("year", year_names()).value_or(0);
  const std::vector<int> years =
      table.keep_dated_rows(year_column, {values}, table.is_download ? Undated::keep : Undated::skip_blank);
  table.expect_numbers({values});
  const Vocabulary vocabulary = flr ? Vocabulary::flr : Vocabulary::usual;
  RowSeries row_series(collector, is_stock_smart ? Vocabulary::stock_smart : vocabulary);
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const auto cell = [&](auto column) { return column ? table.cell(row, *column) : std::string_view(); };
    const RowLabel label{table.cell(row, quantities), cell(descriptions), cell(units)};
    Assessment* assessment = owners.owner(row, years[row]);
    if (assessment != nullptr && (!flr || flr->takes(row, label, row_series)))
      row_series.add(*assessment, label, years[row], row, values);
  }
  row_series.check_any_known();
  if (flr) return "FLR data frame";
  return table.is_download ? "Stock SMART long table" : "long table";
}

}  // namespace

Layout stock_smart_long_layout() { return {has_metric, read_long_table}; }
Layout long_layout() { return {has_quantities_and_values, read_long_table}; }

}  // namespace shoal
