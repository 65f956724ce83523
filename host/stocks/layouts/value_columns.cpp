#include "host/stocks/layouts/value_columns.hpp"

#include <algorithm>
#include <span>

#include "host/stocks/layouts/layouts.hpp"
#include "host/stocks/layouts/own_years.hpp"

namespace shoal {
namespace {

/// RAM Legacy's view of 2010 is the one layout in which a bare "total" is total biomass.
bool calls_biomass_total(const Header& header) {
  return header.has({"tsyear", "assessid", "catchlandings"}) && header.has({"total"});
}

/// The names in the header that are known to have this role, the likeliest first.
Names known_in(const Header& header, int role, const std::function<bool(std::size_t)>& is_plausible) {
  const bool letters_are_fleets = is_letter_sequence(header.headings);
  std::multimap<int, std::string> by_rank;
  for (std::size_t column = 0; column < header.headings.size(); ++column) {
    const Heading& heading = header.headings[column];
    const auto known = known_name(heading);
    if (!known || known->role != role || (letters_are_fleets && heading.key.size() == 1)) continue;
    if (is_plausible && !is_plausible(column)) continue;
    // The usual name is preferred to the heading, so that find_one() detects two columns that share it.
    const std::string& usual = usual_names(role)[known->rank];
    by_rank.emplace(known->rank, usual == heading.key || usual == heading.whole_key ? usual : heading.name);
  }
  Names names;
  for (const auto& entry : by_rank) names.push_back(entry.second);
  if (role == Role::total && calls_biomass_total(header)) names.emplace_back("total");
  return names;
}

std::optional<std::size_t> column_by_name(Collector& collector, int role) {
  const OpenTable& table = collector.table();
  const auto is_plausible = [&](std::size_t column) {
    const std::string& key = table.header.headings[column].key;
    // pandas calls its row numbers "index", and "land" is also a country.
    if (key == "index") return !table.counts_rows(column);
    return !table.splits.contains(column) && (!is_listed(key, "land hr") || table.holds_numbers(column));
  };
  return collector.column(role_names()[role], known_in(table.header, role, is_plausible));
}

Names names_of_unit_columns(int role) {
  if (role == Role::total) return {"totalbiomassunits", "tbiomassunits", "biomassunits", "biomassunit"};
  if (role == Role::spawning) return {"stocksizeunits", "ssbunits", "biomassunits", "biomassunit"};
  if (Role::is_catch(role)) return {"catchesladingsunits", "catcheslandingsunits", "catchunits", "catchunit"};
  return role == Role::mortality ? Names{"fishingpressureunits"} : Names();
}

/// R makes repeated column names unique by numbering them, as in unit, unit.1 and unit.2.
bool is_called_unit(const Heading& heading) {
  return is_listed(heading.key, "unit units unit1 units1 unit2 units2");
}

/// If there are several, each gives the unit of the column before it.
bool has_several_unit_columns(const Header& header) {
  return std::count_if(header.headings.begin(), header.headings.end(), is_called_unit) > 1;
}

std::optional<std::size_t> unit_column_of(Collector& collector, const ValueColumn& value,
                                          std::optional<std::size_t> shared_units) {
  const Header& header = collector.table().header;
  const int role = value.label.role;
  const std::string& key = header.headings[value.column].key;
  if (const auto own = collector.take({key + "unit", key + "units", "unit" + key, "units" + key})) return own;
  if (const auto of_role = collector.take(names_of_unit_columns(role))) return of_role;
  const std::size_t next = value.column + 1;
  if (has_several_unit_columns(header) && next < header.headings.size() &&
      is_called_unit(header.headings[next]))
    return next;
  if (Role::is_rate(role) || role == Role::index) return std::nullopt;
  // In ICES's summary table, "units" are those of the catch.
  if (header.has({"stocksizedescription"}))
    return Role::is_catch(role) ? collector.take({"units"}) : std::nullopt;
  return value.label.has_unit_in_name ? std::nullopt : shared_units;
}

/// ICES says in further columns what the stock size and the fishing pressure are.
std::optional<std::size_t> description_column_of(Collector& collector, int role) {
  if (role == Role::spawning) return collector.take({"stocksizedescription"});
  return role == Role::mortality ? collector.take({"fishingpressuredescription"}) : std::nullopt;
}

/// Finds the series for each cell of one column. Most rows have the stock and the label of the row before.
class ColumnCursor {
 public:
  ColumnCursor(Collector& collector, const ValueColumn& value) : collector_(collector), value_(value) {}

