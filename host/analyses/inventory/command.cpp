#include "host/command/call.hpp"
#include "shoal/inventory.hpp"

namespace shoal {

std::vector<Command> inventory_commands() {
  return {command<InventorySettings, InventoryResult>({
      .name = "stocks",
      .summary = "What was read from a file, and what each stock qualifies for",
      .example = "shoal stocks examples/synthetic-series.csv",
      .takes = Takes::series | Takes::settings,
      .options = {{"--covariate", "The column that " + command_line("warming") + " would use", "covariate"}},
      .tables = {"stocks"},
      .run = on_series<InventorySettings, inventory>,
  })};
}

}  // namespace shoal
