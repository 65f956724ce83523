#include "host/analyses/warming/warming.hpp"
#include "host/analyses/common/unused_settings.hpp"
#include "host/analyses/warming/data.hpp"
#include "host/core/files.hpp"
#include "host/core/rows.hpp"
#include "host/core/values.hpp"
#include "host/stocks/stocks.hpp"

namespace shoal {
namespace {

/// Fits the model that the row describes, and fills in its likelihood, AIC and status.
void fit_model(WarmingData data, const WarmingSettings& settings, const Team& team, ComparedModel& row) {
  data.group_by(row.grouping);
  const WarmingModel model{.shape = row.shape,
                           .capacity_limit = settings.capacity_limit,
                           .has_covariate = row.covariate,
                           .groups = data.groups.size(),
                           .is_pooled = data.is_pooled};
  const WarmingFit fit = fit_warming(data.observations, model, {}, team);
  row.parameters = fit.parameter_count;
  row.status = fit.failure;
  if (!fit.failure.empty()) return;
  row.negative_log_likelihood = fit.negative_log_likelihood;
  row.aic = fit.aic();
  row.status = fit.boundary.empty() ? "converged" : "boundary: " + fit.boundary + " at 0";
  if (!fit.unfitted.empty()) row.status = "boundary: " + listing(fit.unfitted, 3);
}

/// Builds the AIC table: each shape with and without the covariate, and each grouping.
std::vector<ComparedModel> compare_models(const WarmingData& data, const WarmingSettings& settings,
                                          const Team& team) {
  std::vector<double> shapes = settings.shapes;
  if (std::find(shapes.begin(), shapes.end(), settings.shape) == shapes.end())
    shapes.push_back(settings.shape);
  std::vector<ComparedModel> rows;
  for (const double shape : shapes) {
    rows.push_back({.covariate = false, .shape = shape});
    rows.push_back({.covariate = true, .shape = shape});
  }
  for (const std::string& grouping : data.is_pooled ? settings.groups : Names())
    rows.push_back({.covariate = true, .shape = settings.shape, .grouping = grouping});
  team.for_each(rows.size(), [&](std::size_t i) { fit_model(data, settings, team, rows[i]); });
  const double least = quantile(present_values(column_of(rows, &ComparedModel::aic)), 0);
  for (ComparedModel& row : rows) row.delta_aic = row.aic - least;
  return rows;
}

WarmingEffect effect_of(const Estimate& estimate, double z) {
  return {.theta = estimate.value, .theta_se = estimate.error, .significant = estimate.significance(z)};
}

void add_estimates(const WarmingData& data, const WarmingFit& fit, WarmingResult& result) {
  const double z = result.settings.z;
  result.negative_log_likelihood = fit.negative_log_likelihood;
  result.aic = fit.aic();
  result.parameters = fit.parameter_count;
  result.penalty = fit.penalty;
  result.mu = fit.mean.value;
  result.mu_se = fit.mean.error;
  result.sd_stock = fit.sd_stock;
  result.sd_group = data.groups.empty() ? missing : fit.sd_group;
  result.positive = fit.significant(1, z);
  result.negative = fit.significant(-1, z);
  for (std::size_t i = 0; i < data.stocks.size(); ++i) {
    const Observations& stock = data.observations[i];
    result.stocks.push_back({.stock = stock.stock,
                             .years = stock.years.size(),
                             .effect = effect_of(fit.effects[i], z),
                             .r = std::exp(fit.stocks[i][parameter::log_rate]),
                             .capacity = std::exp(fit.stocks[i][parameter::log_capacity]),
                             .sigma = std::exp(fit.stocks[i][parameter::log_sigma]),
                             .highest_biomass = stock.highest_biomass,
                             .covariate_mean = stock.covariate_mean,
                             .msy = msy_at_mean(stock, fit.stocks[i], result.settings.shape)});
    if (!data.groups.empty()) result.stocks.back().group = data.groups[stock.group];
  }
  for (std::size_t group = 0; group < data.groups.size(); ++group) {
    const int members =
        count_where(data.observations, [&](const Observations& stock) { return stock.group == group; });
    result.groups.push_back({data.groups[group], members, effect_of(fit.group_effects[group], z)});
  }
}

UnusedSettings unused_in_warming(const WarmingSettings& settings, bool has_climate, bool is_pooled) {
  UnusedSettings unused;
  if (!has_climate) unused.push_back({{"hindcast."}, "without " + option("--hindcast")});
  if (!has_climate && settings.nulls == 0)
    unused.push_back({{"seed"}, "without " + option("--nulls") + " or " + option("--hindcast")});
  if (settings.nulls == 0) unused.push_back({{"warming.null_noise"}, "without " + option("--nulls")});
  if (settings.against.empty()) unused.push_back({{"warming.quantiles"}, "without " + option("--against")});
  if (!settings.within) unused.push_back({{"warming.within_stocks"}, "without " + option("--within")});
  if (!is_pooled) unused.push_back({{"groups"}, "on stocks that are fitted alone"});
  return unused;
}

void require_proper_fit(const WarmingFit& fit, const std::string& grouping) {
  if (!fit.failure.empty()) {
    throw marked_error<RunError>(
        fmt::format("{}. There is no result. Check their catch and biomass, or leave them out with {}.",
                    fit.failure, option("--exclude")));
  }
  if (fit.boundary.empty()) return;
  throw marked_error<RunError>(fmt::format(
      "the fit ends on a boundary: {} ran to 0, so {}. Its effects and standard errors are not "
      "shown; its negative log-likelihood is {:.3f} and its AIC {:.3f}. {}",
      fit.boundary,
      fit.boundary == "sd_group" ? "the groups of " + grouping + " do not differ"
                                 : "the stocks cannot be told apart in their response",
      fit.negative_log_likelihood, fit.aic(),
      grouping.empty() ? "Add stocks or years, try another covariate, or use " + option("--unpooled") + "."
                       : "Run it without " + option("--group") + ", or put another column first."));
}

}  // namespace

std::string order_hash(const std::vector<Stock>& stocks, const WarmingSettings& settings) {
  if (settings.penalty != Penalty::published) return "";
  return hash_of(written(Field(rising_order(column_of(stocks, &Stock::file_order))).value()));
}

WarmingResult warming_with_hindcast(const Dataset& data, const Dataset& climate,
                                    const WarmingSettings& settings, const Context& context) {
  auto result = begun<WarmingResult>(settings);
  take_input(data, result);
  const bool has_climate = !climate.stocks.empty();
  check_stocks(climate.stocks);
  result.input_hash = joint_hash({result.input_hash, has_climate ? content_hash(climate.stocks) : "",
                                  order_hash(data.stocks, settings)});
  note_assessments(data.stocks, result.warnings);
  std::vector<LeftOut> left_out;
  WarmingData stocks = warming_data(data.stocks, settings, left_out);
  warn_of_unused(unused_in_warming(settings, has_climate, stocks.is_pooled), result);
  result.pooled = stocks.is_pooled;
  if (!stocks.is_pooled && !settings.unpooled && stocks.stocks.size() > 1)
    result.warnings.emplace_back("there are too few stocks for a random effect, so each was fitted alone");
  const std::string grouping = settings.groups.empty() || !stocks.is_pooled ? "" : settings.groups.front();
  if (!grouping.empty()) result.grouping = grouping;
  stocks.group_by(grouping);

  const Team team(context);
  const WarmingFit fit =
      fit_warming(stocks.observations, stocks.model(settings), {.covariance = has_climate}, team);
  require_proper_fit(fit, grouping);
  add_estimates(stocks, fit, result);
  add_traits(stocks, result);
  // Progress counts fits: a few to compare models, and three for each draw of the nulls.
  const auto compared = static_cast<double>(2 * settings.shapes.size() + settings.groups.size());
  const double compared_share = compared / (compared + 3 * settings.nulls);
  result.models = compare_models(stocks, settings, team.part(0, compared_share));
  if (settings.nulls > 0) add_null_tests(stocks, fit, team.part(compared_share, 1), result);
  if (has_climate)
    result.hindcast = hindcast_yield(stocks, fit, climate.stocks, settings, team.silent(), result.warnings);
  leave_out(left_out, result);
  return concluded(std::move(result), context);
}

WarmingResult warming(const Dataset& data, const WarmingSettings& settings, const Context& context) {
  return warming_with_hindcast(data, {}, settings, context);
}

}  // namespace shoal
