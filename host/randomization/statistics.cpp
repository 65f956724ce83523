#include "host/randomization/statistics.hpp"

#include "host/stats/inference.hpp"
#include "kernels/series/definitions.hpp"
#include "kernels/series/scores.hpp"

namespace shoal {
namespace {

using kernels::Flag;
using kernels::Measure;
using kernels::Rows;
using kernels::Score;

constexpr double tie_allowance = 1e-9;
constexpr const char* needs_series = "it needs the series themselves, and the input is a table of fits";

Statistics combine(const kernels::Measures& medians, const kernels::Scores& scores, double stocks) {
  return {medians[Measure::minimum],
          scores[Score::collapsed] / stocks,
          scores[Score::minimum_sum] / scores[Score::collapsed],
          scores[Score::recovery_sum] / scores[Score::recovered],
          scores[Score::peak_collapsed] / stocks,
          scores[Score::peak_below] / stocks,
          medians[Measure::maximum],
          medians[Measure::cv],
          medians[Measure::beta]};
}

/// The largest share of the stocks with data that are marked in one calendar year, among well-covered years.
double observed_peak(const std::vector<ScaledStock>& series, double coverage,
                     const std::function<bool(std::size_t, int)>& marked) {
  std::map<int, std::array<double, 2>> by_year;
  for (std::size_t i = 0; i < series.size(); ++i) {
    for (int t = 0; t < series[i].size(); ++t) {
      if (!present(series[i].b[t])) continue;
      std::array<double, 2>& counts = by_year[series[i].first_year + t];
      counts[0] += 1;
      counts[1] += marked(i, t) ? 1 : 0;
    }
  }
  double peak = missing;
  for (const auto& [year, counts] : by_year) {
    if (counts[0] >= coverage * static_cast<double>(series.size()) - tie_allowance)
      peak = std::fmax(peak, counts[1] / counts[0]);
  }
  return peak;
}

}  // namespace

std::vector<double> observed_values(const Study& study, int measure) {
  const auto field =
      std::array{&StockFit::minimum, &StockFit::maximum, &StockFit::cv, &StockFit::beta_biomass}[measure];
  std::vector<double> values;
  for (const StockFit& row : study.table.rows) values.push_back(row.*field);
  return present_values(values);
}

std::string statistic_name(int statistic, double peak_level) {
  static const std::array<std::string, Stat::count> names{
      "median_minimum",       "share_collapsed",   "mean_collapsed_minimum", "mean_recovery_years",
      "peak_share_collapsed", "peak_share_below_", "median_maximum",         "median_cv",
      "median_beta"};
  return names[statistic] + (statistic == Stat::peak_share_below ? fmt::format("{}", peak_level) : "");
}

int extreme_side(int statistic) {
  return statistic == Stat::median_minimum || statistic == Stat::mean_collapsed_minimum ? -1 : 1;
}

Json observe(const Study& study, const kernels::Scoring& scoring, double peak_coverage) {
  const std::vector<StockFit>& rows = study.table.rows;
  const bool has_series = !study.series.empty();
  std::vector<std::vector<Flag>> flags;
  kernels::Scores scores{};
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (has_series) flags.push_back(kernels::collapse_flags(study.series[i].b, scoring.collapse));
    if (has_series ? std::find(flags[i].begin(), flags[i].end(), Flag::yes) != flags[i].end()
                   : rows[i].minimum < scoring.collapse.level) {
      kernels::add_collapse(scores, rows[i].minimum,
                            has_series ? kernels::years_to_recover(study.series[i].b, scoring.recovery_level)
                                       : rows[i].recovery_years);
    }
  }
  kernels::Measures medians{};
  for (int measure = 0; measure < Measure::count; ++measure)
    medians[measure] = median(observed_values(study, measure));
  Statistics values = combine(medians, scores, static_cast<double>(rows.size()));
  values[Stat::peak_share_collapsed] = observed_peak(
      study.series, peak_coverage, [&](std::size_t i, int t) { return flags[i][t] == Flag::yes; });
  values[Stat::peak_share_below] = observed_peak(study.series, peak_coverage, [&](std::size_t i, int t) {
    return study.series[i].b[t] < scoring.peak_level;
  });

