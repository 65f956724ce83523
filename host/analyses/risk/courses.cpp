// One rule's biomass and catch through time.
#include "host/analyses/randomization/samples.hpp"
#include "host/analyses/risk/risk.hpp"
#include "kernels/reference/harvest.hpp"

namespace shoal {
namespace {

constexpr std::uint64_t series_in_course = 500;
constexpr std::size_t single_futures = 3;

/// The last `years` of a path, times `unit`.
std::vector<double> shown_years(const std::vector<double>& path, int years, double unit) {
  std::vector<double> shown(path.end() - years, path.end());
  for (double& value : shown) value *= unit;
  return shown;
}

}  // namespace

std::vector<RuleCourse> rule_courses(const kernels::Experiment& experiment, std::size_t rule,
                                     const std::string& label, const RiskResult& result, const Team& team) {
  namespace reference = kernels::reference;
  const auto attempts =
      sample_attempts(experiment, std::min(series_in_course, result.settings.null.replicates), team);
  std::vector<reference::TrialSeries> series(attempts.size());
  team.for_each(series.size(),
                [&](std::size_t i) { series[i] = reference::trial_series(experiment, i, attempts[i]); });

  const kernels::HarvestTrial& trial = experiment.harvest;
  const bool projects = result.settings.harvest.projection.has_value();
  const int years = trial.settings.horizon + (projects ? 1 : 0);
  const int present_year = result.scale ? result.scale->present_year : 0;
  const double unit = result.unfished_biomass();
  std::vector<RuleCourse> courses;
  for (std::size_t steepness = 0; steepness < trial.steepness.size(); ++steepness) {
    const auto scenario = static_cast<int>(steepness * trial.rules.size() + rule);
    std::vector<std::vector<double>> biomass(series.size());
    std::vector<std::vector<double>> catches(series.size());
    team.for_each(series.size(), [&](std::size_t i) {
      const reference::HarvestPath path = reference::harvest_path(trial, scenario, series[i]);
      biomass[i] = shown_years(path.biomass, years, unit);
      catches[i] = shown_years(path.catches, years, unit);
    });
    RuleCourse& course = courses.emplace_back(RuleCourse{.rule = label,
                                                         .steepness = trial.steepness[steepness],
                                                         .first_year = projects ? present_year : 1,
                                                         .biomass = fan_of(biomass),
                                                         .catches = fan_of(catches)});
    for (std::size_t i = 0; i < std::min(single_futures, series.size()); ++i)
      course.futures.push_back({biomass[i], catches[i]});
  }
  return courses;
}

}  // namespace shoal
