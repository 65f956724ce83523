// The Living Planet Database. Each row is one population's abundance, with the years across, or else
// one year of it. Populations of one species are never added up, since each has its own unit and method.
#include "host/stocks/layouts/layouts.hpp"
#include "host/stocks/layouts/row_owners.hpp"

namespace shoal {
namespace {

Names population_value_names() { return {"popvalue", "value"}; }

bool has_populations(const Header& header, const Collector& collector) {
  const bool has_names =
      header.has({"binomial"}) || (header.has({"id"}) && header.has({"genus"}) && header.has({"units"}));
  if (!has_names || Role::is_catch(collector.stock_columns.value_or(Role::index))) return false;
  const bool is_long = header.has({"id"}) && header.has(year_names()) && header.has(population_value_names());
  return header.year_columns().size() > 1 || (is_long && collector.options.columns.empty());
}

std::string read_populations(Collector& collector) {
  OpenTable& table = collector.table();
  table.is_download = true;
  table.has_stock_columns = true;
  const auto id = collector.take({"id", "popid", "populationid"});
  const auto binomial = collector.take({"binomial"});
  const auto genus = collector.take({"genus"});
  const auto species = collector.take({"species"});
  const auto units = collector.take({"units", "unit"});
  RowOwners owners(collector, {});
  std::vector<YearColumn> years = table.header.year_columns();
  const bool is_long = years.size() < 2;
  if (is_long) years = {{collector.take(population_value_names()).value_or(0), no_year}};
  std::vector<std::size_t> columns;
  columns.reserve(years.size());
  for (const YearColumn& each : years) columns.push_back(each.column);
  table.taken.insert(columns.begin(), columns.end());
  table.keep_rows(RowUse::note, [&](std::size_t row) { return !table.is_lone_cell(row); });
  std::vector<int> row_years;
  if (is_long) row_years = table.keep_dated_rows(collector.column("year", year_names()).value_or(0), columns);
  table.expect_numbers(columns);

  // Even a value in tonnes may be a survey's estimate or a part of the stock, so it is taken as an index.
  const int role = collector.stock_columns.value_or(Role::index);
  Label label{.role = role, .kind = implied_kind(role, Heading()), .name = "abundance"};
  collector.sources.back().columns[role_names()[role]] = "a row for each population";
  for (std::size_t row = 0; row < table.rows(); ++row) {
    table.check_width(row);
    std::string name =
        binomial ? table.text(row, binomial) : table.text(row, genus) + ' ' + table.text(row, species);
    std::replace(name.begin(), name.end(), '_', ' ');
    const std::string number = table.text(row, id);
    if (!table.stock_column)
      owners.name_stock(
          clean_text(name + ' ' + (number.empty() ? fmt::format("line {}", table.line(row)) : number)));
    Assessment* assessment = owners.owner(row);
    if (assessment == nullptr) continue;
    label.unit = table.text(row, units);
    Series& series = collector.series(*assessment, collector.describe(label));
    if (is_long) years.front().year = row_years[row];
    for (const auto& [column, year] : years) {
      if (!table.is_blank(table.cell(row, column)) && collector.add_year(*assessment, year, row))
        collector.add(series, year, row, column, Parts::undivided);
    }
  }
  return "Living Planet";
}

}  // namespace

Layout living_planet_layout() { return {has_populations, read_populations}; }

}  // namespace shoal
