// The cases on which each fast back end is held to the reference.
#pragma once

#include "host/analyses/randomization/experiments.hpp"
#include "host/engine/agreement.hpp"
#include "tests/support/support.hpp"

namespace shoal::test {

struct Case {
  std::string name;
  kernels::Experiment experiment;
  std::uint64_t replicates;
};

inline kernels::Experiment with_every_definition() {
  kernels::Experiment experiment = embedded_experiment({});
  for (const std::string name : {"process70", "process90", "iucn80", "mean50", "max30", "logz"}) {
    experiment.scorings.push_back(make_scoring(settings_with<TestSettings>(
        {"definition=" + name, "generation_time=3", "recovery_level=0.8", "peak.level=0.4"})));
  }
  return experiment;
}

inline kernels::Experiment projected_harvest() {
  return embedded_harvest({"risk.projection=20", "risk.depletion=0.4", "risk.lag=2", "risk.steepness=0.6"});
}

/// Every kind of rule, limit on the quota and error of management. A ramp with max_change is chaotic over a
/// long run (docs/harvest-methods.md), so only a projection has one.
inline Names full_management(Names more) {
  more.insert(more.begin(), {R"(risk.rules=[{kind="constant", rate=0.2, max_change=0.1},
      {kind="ramp", rate=0.3, limit=0.3, trigger=0.9},
      {kind="escapement", rate=0.8, limit=0.5, max_rate=0.2},
      {kind="closure", rate=0.2, limit=0.3, max_change=0.2, max_quota=0.15, min_quota=0.08},
      {kind="fixed_catch", quota=0.08}])",
                             "risk.steepness=[0.8, 0.5]", "risk.observation_phi=0.8",
                             "risk.observation_bias=1.2", "risk.inertia=0.6", "risk.catch_sd=0.2"});
  return more;
}

/// A stock with a zero weight, uneven maturity and dome-shaped selectivity, whose plus group is not all
/// mature.
inline kernels::Experiment age_structured_harvest(Names assignments) {
  assignments.insert(assignments.begin(), {"risk.mortality=1", "risk.growth=1", "risk.maturity_age=1",
                                           "risk.capture_age=1", "fixed.sigma=0.7"});
  kernels::Experiment experiment = embedded_harvest(full_management(assignments));
  experiment.harvest.ages = {{0, 0, 0.1, 1.1}, {2, 0.2, 0.5, 0.7}, {5, 1, 1, 0.5},    {7, 0.9, 0.9, 0.4},
                             {8, 1, 0.7, 0.4}, {9, 1, 0.6, 0.4},   {8.5, 0.8, 0, 0.6}};
  return experiment;
}

inline kernels::Experiment projection_from_numbers() {
  kernels::Experiment experiment =
      age_structured_harvest({"noise=regime", "fixed.phi=0.5", "years=150", "risk.projection=33",
                              "risk.depletion=0.5", "risk.last_quota=0.02", "risk.lag=0"});
  experiment.harvest.rules[1].max_change = 0.2;
  experiment.harvest.start_numbers = {9, 1, 0, 4, 1, 0.5, 0.1};
  return experiment;
}

inline std::vector<Case> option_cases() {
  return {
      {"definitions", with_every_definition(), 60},
      {"resampled density",
       embedded_experiment({"density.resample=true", "preset=production", "seed=5000000000"}), 40},
      {"shortest years", embedded_experiment({"years=32", "fixed.length=31"}), 60},
      {"odd transform", embedded_experiment({"years=131", "preset=script", "fixed.length=75"}), 40},
      {"longest years, past a float's range",
       embedded_experiment({"years=2048", "fixed.beta=1.5", "fixed.sigma=0.3", "fixed.length=45",
                            "filter.cv=[0,inf]", "filter.beta=[-inf,inf]"}),
       2},
      {"fixed parameters",
       embedded_experiment({"model=production", "fixed.beta=0", "fixed.sigma=0.8", "fixed.mortality=0.3",
                            "fixed.length=200"}),
       20},
      {"matched", embedded_experiment({"preset=matched"}), 40},
      {"a kept σ that often cannot pass",
       embedded_experiment(
           {"preset=production", "redraw=colour", "filter.cv=[0.1,0.3]", "years=64", "fixed.length=40"}),
       4},
      {"filters on the window", embedded_experiment({"filter.on=window"}), 60},
      {"filters on the window, after the noise's", embedded_experiment({"preset=script", "filter.on=window"}),
       40},
      {"a narrow filter on one length of window",
       embedded_experiment({"filter.on=window", "filter.beta=[1,1.2]", "fixed.length=37", "redraw=colour"}),
       10},
      {"ar1", embedded_experiment({"noise=ar1"}), 40},
      {"ar1 in odd years, with all the other options",
       embedded_experiment({"noise=ar1", "years=131", "model=production", "redraw=colour", "filter.on=window",
                            "density.resample=true"}),
       40},
      {"regimes", embedded_experiment({"noise=regime", "years=150", "regime_years=7.5", "redraw=colour"}),
       40},
      {"regimes of production", embedded_experiment({"noise=regime", "preset=production"}), 40},
      {"fixed φ", embedded_experiment({"noise=ar1", "fixed.phi=0.98", "fixed.sigma=0.02"}), 20},
      {"harvest under regimes", embedded_harvest({"noise=regime", "redraw=colour", "risk.steepness=0.7"}),
       201},
      {"harvest", embedded_harvest({}), 201},
      {"a projection", projected_harvest(), 1001},
      {"a harvest that wipes the stock out",
       embedded_harvest(
           {"risk.steepness=[0.2, 0.3]", "risk.max_take=1", R"(risk.rules=[{kind="constant", rate=0.6}])"}),
       1001},
      {"harvest with a long lag", embedded_harvest({"risk.lag=3", "years=101", "risk.horizon=101"}), 201},
      {"harvest with every limit and error", embedded_harvest(full_management({})), 201},
      {"harvest with ages", age_structured_harvest({"fixed.beta=1"}), 201},
      {"a projection from numbers at age", projection_from_numbers(), 201},
      {"ages that are wiped out",
       age_structured_harvest({"noise=ar1", "fixed.phi=0.9", "years=77", "risk.steepness=[0.2, 1]",
                               "risk.max_take=1", R"(risk.rules=[{kind="fixed_catch", quota=2}])"}),
       201}};
}

inline void expect_agreement(const Agreement& agreement, const std::string& where) {
  EXPECT_THAT(agreement.problems, IsEmpty()) << where;
  EXPECT_GE(agreement.same_attempt, 0.999) << where;
  EXPECT_LE(agreement.worst_minimum_error, 1e-3) << where;
}

}  // namespace shoal::test
