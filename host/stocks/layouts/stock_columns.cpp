// --stock-columns: each column is a stock, or with --name a fleet of one stock.
#include "host/stocks/layouts/layouts.hpp"
#include "host/stocks/layouts/own_years.hpp"
#include "host/stocks/layouts/value_columns.hpp"
#include "host/tables/words.hpp"

namespace shoal {
namespace {

/// "Cod (t)" is the stock "Cod", but "Cod (North Sea)" keeps its brackets.
std::string stock_in_heading(const Heading& heading) {
  const bool has_mass = !heading.remark.empty() && tonnes_per(heading.remark);
  return has_mass ? std::string(trim(heading.name.substr(0, heading.name.size() - heading.remark.size())))
                  : heading.name;
}

/// One number is enough, so that a fleet with many bad cells is an error and is not ignored as notes.
bool has_a_number(const SheetTable& table, std::size_t column) {
  for (std::size_t row = 0; row < table.rows(); ++row) {
    if (is_number(table.cell(row, column))) return true;
  }
  return false;
}

/// The numeric columns that have no other use. Totals are left out, unless there is nothing else.
std::vector<std::size_t> free_columns(const OpenTable& table, bool are_summed) {
  std::vector<std::size_t> columns;
  std::vector<std::size_t> totals;
  for (std::size_t column = 0; column < table.header.headings.size(); ++column) {
    const Heading& heading = table.header.headings[column];
    if (table.taken.contains(column) || heading.name.empty() || !has_a_number(table, column)) continue;
    const bool numbers_rows =
        is_listed(heading.key, "x 1 id no row index unnamed0") && table.counts_rows(column);
    const bool has_years = beside_year_word(heading) && table.header.holds_years(column);
    if (divides_rows(heading) || numbers_rows || has_years) continue;
    (is_dropped_as_total(stock_in_heading(heading), are_summed) ? totals : columns).push_back(column);
  }
  if (columns.empty()) return totals;
  for (const std::size_t column : totals)
    table.warn(
        fmt::format("\"{}\" sums up the other columns, and is not used", table.header.headings[column].name));
  return columns;
}

std::vector<ValueColumn> as_stocks(Collector& collector, int role, const std::vector<std::size_t>& columns) {
  std::vector<ValueColumn> stocks = fleet_columns(collector, role, columns);
  for (ValueColumn& value : stocks) {
    value.stock = stock_in_heading(collector.table().header.headings[value.column]);
    value.label.kind = implied_kind(role, Heading());
    value.fleet.reset();
    if (Role::is_rate(role)) value.label.unit = collector.table().header.headings[value.column].unit;
    if (Role::is_rate(role)) value.unit_column.reset();
  }
  collector.sources.back().columns[role_names()[role]] = "a column for each stock";
  return stocks;
}

std::vector<ValueColumn> as_one_stock(Collector& collector, int role) {
  OpenTable& table = collector.table();
  const auto is_rival = [&](int other) { return Role::are_rivals(role, other); };
  std::vector<ValueColumn> values = role_columns(collector, is_rival);
  std::vector<std::size_t> columns = free_columns(table, Role::is_catch(role));
  std::erase_if(columns, [&](std::size_t column) {
    return !collector.selection.keeps({stock_in_heading(table.header.headings[column])});
  });
  if (columns.empty()) return values;
  const std::string& first = table.header.headings[columns.front()].name;
  if (columns.size() > 1 && !Role::is_catch(role)) {
    throw input_error(
        "{}: {} makes {} columns of {} one stock, but only catches add up. Choose one, as in {}.",
        table.header.place(), option("--name"), columns.size(), role_names()[role], option("--stock", first));
  }
  for (ValueColumn& fleet : fleet_columns(collector, role, columns)) {
    fleet.label.kind = implied_kind(role, Heading());
    values.push_back(std::move(fleet));
  }
  if (columns.size() > 1)
    table.warn(
        fmt::format("the catch is the sum of {}", collector.sources.back().columns[role_names()[role]]));
  return values;
}

bool has_a_column_for_each_stock(const Header& header, const Collector& collector) {
  if (!collector.stock_columns || header.names().size() < 2 || header.has_years_across()) return false;
  // A --stock-columns shared by several files does not apply to a file whose columns have roles already.
  if (collector.shares_stock_columns && has_role_column(header, collector)) return false;
  return has_year_column(header, collector);
}

std::string read_stock_columns(Collector& collector) {
  const int role = collector.stock_columns.value_or(Role::catches);
  collector.table().has_stock_columns = true;
  collector.column("year", year_names());
  RowOwners owners(collector);
  const bool is_one_stock = !collector.options.name.empty();
  read_value_columns(collector, owners,
                     is_one_stock ? as_one_stock(collector, role)
                                  : as_stocks(collector, role, free_columns(collector.table(), false)));
  return is_one_stock ? "a column for each fleet" : "a column for each stock";
}

}  // namespace

Layout stock_columns_layout() { return {has_a_column_for_each_stock, read_stock_columns}; }

}  // namespace shoal
