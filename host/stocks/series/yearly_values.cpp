// Reduces the readings of one series to one value for each year.
#include <algorithm>
#include <tuple>

#include "host/stocks/series/build_dataset.hpp"
#include "host/stocks/series/part_sums.hpp"
#include "kernels/series/moments.hpp"

namespace shoal {
namespace {

/// Whether the values are equal, apart from rounding in a unit conversion.
bool agree(double a, double b) {
  constexpr double rounding = 1e-14;
  return std::abs(a - b) <= rounding * std::abs(a);
}

/// Adding in order of size makes the sum the same whatever the order of the rows.
double ordered_sum(std::vector<double> values) {
  std::sort(values.begin(), values.end());
  return sum(values);
}

class YearlyValues {
 public:
  YearlyValues(RawSeries series, const Assessment& assessment, Collector& collector, Stock& stock)
      : series_(std::move(series)),
        assessment_(assessment),
        collector_(collector),
        stock_(stock),
        values_(assessment.years(), missing) {}

  std::vector<double> compute() && {
    const auto is_whole = [](const Reading& reading) { return reading.part == Parts::undivided; };
    if (std::all_of(series_.readings.begin(), series_.readings.end(), is_whole)) {
      take_whole_years();
    } else if (series_.measure == Measure::amount) {
      add_up_parts();
    } else if (!join_levels()) {
      stock_.warnings.push_back(fmt::format(
          "\"{}\" differs between the rows of a year, and is not used, as it does not add up over them",
          series_.name));
      values_.assign(values_.size(), missing);
    }
    return std::move(values_);
  }

 private:
  using Year = std::vector<Reading>;

  double& value_in(int year) { return values_[year - assessment_.first_year]; }

  [[noreturn]] void refuse(const Reading& earlier, const Reading& later) const {
    throw conflict_error({series_.name, series_.measure == Measure::amount, earlier, later}, assessment_,
                         collector_);
  }

  void take_whole_years() {
    const std::vector<Reading>& readings = series_.readings;
    for (const Reading& reading : readings) {
      double& value = value_in(reading.year);
      if (present(value) && !agree(value, reading.value))
        refuse(*std::find_if(readings.begin(), readings.end(),
                             [&](auto& each) { return each.year == reading.year; }),
               reading);
      value = std::fmin(value, reading.value);
    }
  }

  /// The readings of each year, by part, with each repeated row once.
  ReadingsByYear distinct_readings() {
    std::vector<Reading>& readings = series_.readings;
    std::stable_sort(readings.begin(), readings.end(), [](const Reading& a, const Reading& b) {
      return std::tie(a.year, a.part) < std::tie(b.year, b.part);
    });
    ReadingsByYear years;
    for (const Reading& reading : readings) {
      Year& year = years[reading.year];
      // A year that one file gives whole cannot also be the sum of another file's parts.
      if (!year.empty() && year.back().part == Parts::undivided && reading.part != Parts::undivided)
        refuse(year.back(), reading);
      const bool is_repeat = !year.empty() && year.back().part == reading.part &&
                             !collector_.tables[reading.source].counts_each_row;
      if (is_repeat && !agree(year.back().value, reading.value)) refuse(year.back(), reading);
      if (!is_repeat) year.push_back(reading);
      has_repeats_ |= is_repeat;
    }
    return years;
  }

  /// A first or last year with fewer months than every year between is likely to be cut short. Returns
  /// those years.
  std::set<int> warn_of_short_years(const ReadingsByYear& years) {
    if (years.size() < 3) return {};
    std::map<int, std::size_t> steps;
    for (const auto& [number, year] : years) {
      std::set<Parts::Id> times;
      for (const Reading& reading : year) times.insert(collector_.parts[reading.part].time);
      steps[number] = times.size();
    }
    std::set<int> short_years;
    const auto by_steps = [](const auto& a, const auto& b) { return a.second < b.second; };
    const std::size_t least =
        std::min_element(std::next(steps.begin()), std::prev(steps.end()), by_steps)->second;
    for (const auto& [year, count] : {*steps.begin(), *steps.rbegin()}) {
      if (count >= least) continue;
      short_years.insert(year);
      stock_.warnings.push_back(fmt::format(
          "the catch of {} covers fewer months or seasons than the other years; if it is not whole, use {}",
          year,
          year == steps.begin()->first ? option("--from", std::to_string(year + 1))
                                       : option("--to", std::to_string(year - 1))));
    }
    return short_years;
  }

