#include "host/analyses/attribution/record.hpp"

#include "host/settings/unused_settings.hpp"

namespace shoal {
namespace {

/// From the first year with both biomass and catch to the last. One more year of biomass is used if there is
/// one, since the catch of the last year has no effect on any biomass.
YearRun replayed_years(const Stock& stock) {
  const auto has_both = [&](int t) { return present(stock.biomass[t] + stock.catches[t]); };
  const auto size = static_cast<int>(stock.biomass.size());
  int first = 0;
  while (first < size && !has_both(first)) ++first;
  if (first == size) return {};
  int end = size;
  while (!has_both(end - 1)) --end;
  if (end < size && present(stock.biomass[end])) ++end;
  return {first, end - first};
}

std::string kind_problem(const Stock& stock) {
  if (stock.biomass_kind == BiomassKind::total) return "";
  const std::string name_it = option("--column", "biomass", placeholder("NAME"));
  if (stock.biomass_kind == BiomassKind::none)
    return fmt::format("no biomass; name the column of total biomass with {}, or use {}", name_it,
                       command_line("data-poor"));
  return fmt::format(
      "no total biomass, only {}, to which the catch cannot be added; give the total biomass, and name its "
      "column with {}",
      stock.biomass_kind == BiomassKind::spawning ? "spawning biomass" : "an index or another measure",
      name_it);
}

/// Names the years of the run in which `is_faulty`. It is empty if there are none.
std::string years_where(const Stock& stock, YearRun run, const std::function<bool(int)>& is_faulty) {
  Names years;
  for (int t = run.first; t < run.first + run.count; ++t) {
    if (is_faulty(t)) years.push_back(std::to_string(stock.first_year + t));
  }
  return listing(years, 3);
}

std::string gap_problem(const Stock& stock, YearRun run) {
  const std::string choose =
      fmt::format("or choose other years with {} and {}", option("--from"), option("--to"));
  const std::string no_catch =
      years_where(stock, {run.first, run.count - 1}, [&](int t) { return !present(stock.catches[t]); });
  if (!no_catch.empty())
    return fmt::format("catch is missing in {}; fill it in, with 0 for no fishing, {}", no_catch, choose);
  const std::string no_biomass = years_where(stock, run, [&](int t) { return !(stock.biomass[t] > 0); });
  if (no_biomass.empty()) return "";
  return fmt::format("biomass is missing or 0 in {}; give a value above 0, {}", no_biomass, choose);
}

/// A column that stands in for a setting, stock by stock.
struct LifeColumn {
  const char* name;
  const char* key;
  const char* meaning;
  Limits limits;
  std::optional<double> AttributionSettings::*setting;
  std::optional<double> CatchRecord::*member;
};

constexpr std::array life_columns{
    LifeColumn{AttributionSettings::mortality_column, "attribution.mortality", "a yearly rate",
               AttributionSettings::mortality_limits, &AttributionSettings::mortality,
               &CatchRecord::mortality},
    LifeColumn{AttributionSettings::spawner_share_column, "attribution.spawner_share", "a share",
               AttributionSettings::spawner_share_limits, &AttributionSettings::spawner_share,
               &CatchRecord::spawner_share}};

std::string life_column_problem(const Stock& stock) {
  for (const LifeColumn& column : life_columns) {
    for (int year = stock.first_year; year < stock.first_year + std::ssize(stock.biomass); ++year) {
      const double value = covariate_in(stock, column.name, year);
      if (value < column.limits.low || value > column.limits.high) {
        return fmt::format("{} is {} in {}; give {} from {} to {}, or leave it empty", column.name, value,
                           year, column.meaning, column.limits.low, column.limits.high);
      }
    }
  }
  return "";
}

/// A column's values in the replayed years. Those of any year serve if it has none there, since a value may
/// stand only on a stock's first row.
std::vector<double> life_values(const CatchRecord& record, const char* column) {
  std::vector<double> values;
  for (int year = record.first_year; year <= record.last_year(); ++year) {
    if (const double value = covariate_in(*record.stock, column, year); present(value))
      values.push_back(value);
  }
  return values.empty() ? covariate_values(*record.stock, column) : values;
}

void take_life_column(const LifeColumn& column, const AttributionSettings& settings,
                      std::vector<CatchRecord>& records, Names& warnings) {
  Names varying;
  std::size_t given = 0;
  for (CatchRecord& record : records) {
    const std::vector<double> values = life_values(record, column.name);
    record.*column.member = settings.*column.setting;
    if (values.empty()) continue;
    ++given;
    const bool varies = std::ranges::min(values) != std::ranges::max(values);
    record.*column.member = varies ? mean(values) : values.front();
    if (varies) varying.push_back(record.stock->name);
  }
  if (!varying.empty())
    warnings.push_back(
        fmt::format("{} differs between years, so its mean is used: {}", column.name, listing(varying)));
  if (given > 0 && settings.*column.setting)
    warnings.push_back(unused_warning({column.key}, fmt::format("on {} with a value in the column {}",
                                                                counted(given, "stock"), column.name)));
}

void warn_of_unused_years(const std::vector<CatchRecord>& records, Names& warnings) {
  Names shortened_records;
  Names with_earlier_catch;
  for (const CatchRecord& record : records) {
    const Stock& stock = *record.stock;
    if (present_values(stock.biomass).size() > record.biomass.size())
      shortened_records.push_back(
          fmt::format("{} ({} to {})", stock.name, record.first_year, record.last_year()));
    const auto earlier = std::span(stock.catches).first(record.first_year - stock.first_year);
    if (std::ranges::any_of(earlier, present)) with_earlier_catch.push_back(stock.name);
  }
  if (!shortened_records.empty())
    warnings.push_back("the catch does not cover every year of biomass, so only these years are replayed: " +
                       listing(shortened_records));
  if (!with_earlier_catch.empty()) {
    warnings.push_back(
        "the catch before the first year of biomass is not used, and attribution.earlier_fishing stands in "
        "for it: " +
        listing(with_earlier_catch));
  }
}

}  // namespace

Fall::Fall(std::span<const double> biomass)
    : low(std::ranges::min_element(biomass) - biomass.begin()),
      peak(std::ranges::max_element(biomass.first(low + 1)) - biomass.begin()),
      log_size(std::log(biomass[peak] / biomass[low])) {}

std::string attribution_problem(const Stock& stock, int min_years) {
  if (std::string problem = kind_problem(stock); !problem.empty()) return problem;
  if (present_values(stock.catches).empty())
    return "no catch; give it, and name its column with " + option("--column", "catch", placeholder("NAME"));
  if (!present(stock.catch_scale))
    return "catch and biomass are in units that cannot be compared; give both as a mass";
  const YearRun run = replayed_years(stock);
  if (run.count < min_years) {
    return fmt::format(
        "fewer than {} years of both biomass and catch; add years, or lower the setting "
        "attribution.min_years",
        min_years);
  }
  if (std::string problem = gap_problem(stock, run); !problem.empty()) return problem;
  return life_column_problem(stock);
}

std::vector<CatchRecord> catch_records(const std::vector<Stock>& stocks, const AttributionSettings& settings,
                                       std::vector<LeftOut>& left_out, Names& warnings) {
  note_assessments(stocks, warnings);
  const auto problem = [&](const Stock& stock) { return attribution_problem(stock, settings.min_years); };
  std::vector<CatchRecord> records;
  for (const Stock* stock : usable_stocks(stocks, problem, "", left_out)) {
    const YearRun run = replayed_years(*stock);
    CatchRecord& record =
        records.emplace_back(CatchRecord{.stock = stock, .first_year = stock->first_year + run.first});
    for (int t = run.first; t < run.first + run.count; ++t) {
      record.biomass.push_back(stock->biomass[t]);
      record.catches.push_back(stock->catches[t] * stock->catch_scale);
    }
  }
  warn_of_unused_years(records, warnings);
  for (const LifeColumn& column : life_columns) take_life_column(column, settings, records, warnings);
  return records;
}

}  // namespace shoal
