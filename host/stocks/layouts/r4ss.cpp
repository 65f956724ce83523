// The tables that the R package r4ss makes of Stock Synthesis's report.
#include <algorithm>

#include "host/stocks/layouts/layouts.hpp"
#include "host/stocks/layouts/row_series.hpp"
#include "host/stocks/layouts/value_columns.hpp"
#include "host/tables/words.hpp"

namespace shoal {
namespace {

/// The columns "dead(B):_1", "dead(B):_2" and so on, for the prefix "deadb".
std::vector<std::size_t> columns_by_fleet(const Header& header, std::string_view prefix) {
  std::vector<std::size_t> columns;
  for (std::size_t column = 0; column < header.headings.size(); ++column) {
    const std::string& key = header.headings[column].whole_key;
    const bool has_number = key.size() > prefix.size() && key.starts_with(prefix);
    if (has_number && std::all_of(key.begin() + prefix.size(), key.end(), is_digit))
      columns.push_back(column);
  }
  return columns;
}

bool has_r4ss_names(const Header& header, const Collector& collector) {
  const bool has_quantity =
      header.has({"bioall", "bioallan", "bioalleq", "biosmry", "spawnbio", "killbio", "deadbio"});
  return has_year_column(header, collector) && (has_quantity || !columns_by_fleet(header, "deadb").empty());
}

std::string read_r4ss(Collector& collector) {
  OpenTable& table = collector.table();
  const Header& header = table.header;
  RowOwners owners(collector);
  const auto season = header.find({"seas"});
  for (const auto column : {header.find({"area"}), season, header.find({"fleet"})}) {
    if (column && !table.taken.contains(*column))
      table.split_by(*column, dimension_of(header.headings[*column]));
  }
  table.areas_add_up = true;

  // In a table of yield per recruit, Bio_all is an equilibrium biomass, and not that year's actual biomass.
  const bool is_per_recruit = header.has({"ypr"}) && !header.has({"bioallan"});
  std::vector<ValueColumn> values =
      role_columns(collector, [&](int role) { return is_per_recruit && role == Role::total; });
  for (ValueColumn& value : values) {
    // A year's biomass is that at the start of its first season.
    if (value.label.role == Role::total && season)
      value.takes_row = [&](std::size_t row) {
        return parse_number(table.cell(row, *season), Decimal::point) == 1;
      };
  }
  const auto dead = columns_by_fleet(header, "deadb");
  const auto retained = columns_by_fleet(header, "retainb");
  const bool has_catch =
      collector.sources.back().columns.contains("catch") || collector.named.overrides(Role::catches);
  if (!has_catch && !(dead.empty() && retained.empty())) {
    const auto fleets = dead.empty() ? fleet_columns(collector, Role::landings, retained)
                                     : fleet_columns(collector, Role::catches, dead);
    values.insert(values.end(), fleets.begin(), fleets.end());
  }
  read_value_columns(collector, owners, values);
  return "r4ss";
}

/// In `derived_quants`, a label is a quantity and its year: SSB_1990.
std::optional<std::pair<std::string_view, int>> quantity_and_year(std::string_view label) {
  const std::size_t bar = label.rfind('_');
  const int year = bar == std::string_view::npos ? 0 : parse_year(label.substr(bar + 1)).value_or(0);
  return is_calendar_year(year) ? std::optional(std::pair(label.substr(0, bar), year)) : std::nullopt;
}

bool has_derived_quantities(const Header& header, const Collector& /*collector*/) {
  const auto labels = header.find({"label"});
  if (!labels || !header.has({"value"})) return false;
  const std::vector<std::string_view> cells = header.sample(*labels);
  return header.has({"stddev"}) || std::any_of(cells.begin(), cells.end(),
                                               [](auto cell) { return quantity_and_year(cell).has_value(); });
}

std::string read_derived_quantities(Collector& collector) {
  OpenTable& table = collector.table();
  const std::size_t label_column = collector.take({"label"}).value_or(0);
  const std::size_t value_column = collector.take({"value"}).value_or(0);
  table.expect_numbers({value_column});
  RowOwners owners(collector);
  RowSeries row_series(collector);
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const auto dated = quantity_and_year(table.cell(row, label_column));
    if (!dated) {
      table.record(row, RowUse::no_year);
      continue;
    }
    const auto [quantity, year] = *dated;
    // The control file decides what F_1990 is: an exploitation rate, an F, or either over its target.
    if (quantity == "F" && !collector.named.has(Role::mortality) &&
        !collector.named.has(Role::exploitation)) {
      table.leave_unused("F");
      table.record(row, RowUse::unknown_quantity);
    } else if (Assessment* assessment = owners.owner(row)) {
      row_series.add(*assessment, {.name = quantity}, year, row, value_column);
    }
  }
  row_series.check_any_known();
  table.warn("the table does not say which years are a forecast; " + option("--to") +
             " ends the series before them");
  return "r4ss derived quantities";
}

}  // namespace

Layout r4ss_layout() { return {has_r4ss_names, read_r4ss}; }
Layout r4ss_derived_layout() { return {has_derived_quantities, read_derived_quantities}; }

}  // namespace shoal