  std::array<std::string, Stat::count> reasons;
  reasons[Stat::mean_collapsed_minimum] = "no real stock collapsed";
  reasons[Stat::mean_recovery_years] = "no real stock collapsed and recovered";
  reasons[Stat::median_beta] = "no real stock has an exponent";
  reasons[Stat::peak_share_collapsed] = reasons[Stat::peak_share_below] =
      has_series ? "no year has data for the share of the stocks that peak.coverage asks" : needs_series;
  for (const int statistic :
       {Stat::share_collapsed, Stat::mean_collapsed_minimum, Stat::mean_recovery_years}) {
    const bool other_level = statistic == Stat::mean_recovery_years &&
                             study.table.settings.at("recovery_level") != scoring.recovery_level;
    if (has_series || (scoring.collapse.family == kernels::Family::minimum && !other_level)) continue;
    values[statistic] = missing;
    reasons[statistic] = needs_series;
  }
  Json observed = Json::array();
  for (int statistic = 0; statistic < Stat::count; ++statistic) {
    observed.push_back(
        {{"name", statistic_name(statistic, scoring.peak_level)}, {"observed", values[statistic]}});
    if (!present(values[statistic])) observed.back()["not_available"] = reasons[statistic];
  }
  return observed;
}

Statistics simulated_statistics(const kernels::Outcome& outcome, int scoring, int slots,
                                std::size_t replicate) {
  kernels::Measures medians{};
  kernels::Scores scores{};
  for (int measure = 0; measure < Measure::count; ++measure)
    medians[measure] = outcome.row(Rows::median(measure))[replicate];
  for (int field = 0; field < Score::count; ++field)
    scores[field] = outcome.row(Rows::score(scoring, field))[replicate];
  return combine(medians, scores, slots);
}

std::size_t statistics_counts(std::size_t scorings) { return 2 * scorings * Stat::count; }

Task statistics_task(kernels::Experiment experiment, const Study& study, const Json& observed) {
  std::vector<std::vector<double>> targets;
  for (const Json& scoring : observed) targets.push_back(numbers(scoring, "observed"));
  const int slots = experiment.null.slots;
  // The counts are, for each statistic, the replicates at or below the observed value and those at or above
  // it.
  const auto tally = [targets, slots](const kernels::Outcome& outcome, std::uint64_t /*first*/, Tally& out) {
    out.moments.resize(targets.size() * Stat::count);
    out.counts.resize(statistics_counts(targets.size()));
    for (std::size_t scoring = 0; scoring < targets.size(); ++scoring) {
      for (std::size_t replicate = 0; replicate < outcome.replicates; ++replicate) {
        const Statistics values = simulated_statistics(outcome, static_cast<int>(scoring), slots, replicate);
        for (std::size_t statistic = 0, at = scoring * Stat::count; statistic < Stat::count;
             ++statistic, ++at) {
          if (!present(values[statistic])) continue;
          out.moments[at].add(values[statistic]);
          out.counts[2 * at] += values[statistic] <= targets[scoring][statistic] + tie_allowance ? 1 : 0;
          out.counts[2 * at + 1] += values[statistic] >= targets[scoring][statistic] - tie_allowance ? 1 : 0;
        }
      }
    }
  };
  return {std::move(experiment),
          tally,
          {{"observed", observed}, {"stocks", slots}, {"fitted_stocks", study.fitted().size()}}};
}

Json statistics_json(const TaskProgress& progress, std::size_t scoring) {
  Json statistics = Json::object();
  for (int statistic = 0; statistic < Stat::count; ++statistic) {
    const Json& entry = progress.facts.at("observed").at(scoring).at(statistic);
    const std::size_t at = scoring * Stat::count + statistic;
    const Moments& null = progress.tally.moments.at(at);
    const double observed = number(entry.at("observed"));
    const bool is_testable = present(observed) && null.count > 0;
    const auto tail = [&](int side) {
      return is_testable ? monte_carlo_p(progress.tally.counts.at(2 * at + (side > 0 ? 1 : 0)), null.count)
                         : missing;
    };
    const int side = extreme_side(statistic);
    Json& out = statistics[text(entry.at("name"))] = {
        {"observed", observed},
        {"null_mean", null.mean()},
        {"null_sd", null.sd()},
        {"p", tail(side)},
        {"p_opposite", tail(-side)},
        {"z", null.sd() > 0 ? (observed - null.mean()) / null.sd() : missing},
        {"extreme", side < 0 ? "low" : "high"},
        {"replicates", null.count},
        {"null_mean_error", null.error()},
        {"null_sd_error", null.sd() / std::sqrt(2 * (static_cast<double>(null.count) - 1))},
        {"p_error", share_error(tail(side), null.count)},
        {"p_opposite_error", share_error(tail(-side), null.count)}};
    if (!is_testable)
      out["not_available"] = entry.value("not_available", "it exists in no simulated replicate");
  }
  return statistics;
}

}  // namespace shoal
