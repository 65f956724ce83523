// One rule's biomass and catch through time.
#include "host/analyses/randomization/samples.hpp"
#include "host/analyses/risk/risk.hpp"
#include "kernels/reference/harvest.hpp"

namespace shoal {
namespace {

constexpr std::uint64_t series_in_course = 500;

/// The last `years` of a path, times `unit`.
std::vector<double> shown_years(const std::vector<double>& path, int years, double unit) {
  std::vector<double> shown(path.end() - years, path.end());
  for (double& value : shown) value *= unit;
  return shown;
}

}  // namespace

std::vector<RuleCourse> rule_courses(const kernels::Experiment& experiment, std::size_t rule,
                                     const RiskResult& result, const Team& team) {
  namespace reference = kernels::reference;
  const auto attempts =
      sample_attempts(experiment, std::min(series_in_course, result.settings.null.replicates), team);
  std::vector<std::vector<double>> errors(attempts.size());
  team.for_each(errors.size(),
                [&](std::size_t i) { errors[i] = reference::observation_errors(experiment, i); });

  const bool projects = result.settings.harvest.projection.has_value();
  const int years = experiment.harvest.horizon + (projects ? 1 : 0);
  const double unit = result.unfished_biomass();
  std::vector<RuleCourse> courses(result.by_steepness.size());
  team.for_each(courses.size(), [&](std::size_t level) {
    const kernels::HarvestRule& chosen = experiment.rules.at(level * result.rules.size() + rule);
    std::vector<std::vector<double>> biomass;
    std::vector<std::vector<double>> catches;
    for (std::size_t i = 0; i < attempts.size(); ++i) {
      const reference::HarvestPath path =
          reference::harvest_path(attempts[i].trajectory.production, attempts[i].drawn.mortality, errors[i],
                                  chosen, experiment.harvest);
      biomass.push_back(shown_years(path.biomass, years, unit));
      catches.push_back(shown_years(path.catches, years, unit));
    }
    courses[level] = {.rule = result.rules[rule].rule,
                      .steepness = chosen.steepness,
                      .first_year = projects && result.scale ? result.scale->present_year : 1,
                      .biomass = fan_of(biomass),
                      .catches = fan_of(catches)};
  });
  return courses;
}

}  // namespace shoal
