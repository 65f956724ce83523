// SPiCT's input as a table: obsC with timeC, and obsI with timeI. A row's two times may differ in year.
// dtc is the length in years of the interval that each catch covers.
#include <cmath>

#include "host/stocks/layouts/layouts.hpp"
#include "host/stocks/layouts/value_columns.hpp"
#include "shoal/model.hpp"

namespace shoal {
namespace {

bool has_spict_times(const Header& header, const Collector& collector) {
  const bool has_catch = header.has({"timec"}) && header.has({"obsc"});
  const bool has_index = header.has({"timei", "timei1"}) && header.has({"obsi", "obsi1"});
  const bool has_intervals =
      header.has({"dtc"}) && header.has(year_names()) && has_role_column(header, collector);
  return (has_catch || has_index || has_intervals) && !collector.is_named(header, "year");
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

/// The intervals that the catches cover.
class CatchIntervals {
 public:
  explicit CatchIntervals(Collector& collector)
      : table_(collector.table()), column_(collector.take({"dtc"})) {
    // SPiCT lets one value stand for every catch.
    if (column_ && table_.header.sample(*column_).size() == 1 && table_.rows() > 0)
      usual_ = table_.number(0, *column_);
  }

  /// The share of the row's catch that falls in each year. A catch of up to a year belongs to the year in
  /// which it starts, and a longer one is spread evenly.
  std::vector<std::pair<int, double>> shares(std::size_t row, std::size_t times, int year,
                                             const Assessment& owner) {
    const double given = column_ ? table_.number(row, *column_) : missing;
    const double length = present(given) ? given : usual_;
    if (!present(length)) return {{year, 1}};
    if (!(length > 0 && length <= most_years && year + length < limits::last_year))
      throw table_.error(row, column_.value_or(0),
                         fmt::format("is not a length of time from 0 to {} years. Correct it.", most_years));
    if (length <= 1 + slack) {
      covered_[{&owner, year}] += length;
      return {{year, 1}};
    }
    spread_.insert(year);
    const double time = parse_number(table_.cell(row, times), Decimal::point).value_or(year);
    const double start = std::clamp<double>(time, year, year + 1);
    std::vector<std::pair<int, double>> shares;
    for (int each = year; each + slack < start + length; ++each) {
      const double overlap = std::fmin(each + 1, start + length) - std::fmax(each, start);
      covered_[{&owner, each}] += overlap;
      shares.emplace_back(each, overlap / length);
    }
    return shares;
  }

  void warn() const {
    std::set<int> partial;
    for (const auto& [key, length] : covered_) {
      if (std::abs(length - 1) > slack) partial.insert(key.second);
    }
    const auto list = [](const std::set<int>& years) {
      Names names;
      for (const int year : years) names.push_back(std::to_string(year));
      return listing(names);
    };
    if (!spread_.empty()) {
      table_.warn(
          fmt::format("by dtc, the catches that start in {} cover more than a year, and each was spread "
                      "evenly over its interval",
                      list(spread_)));
    }
    if (!partial.empty()) {
      table_.warn(
          fmt::format("by dtc, the intervals of the catch in {} do not add up to one year; {} and {} leave "
                      "out a year at either end",
                      list(partial), option("--from"), option("--to")));
    }
  }

 private:
  static constexpr double most_years = 100;
  static constexpr double slack = 0.02;  ///< for twelfths of a year that were rounded

  OpenTable& table_;
  std::optional<std::size_t> column_;
  double usual_ = missing;
  std::map<std::pair<const Assessment*, int>, double> covered_;
  std::set<int> spread_;
};

/// The year of the row's value, or std::nullopt if the row is a note or has nothing in these columns.
std::optional<int> year_of_value(Collector& collector, std::size_t row, std::size_t column,
                                 std::size_t times) {
  OpenTable& table = collector.table();
  const std::string_view time = table.cell(row, times);
  const auto year = mentions_summary(time) ? std::nullopt : parse_time(time);
  if (year) table.check_width(row);
  if (year || table.is_blank(table.cell(row, column))) return year;
  if (!mentions_summary(time) && is_number(table.cell(row, column)) &&
      !is_among(collector.options.missing, time))
    throw table.year_error(row, times);
  table.record(row, RowUse::note);
  return std::nullopt;
}

void read_timed_column(Collector& collector, RowOwners& owners, const ValueColumn& value, std::size_t times) {
  OpenTable& table = collector.table();
  const Description& description = collector.describe(value.label);
  const bool is_catch = Role::is_catch(value.label.role);
  std::optional<CatchIntervals> intervals;
  if (is_catch) intervals.emplace(collector);
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const auto year = year_of_value(collector, row, value.column, times);
    const bool is_blank = table.is_blank(table.cell(row, value.column));
    if (!year || (is_blank && !is_catch)) continue;
    Assessment* assessment = is_catch && !is_blank ? owners.owner(row, *year) : owners.owner(row);
    // A catch that starts before --from may still reach into the years that are kept.
    if (assessment == nullptr && *year < collector.options.from_year.value_or(0))
      assessment = owners.owner(row);
    if (assessment == nullptr) continue;
    // Each catch covers the interval that starts at its time, so a year's catches are summed, as are fleets.
    const Coordinate step{.dimension = Dimension::time,
                          .column = "time",
                          .value = table.text(row, times),
                          .position = value.fleet ? value.column + 1 : 0,
                          .is_date = true};
    std::vector<std::pair<int, double>> shares{{*year, 1}};
    if (intervals && !is_blank) shares = intervals->shares(row, times, *year, *assessment);
    for (const auto& [each, share] : shares) {
      if (is_blank || collector.add_year(*assessment, each, row))
        collector.add(collector.series(*assessment, description), each, row, value.column,
                      collector.part_of(row, &step), share);
    }
  }
  if (intervals) intervals->warn();
}

/// ASPIC's first series often has a catch but no index. The next index is then the first.
void pass_over_empty_index(Collector& collector, ValueColumn& index) {
  OpenTable& table = collector.table();
  const auto is_empty = [&](std::size_t column) {
    for (std::size_t row = 0; row < table.rows(); ++row) {
      if (!table.is_blank(table.cell(row, column))) return false;
    }
    return true;
  };
  for (std::size_t column = index.column; column < table.header.headings.size(); ++column) {
    const Heading& heading = table.header.headings[column];
    if ((column > index.column && !heading.whole_key.starts_with("obsi")) || is_empty(column)) continue;
    index.column = column;
    index.label.name = collector.sources.back().columns["index"] = heading.name;
    table.taken.insert(column);
    return;
  }
}

std::string read_spict(Collector& collector) {
  OpenTable& table = collector.table();
  // Each series of an ASPIC file may have a catch of its own.
  if (const auto fleets = table.header.find({"fleet"});
      fleets && table.header.sheet().format.starts_with("ASPIC"))
    table.split_by(*fleets, Dimension::fleet);
  RowOwners owners(collector);
  Names time_names;
  for (ValueColumn& value : role_columns(collector)) {
    if (value.label.role == Role::index && !value.label.is_named) pass_over_empty_index(collector, value);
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
