#include "host/analyses/warming/warming.hpp"
#include "host/command/call.hpp"

namespace shoal {
namespace {

int warming_command(Call& call) {
  const auto settings = call.configured<WarmingSettings>();
  const Dataset data = call.read_series();
  Dataset climate;
  if (call.arguments.has("--hindcast")) {
    const ReadOptions read{.missing = call.arguments.read.missing, .covariates = {settings.covariate}};
    climate = call.read_series({call.arguments.own.at("--hindcast")}, read);
  }
  call.input_hashes.push_back(order_hash(data.stocks, settings));
  call.analyse(warming_with_hindcast, data, climate, settings);
  return 0;
}

}  // namespace

std::vector<Command> warming_commands() {
  return {command<WarmingSettings, WarmingResult>({
      .name = "warming",
      .summary = "How productivity goes with temperature",
      .example = "shoal warming examples/synthetic-series.csv --group region --nulls 20",
      .takes = Takes::series | Takes::settings | Takes::threads,
      .options = {{"--covariate", "The column of temperatures", "covariate"},
                  {"--group", "Nest by this column; more are compared by AIC", "groups"},
                  {"--unpooled", "Fit each stock alone", "warming.unpooled"},
                  {"--against", "Plot and regress the effects against this column", "warming.against"},
                  {"--within", "Give their slope within each group of this column, such as species",
                   "warming.within"},
                  {"--nulls", "Draws of each null model", "warming.nulls"},
                  table_option("--hindcast", "A table of each stock's temperatures over hindcast.years")},
      .tables = {"models", "stocks", "groups", "nulls", "null_draws", "hindcast", "hindcast_change",
                 "hindcast_by_sign", "hindcast_change_by_sign", "hindcast_windows", "trait_quantiles",
                 "within_slopes", "null_noise", "left_out"},
      .figures = {"effects-ranked", "effects-by-group", "effects-by-stock", "effects-against",
                  "effects-within", "nulls", "hindcast", "hindcast-by-sign", "hindcast-windows"},
      .run = warming_command,
  })};
}

}  // namespace shoal
