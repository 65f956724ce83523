#include "host/command/call.hpp"
#include "shoal/regimes.hpp"

namespace shoal {

std::vector<Command> regimes_commands() {
  return {command<RegimeSettings, RegimesResult>({
      .name = "regimes",
      .summary = "Whether production follows biomass or shifts between regimes",
      .example = "shoal regimes examples/synthetic-series.csv --replicates 20",
      .takes = Takes::series | Takes::settings | Takes::threads,
      .options = {{"--replicates", "Replicates of the simulation test, for each stock",
                   "regimes.replicates"}},
      .tables = {"classification", "models", "stocks", "shifts", "by_status", "by_variability", "left_out"},
      .figures = {"shift-sizes", "best-models", "models", "production"},
      .run = on_series<RegimeSettings, regimes>,
  })};
}

}  // namespace shoal
