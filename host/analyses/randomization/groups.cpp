#include "host/analyses/randomization/groups.hpp"

#include "host/analyses/common/stock_groups.hpp"
#include "host/analyses/randomization/group_difference.hpp"
#include "host/engine/diagnosis.hpp"
#include "host/stats/inference.hpp"

namespace shoal {
namespace {

/// Why the group cannot be tested; empty if it can.
std::string group_problem(const TestSetup& test) {
  const std::size_t fitted = test.fits->fitted().size();
  const int needed = test.null.density.min_stocks;
  if (!test.null.fixed.replace_density() && std::cmp_less(fitted, needed)) {
    return fmt::format("{} of its {} could be fitted, and the density needs {}", fitted,
                       counted(test.fits->table.rows.size(), "stock"), needed);
  }
  try {
    static_cast<void>(test.experiment());
  } catch (const InputError& error) {
    return message_of(error);
  }
  return "";
}

std::string group_reasons(const std::vector<LeftOutGroup>& groups) {
  std::vector<LeftOut> named;
  named.reserve(groups.size());
  for (const auto& [group, reason] : groups) named.push_back({group, reason});
  return reasons_for(named);
}

/// Ranks the observed Q among the Q of the studies, in each of which every group follows its own null.
void calibrate_difference(const JobState& state, const Calibration& calibration,
                          const std::vector<std::size_t>& tests, GroupDifference& difference) {
  std::size_t as_large = 0;
  for (std::size_t study = 1; study <= calibration.studies(); ++study) {
    std::vector<const TaskState*> groups;
    for (const std::size_t test : tests) {
      const TaskState& done = calibration.study_state(state, test, study);
      if (done.failure.empty()) groups.push_back(&done);
    }
    const double q = groups.size() == tests.size() ? cochran_q(groups) : missing;
    if (present(q)) ++difference.studies;
    if (q >= difference.q) ++as_large;
  }
  if (difference.studies > 0) difference.calibrated_p = monte_carlo_p(as_large, difference.studies);
}

}  // namespace

Groups::Groups(const TestSetup& pooled, RunResult& initial) {
  if (!initial.settings.group) return;
  const std::string& column = *initial.settings.group;
  if (pooled.fits->series.empty()) {
    throw input_error(
        "group = \"{}\" does not go with a fit table, which has no such column. Give the series as {}.",
        column, option("DATA"));
  }
  auto first_slot = static_cast<int>(pooled.fits->table.rows.size());
  for (const auto& [name, rows] : group_rows(pooled.fits->series, column, initial.warnings)) {
    TestSetup test = pooled;
    test.fits = std::make_shared<const FittedData>(pooled.fits->subset(rows));
    test.first_slot = first_slot;
    first_slot += static_cast<int>(rows.size());
    if (const std::string problem = group_problem(test); problem.empty()) {
      groups_.push_back({name, std::move(test)});
    } else {
      initial.groups_left_out.push_back({name, problem});
    }
  }
  if (!groups_.empty()) return;
  throw input_error("no group of \"{}\" can be tested: {}. Group by another column, or use {}.", column,
                    group_reasons(initial.groups_left_out), option("--per-stock"));
}

std::vector<TaskSize> Groups::sizes(const TestSetup& pooled) const {
  std::vector<TaskSize> sizes{pooled.size()};
  // See with_log_minimum(). Fetching a replicate and taking a logarithm is a small part of a series' time.
  constexpr double tally_cost = 0.2;
  for (const auto& [name, test] : groups_) sizes.emplace_back(test.size()).tally_cost = tally_cost;
  return sizes;
}

Task Groups::prepare(std::size_t task, const Calibration& calibration, const Team& team) const {
  const TestSetup& real = groups_.at(calibration.test_of(task) - 1).value;
  return with_log_minimum(calibration.test_for(task, real, team).task(), !calibration.is_study(task));
}

void Groups::finish(const JobState& state, const Calibration& calibration, const Team& team,
                    RunResult& result) const {
  if (groups_.empty()) return;
  std::vector<std::size_t> tests;
  std::vector<const TaskState*> tested;
  for (std::size_t test = 1; test <= groups_.size(); ++test) {
    const auto& [name, real] = groups_[test - 1];
    const TaskState& done = state.at(test);
    if (!done.failure.empty()) {
      result.groups_left_out.push_back({name, done.failure});
      continue;
    }
    tests.push_back(test);
    tested.push_back(&done);
    const std::size_t stocks = real.fits->table.rows.size();
    const EffectSize effect = effect_of(done);
    result.groups.push_back(
        {.group = name,
         .stocks = stocks,
         .fitted_stocks = real.fits->fitted().size(),
         .effect = effect.effect,
         .effect_sd = effect.sd,
         .attempts_per_series = attempts_per_series(done.tally.rejected, real.null.replicates * stocks),
         .sigma = {.fitted = real.fits->fitted_sigma(), .simulated = done.tally.sigma.mean()},
         .statistics = calibration.statistics(state, test, 0, result.settings.scoring.significance, team)});
  }
  result.group_difference = nominal_difference(tested);
  if (present(result.group_difference.q))
    calibrate_difference(state, calibration, tests, result.group_difference);
  if (result.groups_left_out.empty()) return;
  result.warnings.push_back(fmt::format("{} left out: {}", counted(result.groups_left_out.size(), "group"),
                                        group_reasons(result.groups_left_out)));
  for (LeftOutGroup& group : result.groups_left_out) unmark(group.reason, result);
}

}  // namespace shoal
