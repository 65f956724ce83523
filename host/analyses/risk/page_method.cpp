#include "host/analyses/randomization/page_method.hpp"
#include "host/analyses/risk/page.hpp"
#include "host/report/words.hpp"

namespace shoal {
namespace {

std::string production_method(const RiskResult& result) {
  return fmt::format(
      "Rules ran forward on series of the production model of Essington et al. (2015). {} Under a steepness "
      "h, "
      "each year's production was multiplied by Beverton and Holt's curve, 4hB / (1 − h + (5h − 1)B), where "
      "B is "
      "biomass over its unfished level.",
      null_method(result.settings.null, result.stock.has_value()));
}

std::string age_structured_method(const RiskResult& result, const RecruitmentVariability& recruitment) {
  return fmt::format(
      "Rules ran forward for {} on an age-structured operating model, with the catch taken at mid-year. "
      "Recruitment followed Beverton and Holt's curve of the spawning stock biomass, times lognormal "
      "deviations of "
      "mean 1. Their logarithms were {}, with {}.",
      counted(result.settings.harvest.projection.value_or(result.settings.null.years), "year"),
      noise_words(result.settings.null), variability_words(recruitment));
}

std::string management_method(const HarvestSettings& harvest) {
  Names errors{fmt::format("a lognormal error of log SD {}", harvest.observation_sd)};
  if (harvest.observation_phi > 0)
    errors.push_back(fmt::format("an autocorrelation of {} in that error", harvest.observation_phi));
  if (harvest.observation_bias != 1)
    errors.push_back(fmt::format("a bias by a factor of {}", harvest.observation_bias));
  if (harvest.inertia > 0)
    errors.push_back(fmt::format("a weight of {} on its last belief", harvest.inertia));
  return fmt::format(
      "The assessment estimated the biomass of {}, with {}. The quota was caught{}, up to {:g}% of what was "
      "open to "
      "the fishery. Every rule met the same series and the same errors.",
      harvest.lag == 0 ? "the same year" : counted(harvest.lag, "year") + " before", in_words(errors),
      harvest.catch_sd > 0 ? fmt::format(" with a lognormal error of log SD {}", harvest.catch_sd) : "",
      100 * harvest.max_take);
}

std::string start_method(const RiskResult& result) {
  const HarvestSettings& harvest = result.settings.harvest;
  if (!harvest.projection)
    return fmt::format("Each series began unfished, and its last {} years were judged.", harvest.horizon);
  if (result.life_table.empty()) return "Each series began at the stock's present biomass.";
  return present(result.life_table.front().numbers)
             ? "Each series began with the stock's present numbers at age."
             : "Each series began at the stock's present biomass, with the age composition of an unfished "
               "stock.";
}

}  // namespace

std::string variability_words(const RecruitmentVariability& recruitment) {
  return fmt::format("an SD of {} and {}", shown(recruitment.sigma),
                     present(recruitment.phi) ? "an autocorrelation of " + shown(recruitment.phi)
                                              : "a spectral exponent of " + shown(recruitment.beta));
}

Names risk_method(const RiskResult& result) {
  const HarvestSettings& harvest = result.settings.harvest;
  Names method{
      result.recruitment ? age_structured_method(result, *result.recruitment) : production_method(result),
      management_method(harvest) + " " + start_method(result)};
  if (!harvest.tune) return method;
  method.push_back(fmt::format(
      "A pilot search by differential evolution (Storn and Price 1997) on {} narrowed each rule's ranges to "
      "a "
      "shortlist. The choice among those was made on {}, and every figure here is from as many fresh ones. "
      "The "
      "added risk is measured from the first rule, or from no fishing if the first rule had a range.",
      counted(harvest.pilot_replicates, "series"), counted(result.settings.null.replicates, "series")));
  return method;
}

}  // namespace shoal
