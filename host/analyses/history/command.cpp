#include "host/command/call.hpp"
#include "shoal/history.hpp"

namespace shoal {

std::vector<Command> history_commands() {
  return {command<HistorySettings, HistoryResult>({
      .name = "history",
      .summary = "Past collapses, and history replayed under a closure rule",
      .example = "shoal history examples/synthetic-series.csv --group region",
      .takes = Takes::series | Takes::settings,
      .options = {{"--group", "Count collapses by this column", "history.region"}},
      .tables = {"frequency", "anatomy", "composites", "replay", "scaled_series", "left_out"},
      .figures = {"composites", "production", "replay", "series"},
      .run = on_series<HistorySettings, history>,
  })};
}

}  // namespace shoal
