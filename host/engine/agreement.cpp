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
  if (!experiment.rules.empty())
    return fmt::format("result {} of rule {}", row % kernels::Yield::count + 1,
                       row / kernels::Yield::count + 1);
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
  for (int row = 0; row < experiment_.row_count() && agreement.problems.size() < 4; ++row) {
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
  return agreement;
}

Agreement ReferenceRun::compare(kernels::Engine& engine) const {
  Agreement agreement = compare_slots(engine);
  if (agreement.same_attempt == 0 || expected_.replicates < least_for_distribution) return agreement;
  Outcome later;
  engine.simulate({expected_.replicates, expected_.replicates}, later);
  const int rows = experiment_.rules.empty() ? experiment_.rows().curve(0, 0) : experiment_.row_count();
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
