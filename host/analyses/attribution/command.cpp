#include "host/analyses/attribution/assessment.hpp"
#include "host/command/call.hpp"

namespace shoal {
namespace {

int run_attribute(Call& call) {
  const auto settings = call.configured<AttributionSettings>();
  const Dataset data = call.read_series();
  call.input_hashes.push_back(no_fishing_hash(data.stocks));
  call.analyse(attribute, data, settings);
  return 0;
}

}  // namespace

std::vector<Command> attribution_commands() {
  return {command<AttributionSettings, AttributionResult>({
      .name = "attribute",
      .summary = "How much of each stock's fall was caused by fishing",
      .example = "shoal attribute examples/synthetic-series.csv --stock '*07' --mortality 0.6",
      .takes = Takes::series | Takes::settings | Takes::threads,
      .options = {{"--mortality",
                   "Natural mortality M, per year, for stocks with no natural_mortality column",
                   "attribution.mortality"},
                  {"--steepness",
                   "Steepness of recruitment: one value, or the two ends of a range" +
                       for_shell(", as in 0.5,0.8", ""),
                   "attribution.steepness"},
                  {"--spawner-share", "Mature share of the unfished biomass, which lessens the known bias",
                   "attribution.spawner_share"},
                  {"--catch-kept", "A scenario that keeps this share of the catch", "attribution.catch_kept"},
                  {"--scenario-from", "First year of the scenario; alone, it closes the fishery",
                   "attribution.from_year"},
                  {"--group", "Pool and rank the stocks by this column", "attribution.group"},
                  {"--replicates", "Draws of the parameters", "attribution.draws"}},
      .tables = {"stocks", "years", "assessments", "scenarios", "pooled", "assumptions", "left_out"},
      .figures = {"history", "assumptions", "ranking", "pooled", "stocks"},
      .run = run_attribute,
  })};
}

}  // namespace shoal
