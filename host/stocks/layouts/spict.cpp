// SPiCT's input as a table: obsC with timeC, and obsI with timeI. A row's two times may differ in year.
#include "host/stocks/layouts/layouts.hpp"
#include "host/stocks/layouts/value_columns.hpp"

namespace shoal {
namespace {

bool has_spict_times(const Header& header, const Collector& collector) {
  const bool has_catch = header.has({"timec"}) && header.has({"obsc"});
  const bool has_index = header.has({"timei", "timei1"}) && header.has({"obsi", "obsi1"});
  return (has_catch || has_index) && !collector.is_named(header, "year");
}

/// Finds the times of a column, such as timeI2 for obsI2, or else the year column, or else timeC.
std::optional<std::size_t> time_column_of(Collector& collector, const Heading& values) {
  const std::string own = values.whole_key.starts_with("obs") ? "time" + values.whole_key.substr(3) : "";
  Names names{own};
  if (values.whole_key.starts_with("obsi")) names.emplace_back("timei");
  names.insert(names.end(), year_names().begin(), year_names().end());
  names.emplace_back("timec");
  return collector.take(names);
}

void read_timed_column(Collector& collector, RowOwners& owners, const ValueColumn& value, std::size_t times) {
  OpenTable& table = collector.table();
  const Description& description = collector.describe(value.label);
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const std::string_view time = table.cell(row, times);
    if (table.is_blank(table.cell(row, value.column)) || mentions_summary(time)) continue;
    table.check_width(row);
    const auto year = parse_time(time);
    if (!year && !is_number(table.cell(row, value.column))) continue;
    if (!year && is_among(collector.options.missing, time)) continue;
    if (!year) throw table.year_error(row, times);
    Assessment* assessment = Role::is_catch(value.label.role) ? owners.owner(row, *year) : owners.owner(row);
    if (assessment == nullptr || !collector.add_year(*assessment, *year)) continue;
    // Each catch covers the interval that starts at its time, so a year's catches are summed, as are fleets.
    const Coordinate step{Dimension::time, "time",
                          fmt::format("{} {}", time, value.fleet ? value.column : 0)};
    collector.add(collector.series(*assessment, description), *year, row, value.column,
                  collector.part_of(row, &step));
  }
}

std::string read_spict(Collector& collector) {
  OpenTable& table = collector.table();
  RowOwners owners(collector);
  Names time_names;
  for (const ValueColumn& value : role_columns(collector)) {
    const Heading& heading = table.header.headings[value.column];
    const auto times = time_column_of(collector, heading);
    if (!times) {
      throw input_error(R"({}: "{}" has no column of times. Name the years with {}.)", table.header.place(),
                        heading.name, option("--column", "year", placeholder("NAME")));
    }
    time_names.push_back(table.header.headings[*times].name);
    table.expect_numbers({value.column});
    read_timed_column(collector, owners, value, *times);
  }
  collector.sources.back().columns["year"] = joined(time_names, ", ");
  return "SPiCT";
}

}  // namespace

Layout spict_layout() { return {has_spict_times, read_spict}; }

}  // namespace shoal
