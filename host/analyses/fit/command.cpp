#include "host/command/call.hpp"
#include "shoal/fit.hpp"

namespace shoal {
namespace {

int fit_command(Call& call) {
  const auto settings = call.configured<FitSettings>();
  call.analyse(fit, call.read_series_or_fits(), settings);
  return 0;
}

}  // namespace

std::vector<Command> fit_commands() {
  return {command<FitSettings, FitResult>({
      .name = "fit",
      .summary = "Each stock's variability, as a table that `run` takes",
      .example = "shoal fit examples/synthetic-series.csv > fits.csv",
      .takes = Takes::series | Takes::settings,
      .tables = {"fits", "left_out"},
      .pipes_table = true,
      .run = fit_command,
  })};
}

}  // namespace shoal
