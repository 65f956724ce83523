#include "host/analyses/randomization/statistics.hpp"

#include "host/core/rows.hpp"
#include "host/stats/inference.hpp"
#include "kernels/series/definitions.hpp"
#include "kernels/series/scores.hpp"

namespace shoal {
namespace {

using kernels::Flag;
using kernels::Measure;
using kernels::tie_allowance;

constexpr const char* needs_series = "it needs the series themselves, and the input is a table of fits";

/// The largest share of the stocks with data that are marked in one calendar year, among well-covered years.
template <class Marked>
double observed_peak(const std::vector<ScaledStock>& series, double coverage, Marked marked) {
  struct Year {
    int with_data = 0;
    int marked = 0;
  };
  int first_year = std::numeric_limits<int>::max();
  for (const ScaledStock& stock : series) first_year = std::min(first_year, stock.first_year);
  std::vector<Year> years;
  for (std::size_t i = 0; i < series.size(); ++i) {
    const std::size_t start = series[i].first_year - first_year;
    years.resize(std::max(years.size(), start + series[i].b.size()));
    for (int t = 0; t < series[i].size(); ++t) {
      if (!present(series[i].b[t])) continue;
      ++years[start + t].with_data;
      years[start + t].marked += marked(i, t) ? 1 : 0;
    }
  }
  const double least_with_data = coverage * static_cast<double>(series.size()) - tie_allowance;
  double peak = missing;
  for (const Year& year : years) {
    if (year.with_data > 0 && year.with_data >= least_with_data)
      peak = std::fmax(peak, static_cast<double>(year.marked) / year.with_data);
  }
  return peak;
}

bool judges_no_year(const std::vector<Flag>& flags) {
  return std::all_of(flags.begin(), flags.end(), [](Flag flag) { return flag == Flag::not_evaluable; });
}

std::string statistic_name(int index, double peak_level) {
  static const std::array<std::string, statistic::count> names{
      "median_minimum",       "share_collapsed",   "mean_collapsed_minimum", "mean_recovery_years",
      "peak_share_collapsed", "peak_share_below_", "median_maximum",         "median_cv",
      "median_beta"};
  return names[index] + (index == statistic::peak_share_below ? fmt::format("{}", peak_level) : "");
}

Tail extreme_tail(int index) {
  return index == statistic::median_minimum || index == statistic::mean_collapsed_minimum ? Tail::low
                                                                                          : Tail::high;
}

std::size_t moments_index(std::size_t scoring, int index) { return scoring * statistic::count + index; }

/// Tally::counts has two entries for each entry of Tally::moments: the low tail, then the high tail.
std::size_t count_index(std::size_t moments, Tail tail) { return 2 * moments + (tail == Tail::high ? 1 : 0); }

void check_statistics(const TaskState& state, std::size_t scoring) {
  const std::vector<std::vector<Observed>>& observed = facts_of(state).observed;
  require_sound_tally(scoring < observed.size() && observed[scoring].size() == statistic::count);
  const Tally& tally = state.tally;
  require_sound_tally(tally.moments.size() == moments_index(observed.size(), 0));
  require_sound_tally(tally.counts.size() >= statistics_counts(observed.size()));
  for (int index = 0; index < statistic::count; ++index) {
    const std::size_t at = moments_index(scoring, index);
    require_sound_tally(tally.moments[at].count <= state.done.end());
    for (const Tail tail : {Tail::low, Tail::high})
      require_sound_tally(tally.counts[count_index(at, tail)] <= tally.moments[at].count);
  }
}

}  // namespace

std::vector<double> observed_values(const FittedData& fits, int measure) {
  const auto field =
      std::array{&StockFit::minimum, &StockFit::maximum, &StockFit::cv, &StockFit::beta_biomass}[measure];
  return present_values(column_of(fits.table.rows, field));
}

std::vector<Observed> observe(const FittedData& fits, const kernels::Scoring& scoring, double peak_coverage) {
  const std::vector<StockFit>& rows = fits.table.rows;
  const bool has_series = !fits.series.empty();
  std::vector<std::vector<Flag>> flags;
  kernels::Scores scores{};
  for (std::size_t i = 0; i < rows.size(); ++i) {
    bool collapsed = rows[i].minimum < scoring.collapse.level;
    double recovery = rows[i].recovery_years;
    if (has_series) {
      flags.push_back(kernels::collapse_flags(fits.series[i].b, scoring.collapse));
      collapsed = std::find(flags[i].begin(), flags[i].end(), Flag::yes) != flags[i].end();
      recovery = kernels::years_to_recover(fits.series[i].b, scoring.recovery_level);
    }
    if (collapsed) kernels::add_collapse(scores, rows[i].minimum, recovery);
  }
  kernels::Measures medians{};
  for (int measure = 0; measure < Measure::count; ++measure)
    medians[measure] = median(observed_values(fits, measure));
  kernels::StatisticValues values{};
  for (int index = 0; index < statistic::count; ++index)
    values[index] = kernels::statistic_value(index, medians, scores, static_cast<double>(rows.size()));
  values[statistic::peak_share_collapsed] = observed_peak(
      fits.series, peak_coverage, [&](std::size_t i, int t) { return flags[i][t] == Flag::yes; });
  values[statistic::peak_share_below] = observed_peak(fits.series, peak_coverage, [&](std::size_t i, int t) {
    return fits.series[i].b[t] < scoring.peak_level;
  });

  std::array<std::string, statistic::count> reasons;
  reasons[statistic::mean_collapsed_minimum] = "no real stock collapsed";
  reasons[statistic::mean_recovery_years] = "no real stock collapsed and recovered";
  reasons[statistic::median_beta] = "no real stock has an exponent";
  reasons[statistic::peak_share_collapsed] = reasons[statistic::peak_share_below] =
      has_series ? "no year has data for the share of the stocks that peak.coverage asks" : needs_series;
  for (const int index :
       {statistic::share_collapsed, statistic::mean_collapsed_minimum, statistic::mean_recovery_years}) {
    const bool other_level = index == statistic::mean_recovery_years &&
                             fits.table.settings.recovery_level != scoring.recovery_level;
    if (has_series || (scoring.collapse.family == kernels::Family::minimum && !other_level)) continue;
    values[index] = missing;
    reasons[index] = needs_series;
  }
  if (has_series && std::all_of(flags.begin(), flags.end(), judges_no_year)) {
    for (const int index : {statistic::share_collapsed, statistic::mean_collapsed_minimum,
                            statistic::mean_recovery_years, statistic::peak_share_collapsed}) {
      values[index] = missing;
      reasons[index] = "the definition can judge no year of any real stock";
    }
  }
  std::vector<Observed> observed(statistic::count);
  for (int index = 0; index < statistic::count; ++index) {
    observed[index] = {statistic_name(index, scoring.peak_level), values[index]};
    if (!present(values[index])) observed[index].not_available = reasons[index];
  }
  return observed;
}

void warn_of_deep_falls(const std::vector<TestedStatistic>& statistics, Names& warnings) {
  // A float holds biomass only down to 2^-125 of a series' peak. Some long series fall that far well before
  // the median minimum does, so the limit here is much higher.
  constexpr double deep = 1e-6;
  const std::string warning = fmt::format(
      "unfished series fall under a millionth of their mean. The cpu and cuda back ends may then miscount "
      "collapses and recoveries; {} follows much deeper falls",
      option("--backend", "reference"));
  if (statistics.at(statistic::median_minimum).null_mean < deep && !is_among(warnings, warning))
    warnings.push_back(warning);
}

std::vector<CollapsedStock> collapsed_stocks(const FittedData& fits, const kernels::Definition& definition) {
  std::vector<CollapsedStock> stocks;
  for (std::size_t i = 0; i < fits.table.rows.size(); ++i) {
    const StockFit& row = fits.table.rows[i];
    CollapsedStock stock{
        .stock = row.stock, .minimum = row.minimum, .minimum_year = row.minimum_year, .fall = row.fall};
    if (fits.series.empty()) {
      if (definition.family == kernels::Family::minimum && row.minimum < definition.level)
        stocks.push_back(stock);
      continue;
    }
    const std::vector<Flag> flags = kernels::collapse_flags(fits.series[i].b, definition);
    const auto first = std::find(flags.begin(), flags.end(), Flag::yes);
    if (first == flags.end()) continue;
    stock.year = static_cast<double>(fits.series[i].first_year + (first - flags.begin()));
    stocks.push_back(stock);
  }
  return stocks;
}

Names unjudged_stocks(const FittedData& fits, const kernels::Definition& definition) {
  Names names;
  for (const ScaledStock& stock : fits.series) {
    if (judges_no_year(kernels::collapse_flags(stock.b, definition))) names.push_back(stock.name);
  }
  return names;
}

std::size_t statistics_counts(std::size_t scorings) { return 2 * scorings * statistic::count; }

Task statistics_task(kernels::Experiment experiment, const FittedData& fits,
                     std::vector<std::vector<Observed>> observed) {
  SHOAL_EXPECT(observed.size() == experiment.scorings.size());
  std::vector<double> targets;
  for (const std::vector<Observed>& scoring : observed) {
    for (const Observed& each : scoring) targets.push_back(each.observed);
  }
  const int slots = experiment.null.slots;
  return {.experiment = std::move(experiment),
          .observed = std::move(targets),
          .facts = TestFacts{.observed = std::move(observed),
                             .stocks = static_cast<std::size_t>(slots),
                             .fitted_stocks = fits.fitted().size(),
                             .fitted_sigma = fits.fitted_sigma()}};
}

const TestFacts& facts_of(const TaskState& state) {
  require_sound_tally(state.facts.has_value());
  return *state.facts;
}

std::vector<TestedStatistic> tested_statistics(const TaskState& state, std::size_t scoring) {
  check_statistics(state, scoring);
  std::vector<TestedStatistic> statistics(statistic::count);
  for (int index = 0; index < statistic::count; ++index) {
    const Observed& real = facts_of(state).observed.at(scoring).at(index);
    const std::size_t at = moments_index(scoring, index);
    const Moments& null = state.tally.moments.at(at);
    const bool is_testable = present(real.observed) && null.count > 0;
    const auto p_of = [&](Tail tail) {
      return is_testable ? monte_carlo_p(state.tally.counts.at(count_index(at, tail)), null.count) : missing;
    };
    const Tail extreme = extreme_tail(index);
    const double p = p_of(extreme);
    const double p_opposite = p_of(extreme == Tail::low ? Tail::high : Tail::low);
    statistics[index] = {.name = real.name,
                         .observed = real.observed,
                         .null_mean = null.mean(),
                         .null_sd = null.sd(),
                         .p = p,
                         .p_opposite = p_opposite,
                         .z = null.sd() > 0 ? (real.observed - null.mean()) / null.sd() : missing,
                         .extreme = extreme,
                         .replicates = null.count,
                         .null_mean_error = null.error(),
                         .null_sd_error = null.sd() / std::sqrt(2 * (static_cast<double>(null.count) - 1)),
                         .p_error = binomial_standard_error(p, null.count),
                         .p_opposite_error = binomial_standard_error(p_opposite, null.count),
                         .not_available = real.not_available};
    if (present(real.observed) && !is_testable)
      statistics[index].not_available = "it exists in no simulated replicate";
  }
  return statistics;
}

}  // namespace shoal
