#include "host/command/call.hpp"
#include "shoal/classify.hpp"

namespace shoal {

std::vector<Command> classify_commands() {
  return {command<ClassifySettings, ClassifyResult>({
      .name = "classify",
      .summary = "Collapse under every definition",
      .example = "shoal classify examples/synthetic-series.csv --generation-time 4",
      .takes = Takes::series | Takes::settings,
      .options = {{"--generation-time", "In years, for stocks with no such column", "generation_time"}},
      .tables = {"definitions", "verdicts", "status", "collapses", "agreement", "states", "bmsy_from_bpa",
                 "left_out"},
      .figures = {"definitions", "states"},
      .run = on_series<ClassifySettings, classify>,
  })};
}

}  // namespace shoal
