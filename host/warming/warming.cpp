#include "host/engine/parallel.hpp"
#include "host/io/cells.hpp"
#include "host/io/text.hpp"
#include "host/warming/data.hpp"

namespace shoal {
namespace {

struct Candidate {
  double shape;
  bool has_covariate;
  std::string grouping;
};

/// The AIC table: no covariate, each shape, and each grouping.
Json compare_models(const WarmingData& data, const Config& config, int threads) {
  const double shape = config.number("shape");
  std::vector<double> shapes = config.numbers("warming.shapes");
  if (std::find(shapes.begin(), shapes.end(), shape) == shapes.end()) shapes.push_back(shape);
  std::vector<Candidate> candidates;
  for (const double each : shapes) candidates.insert(candidates.end(), {{each, false, ""}, {each, true, ""}});
  for (const std::string& grouping : config.texts("groups")) candidates.push_back({shape, true, grouping});

  std::vector<Json> rows(candidates.size());
  parallel_for(rows.size(), threads, [&](std::size_t i) {
    const Candidate& candidate = candidates[i];
    WarmingData own = data;
    own.group_by(candidate.grouping);
    const WarmingFit fit = fit_warming(own.observations, {candidate.shape, own.model(config).capacity_limit,
                                                          candidate.has_covariate, own.groups.size()});
    const double valid = fit.failure.empty() ? 1 : missing;
    rows[i] = {{"covariate", candidate.has_covariate},
               {"shape", candidate.shape},
               {"grouping", candidate.grouping},
               {"parameters", fit.parameter_count},
               {"negative_log_likelihood", valid * fit.negative_log_likelihood},
               {"aic", valid * fit.aic()},
               {"delta_aic", nullptr},
               {"status", !fit.failure.empty()   ? fit.failure
                          : fit.boundary.empty() ? "converged"
                                                 : "boundary: " + fit.boundary + " at 0"}};
  });
  const double least = quantile(present_values(numbers(Json(rows), "aic")), 0);
  for (Json& row : rows) row["delta_aic"] = number(row["aic"]) - least;
  return rows;
}

Json stock_rows(const WarmingData& data, const WarmingFit& fit, const Config& config) {
  Json rows = Json::array();
  for (std::size_t i = 0; i < data.stocks.size(); ++i) {
    const Observations& stock = data.observations[i];
    rows.push_back({{"stock", stock.stock},
                    {"group", data.groups.empty() ? Json() : Json(data.groups[stock.group])},
                    {"years", stock.years.size()},
                    {"theta", fit.effects[i].value},
                    {"theta_se", fit.effects[i].error},
                    {"significant", fit.effects[i].significance(config.number("warming.z"))},
                    {"r", std::exp(fit.stocks[i][1])},
                    {"K", std::exp(fit.stocks[i][0])},
                    {"sigma", std::exp(fit.stocks[i][2])},
                    {"highest_biomass", stock.highest_biomass},
                    {"covariate_mean", stock.covariate_mean},
                    {"msy", msy_at_mean(stock, fit.stocks[i], config.number("shape"))}});
  }
  return rows;
}

/// Each stock's value of each column in warming.against: numbers if they all are, else text.
Json plotted_columns(const WarmingData& data, const Config& config) {
  Json columns = Json::object();
  for (const std::string& column : config.texts("warming.against")) {
    Json texts = Json::array();
    Json values = Json::array();
    for (const Stock* stock : data.stocks) {
      texts.push_back(stock->attributes.contains(column) ? Json(stock->attributes.at(column)) : Json());
      const auto value = parse_number(text(texts.back()), Decimal::point);
      if (value || texts.back().is_null()) values.push_back(value.value_or(missing));
    }
    if (std::all_of(texts.begin(), texts.end(), std::mem_fn(&Json::is_null))) {
      throw input_error(
          "no stock has a value in a column \"{}\" to plot against. Check the name, or add it with "
          "--stock-table.",
          column);
    }
    columns[column] = values.size() == texts.size() ? values : texts;
  }
  return columns;
}

void require_proper_fit(const WarmingFit& fit, const std::string& grouping) {
  if (!fit.failure.empty()) {
    throw RunError(fit.failure +
                   ". There is no result. Check their catch and biomass, or leave them out with --exclude.");
  }
  if (fit.boundary.empty()) return;
  throw RunError(
      fmt::format("the fit ends on a boundary: {} ran to 0, so {}. Its effects and standard errors are not "
                  "shown; its negative "
                  "log-likelihood is {:.3f} and its AIC {:.3f}. {}",
                  fit.boundary,
                  fit.boundary == "sd_group" ? "the groups of " + grouping + " do not differ"
                                             : "the stocks cannot be told apart in their response",
                  fit.negative_log_likelihood, fit.aic(),
                  grouping.empty() ? "Add stocks or years, or try another covariate."
                                   : "Run it without --group, or put another column first."));
}

}  // namespace

Result warming_effects(const std::vector<Stock>& stocks, const std::vector<Stock>& climate,
                       const Config& config, const Workers& workers) {
  Result result;
  LeftOut left_out;
  note_assessments(stocks, result.warnings);
  WarmingData data = warming_data(stocks, config, left_out);
  result.figure_data["against"] = plotted_columns(data, config);
  const std::string grouping = config.texts("groups").empty() ? "" : config.texts("groups").front();
  data.group_by(grouping);
  const WarmingFit fit = fit_warming(data.observations, data.model(config), {!climate.empty()});
  require_proper_fit(fit, grouping);

  const double z = config.number("warming.z");
  result.summary = {{"grouping", grouping.empty() ? Json() : Json(grouping)},
                    {"negative_log_likelihood", fit.negative_log_likelihood},
                    {"aic", fit.aic()},
                    {"parameters", fit.parameter_count},
                    {"penalty", fit.penalty},
                    {"mu", fit.mean.value},
                    {"mu_se", fit.mean.error},
                    {"sd_stock", fit.sd_stock},
                    {"sd_group", grouping.empty() ? missing : fit.sd_group},
                    {"positive", fit.significant(1, z)},
                    {"negative", fit.significant(-1, z)}};
  result.add_table("models", compare_models(data, config, workers.threads));
  result.add_table("stocks", stock_rows(data, fit, config));
  Json groups = Json::array();
  for (std::size_t group = 0; group < data.groups.size(); ++group) {
    const Estimate& effect = fit.group_effects[group];
    const auto members = std::count_if(data.observations.begin(), data.observations.end(),
                                       [&](auto& stock) { return stock.group == group; });
    groups.push_back({{"group", data.groups[group]},
                      {"stocks", members},
                      {"theta", effect.value},
                      {"theta_se", effect.error},
                      {"significant", effect.significance(z)}});
  }
  result.add_table("groups", groups);
  if (config.integer("warming.nulls") > 0) add_null_tests(data, fit, config, workers, result);
  if (!climate.empty()) add_hindcast(data, fit, climate, config, workers.threads, result);
  left_out.report(result);
  return result;
}

}  // namespace shoal
