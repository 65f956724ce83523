// A column for each year, and a row for each quantity (DLMtool, VPA summaries) or for each stock.
#include <algorithm>

#include "host/stocks/layouts/layouts.hpp"
#include "host/stocks/layouts/remedies.hpp"
#include "host/stocks/layouts/row_series.hpp"
#include "host/stocks/layouts/value_columns.hpp"
#include "host/stocks/layouts/year_blocks.hpp"

namespace shoal {
namespace {

/// The columns that are not years and have no use yet.
std::vector<std::size_t> label_columns(const OpenTable& table) {
  std::vector<std::size_t> columns;
  for (std::size_t column = 0; column < table.header.headings.size(); ++column) {
    if (!table.taken.contains(column)) columns.push_back(column);
  }
  return columns;
}

/// The column with the most names of known quantities, if any column has one.
std::optional<std::size_t> quantity_column(Collector& collector, const std::vector<std::size_t>& columns) {
  const OpenTable& table = collector.table();
  std::optional<std::size_t> best;
  std::size_t most = 0;
  for (const std::size_t column : columns) {
    std::set<std::string_view> cells;
    for (std::size_t row = 0; row < table.rows(); ++row) cells.insert(table.cell(row, column));
    const std::vector<Heading> names(cells.begin(), cells.end());
    if (is_letter_sequence(names)) continue;
    const std::size_t known = std::count_if(names.begin(), names.end(), [&](const Heading& name) {
      return collector.named.role_of_row(name) || known_name(name);
    });
    if (known > most) std::tie(best, most) = std::tuple(column, known);
  }
  return best;
}

InputError no_quantity(const OpenTable& table, const std::vector<std::size_t>& labels) {
  constexpr std::size_t most_rows = 200;
  Names names;
  for (std::size_t row = 0; !labels.empty() && row < std::min(table.rows(), most_rows); ++row) {
    if (!table.text(row, labels.front()).empty()) names.push_back(table.text(row, labels.front()));
  }
  const std::optional<int> role = role_from_context(table);
  const std::string as_stocks =
      fmt::format("If each row is a stock, say of what, as in {}.", stock_columns_remedies(role));
  const std::string start =
      table.header.place() + ": the years run across, but no row was recognised as biomass or catch.";
  if (names.empty()) return input_error("{} {}", start, as_stocks);
  const std::string naming = naming_remedies(names, {role.value_or(Role::catches)}).front();
  if (std::any_of(names.begin(), names.end(), [](auto& name) { return likely_role(name).has_value(); }))
    return input_error("{} Say what a row holds, as in {}.", start, naming);
  return input_error("{} {} Or say what one row holds, as in {}.", start, as_stocks, naming);
}

YearBlocks take_year_blocks(OpenTable& table, std::size_t label_column) {
  YearBlocks blocks(table.header, label_column);
  const std::vector<std::size_t> columns = blocks.columns();
  table.taken.insert(columns.begin(), columns.end());
  table.keep_rows(RowUse::heading, [&](std::size_t row) { return !blocks.is_header(table.line(row)); });
  table.expect_numbers(columns);
  return blocks;
}

void read_rows_of_quantities(Collector& collector, std::size_t quantities, std::optional<std::size_t> units) {
  OpenTable& table = collector.table();
  table.taken.insert(quantities);
  RowOwners owners(collector, other_than(stock_names(), table.header.headings[quantities]));
  const YearBlocks blocks = take_year_blocks(table, quantities);
  RowSeries row_series(collector);
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const std::vector<YearColumn>& years = blocks.years_at(table.line(row));
    const YearBlocks::Metadata& metadata = blocks.metadata_at(table.line(row));
    // DLMtool puts single values, such as M, under the first year.
    const auto is_blank = [&](const YearColumn& each) {
      return table.is_blank(table.cell(row, each.column));
    };
    if (years.size() > 1 && std::all_of(years.begin() + 1, years.end(), is_blank)) {
      table.record(row, is_blank(years.front()) ? RowUse::note : RowUse::single_value);
      continue;
    }

    RowLabel label{.name = table.cell(row, quantities), .unit = units ? table.cell(row, *units) : ""};
    const Heading name(label.name);
    const auto known = known_name(name);
    if (known) table.check_width(row);
    const bool lacks_unit = label.unit.empty() && name.unit.empty();
    if (known && Role::is_catch(known->role) && lacks_unit) label.unit = metadata.catch_unit;
    if (!table.stock_column && collector.options.name.empty()) owners.name_stock(metadata.name);
    Assessment* assessment = owners.owner(row);
    if (assessment == nullptr) continue;
    for (const auto& [column, year] : years) row_series.add(*assessment, label, year, row, column);
  }
  row_series.check_any_known();
}

/// Drops the rows that have no number, and the totals of the others.
void keep_rows_of_stocks(OpenTable& table, const YearBlocks& blocks, std::optional<std::size_t> names,
                         bool are_summed) {
  const bool has_others = table.rows() > 1;
  table.keep_rows(RowUse::note, [&](std::size_t row) {
    const std::vector<YearColumn>& years = blocks.years_at(table.line(row));
    const auto has_number = [&](const YearColumn& each) { return is_number(table.cell(row, each.column)); };
    if (std::none_of(years.begin(), years.end(), has_number)) return false;
    table.check_width(row);
    const std::string name = table.text(row, names);
    const bool is_total = has_others && is_dropped_as_total(name, are_summed);
    if (is_total) table.record(row, RowUse::total);
    if (is_total)
      table.warn(
          fmt::format("{}: \"{}\" sums up the other rows, and is not used", table.line_name(row), name));
    return !is_total;
  });
}

/// With --name, the rows are the fleets of one stock.
void read_rows_of_stocks(Collector& collector, int role, const std::vector<std::size_t>& labels,
                         std::optional<std::size_t> units) {
  OpenTable& table = collector.table();
  table.has_stock_columns = true;
  const bool is_one_stock = !collector.options.name.empty();
  RowOwners owners(collector, is_one_stock ? Names() : stock_names());
  const std::optional<std::size_t> names =
      table.stock_column || labels.empty() ? table.stock_column : labels.front();
  if (names) table.taken.insert(*names);
  if (names && is_one_stock && Role::is_catch(role))
    table.split_by(*names, dimension_of(table.header.headings[*names]));
  const YearBlocks blocks = take_year_blocks(table, names.value_or(0));
  keep_rows_of_stocks(table, blocks, names, is_one_stock && Role::is_catch(role));

  Label label{
      .role = role, .kind = implied_kind(role, Heading()), .name = role_names()[role], .is_named = true};
  collector.sources.back().columns[label.name] =
      is_one_stock ? "the sum of the rows" : "a row for each stock";
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const std::string name = table.text(row, names);
    if (is_one_stock && !collector.selection.keeps({name})) {
      table.record(row, RowUse::deselected);
      continue;
    }
    if (!is_one_stock && !table.stock_column && !name.empty()) owners.name_stock(name);
    Assessment* assessment = owners.owner(row);
    if (assessment == nullptr) continue;
    // The top left cell may give the unit of the whole table, as in "Landings (t)".
    label.unit = units ? table.text(row, units) : table.header.headings.front().unit;
    Series& series = collector.series(*assessment, collector.describe(label));
    for (const auto& [column, year] : blocks.years_at(table.line(row))) {
      if (collector.add_year(*assessment, year, row))
        collector.add(series, year, row, column, collector.part_of(row));
    }
  }
}

bool has_years_across(const Header& header, const Collector& /*collector*/) {
  return header.has_years_across();
}

std::string read_years_across(Collector& collector) {
  OpenTable& table = collector.table();
  for (const YearColumn& each : table.header.year_columns()) table.taken.insert(each.column);
  collector.sources.back().columns["year"] = "the names of the columns";
  const auto units = shared_unit_column(collector);
  if (units) table.taken.insert(*units);
  const std::vector<std::size_t> labels = label_columns(table);
  const auto quantities = quantity_column(collector, labels);
  // A --stock-columns shared by several files does not apply to a file whose rows have roles already.
  const bool is_exempt = quantities && collector.shares_stock_columns;
  if (collector.stock_columns && !is_exempt) {
    read_rows_of_stocks(collector, *collector.stock_columns, labels, units);
  } else if (quantities) {
    read_rows_of_quantities(collector, *quantities, units);
  } else {
    throw no_quantity(table, labels);
  }
  return "years across";
}

}  // namespace

Layout years_across_layout() { return {has_years_across, read_years_across}; }

}  // namespace shoal