  void add_up_parts() {
    ReadingsByYear years = distinct_readings();
    const OpenTable& table = collector_.tables[series_.readings.front().source];
    PartSums sums(years, series_.blanks, collector_.parts,
                  table.is_download ? TotalsByValue::doubtful_labels : TotalsByValue::anywhere);
    const std::set<int> short_years = warn_of_short_years(years);
    bool is_summed = false;
    for (auto& [number, year] : years) {
      sums.check_totals(number, year);
      sums.drop_included(year);
      if (!short_years.contains(number)) sums.check_complete(number, !table.is_download);
      std::vector<double> amounts;
      for (const Reading& reading : year) amounts.push_back(reading.value);
      is_summed |= amounts.size() > 1;
      value_in(number) = ordered_sum(std::move(amounts));
    }
    // Official statistics have too many parts to list for each species.
    Names columns;
    for (const auto& split : table.splits) columns.push_back(table.header.headings[split.first].name);
    if (is_summed) {
      stock_.notes.push_back(
          "the catch of a year is the sum of its parts: " +
          (table.is_download && !columns.empty() ? "its rows by " + listing(columns) : sums.counted_parts()));
    }
    if (is_summed && has_repeats_)
      stock_.warnings.emplace_back(
          "rows that repeat both a part of the year and its catch were counted once");
    sums.report(series_.name, stock_);
  }

  /// The yearly mean in each area, or nothing if an area has two different values at one time.
  std::optional<std::vector<double>> means_by_area(const Year& year) {
    std::map<Parts::Id, std::map<Parts::Id, double>> by_area;
    for (const Reading& reading : year) {
      const Parts::Part& part = collector_.parts[reading.part];
      const auto [entry, is_new] = by_area[part.area].try_emplace(part.time, reading.value);
      if (!agree(entry->second, reading.value)) return std::nullopt;
    }
    std::vector<double> means;
    for (const auto& [area, by_time] : by_area) {
      std::vector<double> values;
      for (const auto& [time, value] : by_time) values.push_back(value);
      const bool varies = !are_equal(values);
      is_averaged_ |= varies;
      means.push_back(varies ? ordered_sum(values) / static_cast<double>(values.size()) : values.front());
    }
    return means;
  }

  static bool are_equal(const std::vector<double>& values) {
    return std::adjacent_find(values.begin(), values.end(), std::not_equal_to<>()) == values.end();
  }

  /// Combines the parts of a series other than catch. Returns false if a year's parts give no single value.
  bool join_levels() {
    std::map<int, std::vector<double>> means;
    std::map<int, std::size_t> areas;
    std::size_t most_areas = 0;
    bool adds_areas = false;
    Names partial_years;
    ReadingsByYear years = distinct_readings();
    const bool is_mass = series_.measure == Measure::mass;
    PartSums sums(years, {}, collector_.parts, is_mass ? TotalsByValue::areas : TotalsByValue::nowhere);
    for (auto& [number, year] : years) {
      std::set<Parts::Id> own_areas;
      for (const Reading& reading : year) own_areas.insert(collector_.parts[reading.part].area);
      const std::size_t before = year.size();
      // A biomass that is repeated beside each fleet, or given for each month, has no total to check.
      if (is_mass && own_areas.size() == year.size()) sums.check_totals(number, year);
      sums.drop_included(year);
      const auto by_area = means_by_area(year);
      if (!by_area) return false;
      means[number] = *by_area;
      // A year that has a total is complete, however few of its parts are given.
      if (year.size() == before) areas[number] = own_areas.size();
      most_areas = std::max(most_areas, own_areas.size());
      adds_areas |= by_area->size() > 1 &&
                    (!are_equal(*by_area) || collector_.tables[year.front().source].areas_add_up);
    }
    if (series_.measure == Measure::rate && is_averaged_) return false;
    if (adds_areas && series_.measure != Measure::mass) return false;
    for (const auto& [number, by_area] : means) {
      // A sum that lacks an area would look like a decline.
      const bool lacks_an_area = adds_areas && areas.contains(number) && areas[number] < most_areas;
      if (!lacks_an_area) value_in(number) = adds_areas ? ordered_sum(by_area) : by_area.front();
      if (lacks_an_area) partial_years.push_back(std::to_string(number));
    }
    if (!partial_years.empty())
      stock_.warnings.push_back(fmt::format("\"{}\" lacks an area in {}, and is read as missing there",
                                            series_.name, listing(partial_years)));
    if (is_averaged_)
      stock_.warnings.push_back(
          fmt::format("\"{}\" changes within a year, and its mean over the year is used", series_.name));
    if (adds_areas)
      stock_.notes.push_back(
          fmt::format("\"{}\" is the sum over the areas, in the years that have them all: {}", series_.name,
                      sums.counted_parts()));
    sums.report(series_.name, stock_);
    return true;
  }

  RawSeries series_;
  const Assessment& assessment_;
  Collector& collector_;
  Stock& stock_;
  std::vector<double> values_;
  bool has_repeats_ = false;
  bool is_averaged_ = false;
};

}  // namespace

std::vector<double> yearly_values(RawSeries series, const Assessment& assessment, Collector& collector,
                                  Stock& stock) {
  return YearlyValues(std::move(series), assessment, collector, stock).compute();
}

}  // namespace shoal