  void read(Assessment& assessment, std::size_t row, int year) {
    OpenTable& table = collector_.table();
    if (table.is_blank(table.cell(row, value_.column)) &&
        !collector_.is_summed(value_.label, value_.fleet.has_value()))
      return;
    if (value_.takes_row && !value_.takes_row(row)) return table.record(row, RowUse::later_season);
    const auto cell = [&](auto column) { return column ? table.cell(row, *column) : std::string_view(); };
    const std::pair cells(cell(value_.description_column), cell(value_.unit_column));
    if (description_ == nullptr || cells != last_cells_) {
      Label label = value_.label;
      label.description = table.text(row, value_.description_column);
      label.set_unit(table.text(row, value_.unit_column));
      description_ = &collector_.describe(label);
      last_cells_ = cells;
      assessment_ = nullptr;
    }
    if (std::exchange(assessment_, &assessment) != &assessment)
      series_ = &collector_.series(assessment, *description_);
    const Coordinate* fleet = value_.fleet ? &*value_.fleet : nullptr;
    collector_.add(*series_, year, row, value_.column, collector_.part_of(row, fleet));
  }

 private:
  Collector& collector_;
  const ValueColumn& value_;
  std::pair<std::string_view, std::string_view> last_cells_;
  const Description* description_ = nullptr;
  const Assessment* assessment_ = nullptr;
  Series* series_ = nullptr;
};

void read_stock_of_columns(Collector& collector, RowOwners& owners, std::span<const ValueColumn> columns,
                           const std::vector<int>& years) {
  std::vector<ColumnCursor> cursors;
  for (const ValueColumn& value : columns) cursors.emplace_back(collector, value);
  for (std::size_t row = 0; row < years.size(); ++row) {
    Assessment* assessment = years[row] == no_data ? nullptr : owners.owner(row, years[row]);
    if (assessment == nullptr) continue;
    for (ColumnCursor& cursor : cursors) cursor.read(*assessment, row, years[row]);
  }
}

}  // namespace

bool has_role_column(const Header& header, const Collector& collector) {
  for (int role = 0; role < Role::count; ++role) {
    if (collector.named.is_in(header, role_names()[role])) return true;
    // A series without fishing is of no use alone, but another file may hold the rest of its stock.
    if (Role::is_unfished(role) && !collector.has_several_files) continue;
    if (!collector.named.overrides(role) && !known_in(header, role, {}).empty()) return true;
  }
  return false;
}

std::vector<ValueColumn> fleet_columns(Collector& collector, int role,
                                       const std::vector<std::size_t>& columns) {
  OpenTable& table = collector.table();
  const auto shared_units = shared_unit_column(collector);
  std::vector<ValueColumn> fleets;
  Names names;
  for (const std::size_t column : columns) {
    const Heading& heading = table.header.headings[column];
    // Giving the fleets one name joins them into one series. Brackets that hold no mass or count are part of
    // a fleet's name.
    Label label{.role = role, .name = role_names()[role], .is_named = true};
    const UnitKind unit = kind_of_unit(heading.unit);
    if (unit == UnitKind::mass || unit == UnitKind::count) label.set_unit(heading.unit);
    fleets.push_back({.column = column,
                      .label = label,
                      .fleet = Coordinate{.dimension = Dimension::fleet,
                                          .column = "column",
                                          .value = heading.name,
                                          .position = column + 1},
                      .unit_column = label.unit.empty() ? shared_units : std::nullopt});
    table.taken.insert(column);
    names.push_back(heading.name);
  }
  constexpr std::size_t most_named = 30;
  collector.sources.back().columns[role_names()[role]] =
      names.size() <= most_named ? joined(names, " + ") : counted(names.size(), "column");
  return fleets;
}

std::optional<std::size_t> shared_unit_column(Collector& collector) {
  const OpenTable& table = collector.table();
  const auto column = table.header.find(unit_names());
  if (!column || table.taken.contains(*column) || has_several_unit_columns(table.header)) return std::nullopt;
  // A "unit" can also be an area of management.
  std::set<std::string_view> tried;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const std::string_view cell = table.cell(row, *column);
    if (!tried.insert(cell).second) continue;
    const UnitKind kind = kind_of_unit(cell);
    if (kind == UnitKind::mass || kind == UnitKind::count || kind == UnitKind::density) return column;
  }
  return std::nullopt;
}

