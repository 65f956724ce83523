#include "host/engine/agreement.hpp"

#include "host/core/text.hpp"
#include "kernels/reference/engine.hpp"
#include "kernels/series/moments.hpp"

namespace shoal {
namespace {

using kernels::Measure;
using kernels::Outcome;
using kernels::Rows;

constexpr double least_same_attempt = 0.999;
constexpr double tolerance = 1e-3;
/// A value within rounding of a threshold changes a count, so a few replicates may differ in each result.
constexpr double most_flipped = 0.03;
constexpr double most_z = 5;

std::string row_name(const kernels::Experiment& experiment, int row) {
  if (experiment.harvests()) {
    const auto [scenario, measure] = std::div(row, kernels::Yield::count);
    const auto [steepness, rule] = std::div(scenario, static_cast<int>(experiment.harvest.rules.size()));
    return fmt::format("result {} of rule {} at steepness {}", measure + 1, rule + 1,
                       experiment.harvest.steepness[steepness]);
  }
  if (row < Measure::count) return fmt::format("the median {}", Measure::name(row));
  if (row == Rows::mean_sigma()) return "the mean σ";
  const Rows rows = experiment.rows();
  if (row >= rows.curve(0, 0)) {
    const auto [measure, point] = std::div(row - rows.curve(0, 0), rows.curve_points);
    return fmt::format("the {} curve at {}", Measure::name(measure), experiment.curve_grids[measure][point]);
  }
  constexpr std::array names{"count of collapses",   "sum of collapsed minima",
                             "count of recoveries",  "sum of recovery years",
                             "peak count collapsed", "peak count below the level"};
  const auto [scoring, field] = std::div(row - Rows::score(0, 0), kernels::Score::count);
  return fmt::format("the {} under scoring {}", names[field], scoring + 1);
}

/// Returns, for each replicate, whether both back ends accepted the same attempt in every slot.
std::vector<bool> compare_attempts(const Outcome& expected, const Outcome& actual, Agreement& agreement) {
  std::vector<bool> comparable(expected.replicates, true);
  const auto place = [&](std::size_t i) {
    return fmt::format("replicate {}, slot {}", i % expected.replicates, i / expected.replicates);
  };
  std::vector<std::size_t> differing;
  std::size_t worst = 0;
  for (std::size_t i = 0; i < agreement.slots; ++i) {
    if (expected.attempts[i] != actual.attempts[i]) {
      differing.push_back(i);
      comparable[i % expected.replicates] = false;
      continue;
    }
    const double error =
        std::abs(actual.minima[i] - expected.minima[i]) / std::max(expected.minima[i], 1e-30F);
    if (present(agreement.worst_minimum_error) && !(error <= agreement.worst_minimum_error)) {
      std::tie(agreement.worst_minimum_error, worst) = std::tie(error, i);
    }
  }
  agreement.same_attempt = 1 - static_cast<double>(differing.size()) / static_cast<double>(agreement.slots);
  if (agreement.same_attempt < least_same_attempt) {
    const std::size_t i = differing.front();
    agreement.problems.push_back(
        fmt::format("{} of {} slots accept another attempt; the first is {}, with attempt {} instead of {}",
                    differing.size(), agreement.slots, place(i), actual.attempts[i], expected.attempts[i]));
  }
  if (!(agreement.worst_minimum_error <= tolerance)) {
    agreement.problems.push_back(fmt::format("the minimum of {} is {} instead of {}", place(worst),
                                             actual.minima[worst], expected.minima[worst]));
  }
  return comparable;
}

/// A back end sums a harvest itself. The sums must be exactly those of its own replicates. Its yearly counts
/// must add up to their years below the threshold, and lie near the reference's in every year.
std::string harvest_tally_problem(const kernels::HarvestTrial& trial, const Outcome& expected,
                                  const Outcome& actual) {
  using kernels::Yield;
  const int horizon = trial.settings.horizon;
  const int rows_per_steepness = Yield::row(static_cast<int>(trial.rules.size()), 0);
  kernels::HarvestTotals own;
  own.reset(trial);
  for (int row = 0; row < actual.row_count(); ++row)
    own.add(row, actual.row(row), actual.row(row - row % rows_per_steepness + row % Yield::count));
  if (own.sums != actual.harvest.sums) return "its tally is not that of its replicates";

  const double allowed = std::max(1.0, most_flipped * static_cast<double>(expected.replicates));
  for (int scenario = 0; scenario < trial.scenario_count(); ++scenario) {
    double uncounted = 0;
    for (const float share : actual.row(Yield::row(scenario, Yield::years_below)))
      uncounted += std::round(share * static_cast<float>(horizon));
    for (int year = scenario * horizon; year < (scenario + 1) * horizon; ++year) {
      const auto count = static_cast<double>(actual.harvest.series_below[year]);
      uncounted -= count;
      if (std::abs(count - static_cast<double>(expected.harvest.series_below[year])) > allowed)
        return fmt::format("it counts {} series below the threshold in year {} instead of {}", count,
                           year % horizon + 1, expected.harvest.series_below[year]);
    }
    if (uncounted != 0) return "its yearly counts are not those of its replicates";
  }
  return "";
}

}  // namespace

ReferenceRun::ReferenceRun(kernels::Experiment experiment, std::uint64_t replicates, std::stop_token stop)
    : experiment_(std::move(experiment)) {
  const auto engine = kernels::reference::make_engine();
  engine->stop = std::move(stop);
  engine->load(experiment_);
  expected_.traced = true;
  engine->simulate({0, replicates}, expected_);
}

Agreement ReferenceRun::compare_slots(kernels::Engine& engine) const {
  Agreement agreement;
  agreement.slots = expected_.attempts.size();
  Outcome actual;
  actual.traced = true;
  engine.load(experiment_);
  try {
    engine.simulate({0, expected_.replicates}, actual);
  } catch (const kernels::AttemptsExhausted&) {
    agreement.problems.emplace_back("a slot ran out of attempts, which none did on the reference back end");
    return agreement;
  }
  const std::vector<bool> comparable = compare_attempts(expected_, actual, agreement);
  for (int row = 0; row < expected_.row_count() && agreement.problems.size() < 4; ++row) {
    std::vector<std::size_t> differing;
    for (std::size_t i = 0; i < expected_.replicates; ++i) {
      const double wanted = expected_.row(row)[i];
      if (comparable[i] &&
          !(std::abs(actual.row(row)[i] - wanted) <= tolerance * std::max(std::abs(wanted), 0.1)))
        differing.push_back(i);
    }
    if (static_cast<double>(differing.size()) <=
        std::max(1.0, most_flipped * static_cast<double>(expected_.replicates)))
      continue;
    agreement.problems.push_back(fmt::format(
        "{} differs in {} replicates; in replicate {} it is {} instead of {}", row_name(experiment_, row),
        differing.size(), differing[0], actual.row(row)[differing[0]], expected_.row(row)[differing[0]]));
  }
  if (!experiment_.harvests() || !agreement.problems.empty()) return agreement;
  if (std::string problem = harvest_tally_problem(experiment_.harvest, expected_, actual); !problem.empty())
    agreement.problems.push_back(std::move(problem));
  return agreement;
}

Agreement ReferenceRun::compare(kernels::Engine& engine) const {
  Agreement agreement = compare_slots(engine);
  if (agreement.same_attempt == 0 || expected_.replicates < least_for_distribution) return agreement;
  Outcome later{.traced = experiment_.harvests()};
  engine.simulate({expected_.replicates, expected_.replicates}, later);
  const int rows = experiment_.harvests() ? expected_.row_count() : experiment_.rows().curve(0, 0);
  for (int row = 0; row < rows; ++row) {
    const std::vector<double> wanted(expected_.row(row).begin(), expected_.row(row).end());
    const std::vector<double> got(later.row(row).begin(), later.row(row).end());
    const double error = std::hypot(standard_deviation(wanted), standard_deviation(got)) /
                         std::sqrt(static_cast<double>(got.size()));
    const double z = std::abs(mean(got) - mean(wanted)) / std::max(error, 1e-6);
    agreement.worst_z = std::fmax(agreement.worst_z, z);
    if (z <= most_z) continue;
    agreement.problems.push_back(
        fmt::format("in distribution, {} averages {:.5g} instead of {:.5g}, which is {:.1f} standard errors",
                    row_name(experiment_, row), mean(got), mean(wanted), z));
    break;
  }
  return agreement;
}

}  // namespace shoal