std::vector<ValueColumn> role_columns(Collector& collector, const std::function<bool(int)>& is_skipped) {
  const Header& header = collector.table().header;
  const auto shared_units = shared_unit_column(collector);
  std::vector<ValueColumn> values;
  for (int role = 0; role < Role::count; ++role) {
    const std::string& name = role_names()[role];
    const bool is_named = collector.is_named(header, name);
    // An index is used only if there is no column of biomass.
    const bool is_spare_index = role == Role::index && !values.empty();
    if (!is_named && (collector.named.overrides(role) || is_spare_index || (is_skipped && is_skipped(role))))
      continue;
    if (is_named && collector.named.columns(header, name).size() > 1) {
      auto fleets = fleet_columns(collector, role, collector.named.columns(header, name));
      for (ValueColumn& fleet : fleets) {
        if (fleet.fleet) fleet.fleet->is_requested = true;
      }
      values.insert(values.end(), fleets.begin(), fleets.end());
    } else if (const auto column = column_by_name(collector, role)) {
      values.push_back({.column = *column, .label = label_of(role, header.headings[*column], is_named)});
      values.back().description_column = description_column_of(collector, role);
      values.back().unit_column = unit_column_of(collector, values.back(), shared_units);
    }
  }
  // If an index is the only series, the shared column of units must refer to it.
  if (values.size() == 1 && values[0].label.role == Role::index && !values[0].unit_column)
    values[0].unit_column = shared_units;
  return values;
}

void read_value_columns(Collector& collector, RowOwners& owners, const std::vector<ValueColumn>& columns) {
  OpenTable& table = collector.table();
  std::vector<std::size_t> numeric = owners.covariate_columns();
  for (const ValueColumn& value : columns) numeric.push_back(value.column);
  if (numeric.empty()) throw unknown_layout(table, collector);
  const auto year_column = collector.column("year", year_names());
  if (!year_column)
    throw input_error("{}: {} leaves no column for the year. Name one.", table.header.place(),
                      option("--column"));
  const std::vector<DatedColumns> groups = group_by_years(collector, *year_column, numeric);
  const std::vector<std::vector<int>> years = table.keep_dated_rows(groups, table.undated());
  table.expect_numbers(numeric);

  // keep_dated_rows() has now copied any row of units into the headings.
  std::vector<ValueColumn> labelled = columns;
  for (ValueColumn& value : labelled) {
    const std::string& unit = table.header.headings[value.column].unit;
    const bool is_from_its_row = table.header.headings[value.column].remark.empty();
    if (value.label.unit.empty() && is_from_its_row) value.label.set_unit(unit);
  }
  for (std::size_t i = 0; i < groups.size(); ++i) {
    if (groups.size() > 1) owners.date_by(groups[i]);
    const std::set<std::size_t> own(groups[i].values.begin(), groups[i].values.end());
    std::vector<ValueColumn> group;
    std::copy_if(labelled.begin(), labelled.end(), std::back_inserter(group),
                 [&](const ValueColumn& value) { return own.contains(value.column); });
    if (labelled.empty() || labelled.front().stock.empty()) {
      read_stock_of_columns(collector, owners, group, years[i]);
      continue;
    }
    for (const ValueColumn& value : group) {
      owners.name_stock(value.stock);
      read_stock_of_columns(collector, owners, {&value, 1}, years[i]);
    }
  }
}

}  // namespace shoal
