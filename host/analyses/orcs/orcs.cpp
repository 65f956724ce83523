#include "host/analyses/orcs/orcs.hpp"

#include "host/analyses/common/catch_series.hpp"
#include "host/analyses/common/unused_settings.hpp"
#include "host/core/values.hpp"
#include "host/stocks/stocks.hpp"

namespace shoal {
namespace {

constexpr ClassShares original_scalars{2, 1, 0.5};

Exploitation original_class(double score) {
  if (score < 1.5) return Exploitation::under;
  return score > 2.5 ? Exploitation::over : Exploitation::fully;
}

/// Scores a price that is in US dollars a pound.
double price_score(double price) {
  if (price < 1) return 1;
  return price <= 2.25 ? 2 : 3;
}

/// Scores that a caller filled in must follow the same rules as those read from a table.
void check_scores(const ScoredStocks& scored) {
  if (scored.stocks.empty()) throw InputError("there is no scored stock.");
  for (const ScoredStock& stock : scored.stocks) {
    for (int attribute = 1; attribute <= orcs_attributes; ++attribute) {
      if (is_score(stock.scores.at(attribute), attribute)) continue;
      throw input_error("{}: attribute {} is {}, which is not a score. Give {} to {}, or NaN.", stock.name,
                        attribute, stock.scores.at(attribute), lowest_score(attribute), highest_score);
    }
    if (stock.price < 0)
      throw input_error("{}: the price is {}. Give US dollars a pound, or NaN.", stock.name, stock.price);
  }
}

void check_scalars(const CatchScalars& own) {
  check_class_statistics(own.statistics, "orcs.class_statistics");
  for (const Exploitation status : exploitation_classes) {
    const std::vector<double>& scalars = own.scalars.at(static_cast<std::size_t>(status));
    if (scalars.size() == scalar_percentiles.size() && std::is_sorted(scalars.begin(), scalars.end()))
      continue;
    throw input_error(
        "orcs.scalars_{} = {} is not allowed. Give {} rising scalars, for the percentiles 10, 15, .. 50.",
        name_of(status), written(Field(scalars).value()), scalar_percentiles.size());
  }
}

const Stock* catch_of(const ScoredStock& stock, const std::vector<Stock>& catches, bool is_only_stock) {
  if (is_only_stock && catches.size() == 1) return catches.data();
  const auto found = std::find_if(catches.begin(), catches.end(),
                                  [&](const Stock& each) { return folded(each.name) == folded(stock.name); });
  return found == catches.end() ? nullptr : &*found;
}

OrcsStock classified(const ScoredStock& stock, const ClassShares& shares, double accuracy) {
  OrcsStock row{.stock = stock.name,
                .probabilities = class_probabilities(shares, accuracy),
                .attributes_scored = present_values(predictors_of(stock)).size(),
                .original_score = original_score(stock)};
  if (present(row.original_score)) row.original_class = original_class(row.original_score);
  return row;
}

/// Returns the name of a statistic that the limit uses and that is zero, if there is one.
std::string add_limits(OrcsStock& row, const std::vector<Named<double>>& statistics,
                       const ClassShares& shares, const OrcsSettings& settings) {
  const ClassShares limits = class_limits(statistics, settings.percentile, settings.scalars);
  const int status = most_likely(shares);
  row.has_limit = true;
  row.ofl_unweighted = limits[status];
  row.ofl_weighted = std::inner_product(limits.begin(), limits.end(), shares.begin(), 0.0);
  row.ofl = settings.weighted ? row.ofl_weighted : row.ofl_unweighted;
  const double typical_catch = statistic_of(statistics, settings.statistic, "orcs.statistic");
  if (row.original_class)
    row.original_ofl = typical_catch * original_scalars.at(static_cast<std::size_t>(*row.original_class));
  for (int each = 0; each < class_count; ++each) {
    if (limits[each] == 0 && (each == status || settings.weighted)) return settings.scalars.statistics[each];
  }
  return "";
}

/// Both findings are those of Free et al. (2017).
void warn_of_overfishing(const OrcsSettings& settings, Names& warnings) {
  constexpr int highest_safe_percentile = 40;
  if (settings.percentile > highest_safe_percentile) {
    warnings.push_back(
        fmt::format("limits at percentile {:g} risk overfishing: Free et al. (2017) found {} the highest "
                    "that overfishes fewer than half the stocks of every class. For that, use {}",
                    settings.percentile, highest_safe_percentile,
                    option("--percentile", std::to_string(highest_safe_percentile))));
  }
  if (settings.weighted)
    warnings.emplace_back("Free et al. (2017) found that weighted limits overfish most overexploited stocks");
}

}  // namespace

std::string predictor_name(int predictor) {
  const int attribute = predictor_attributes.at(predictor);
  return attribute == price_attribute ? "toa9_usd_per_lb" : fmt::format("toa{}", attribute);
}

bool is_score(double score, int attribute) {
  return !present(score) ||
         (score == std::floor(score) && score >= lowest_score(attribute) && score <= highest_score);
}

Predictors predictors_of(const ScoredStock& stock) {
  Predictors values{};
  for (int i = 0; i < predictor_count; ++i) {
    const int attribute = predictor_attributes.at(i);
    values[i] = attribute == price_attribute ? stock.price : stock.scores.at(attribute);
  }
  return values;
}

double original_score(const ScoredStock& stock) {
  constexpr int catch_trend = 10;
  constexpr int effort_trend = 12;
  auto scores = stock.scores;
  if (present(stock.price) && !present(scores[price_attribute]))
    scores[price_attribute] = price_score(stock.price);
  if (scores[catch_trend] < 3) scores[catch_trend] = 1.5;
  // The catch trend is informative only when effort is stable.
  if (scores[effort_trend] != 2) scores[catch_trend] = missing;
  return mean(present_values(std::span(scores).subspan(1)));
}

ClassProbabilities class_probabilities(const ClassShares& shares, double accuracy) {
  return {.likeliest = exploitation_classes.at(most_likely(shares)),
          .p_under = shares[0],
          .p_fully = shares[1],
          .p_over = shares[2],
          .cross_validated_accuracy = accuracy};
}

ClassShares class_limits(const std::vector<Named<double>>& catch_statistics, double percentile,
                         const CatchScalars& own) {
  // The percentiles are evenly spaced, so a quantile of the scalars interpolates between them.
  const double place =
      (percentile - scalar_percentiles.front()) / (scalar_percentiles.back() - scalar_percentiles.front());
  ClassShares limits{};
  for (int status = 0; status < class_count; ++status) {
    limits[status] = quantile(own.scalars[status], place) *
                     statistic_of(catch_statistics, own.statistics[status], "orcs.class_statistics");
  }
  return limits;
}

void check_class_statistics(const Names& statistics, const char* key) {
  if (std::ssize(statistics) != class_count) {
    throw input_error("{} has {}. Give three: for under-, fully and overexploited stocks.", key,
                      counted(statistics.size(), "name"));
  }
  for (const std::string& name : statistics) statistic_of(catch_statistics({1}), name, key);
}

std::string checked_hash(const ScoredStocks& scored) {
  check_scores(scored);
  Value::List contents;
  for (const ScoredStock& stock : scored.stocks) {
    contents.insert(contents.end(),
                    {stock.name, Field(stock.scores).value(), stock.price, Field(stock.status).value()});
  }
  return table_hash(scored.source, contents);
}

OrcsClasses::OrcsClasses(const OrcsInput& input, const Context& context) {
  const auto& [scored, model] = input;
  if (scored.stocks.empty()) return;
  const OrcsResult classified = orcs(scored, {}, model, {}, {.stop = context.stop});
  hashes_ = {checked_hash(scored), model_hash(model)};
  for (const OrcsStock& stock : classified.stocks) {
    if (!by_name_.emplace(folded(stock.stock), stock).second)
      throw input_error("the attributes score {} twice. Keep one row.", stock.stock);
  }
}

std::string OrcsClasses::combined_hash(Names others) const {
  others.insert(others.end(), hashes_.begin(), hashes_.end());
  return joint_hash(others);
}

const OrcsStock* OrcsClasses::of(const Stock& stock) const {
  const auto found = by_name_.find(folded(stock.name));
  return found == by_name_.end() ? nullptr : &found->second;
}

OrcsResult orcs(const ScoredStocks& scored, const Dataset& catches, const OrcsModel& model,
                const OrcsSettings& settings, const Context& context) {
  auto result = begun<OrcsResult>(settings);
  const bool has_catches = !catches.stocks.empty();
  if (has_catches) take_input(catches, result);
  check_trees(model);
  check_scalars(settings.scalars);
  result.input_hash = joint_hash({checked_hash(scored), result.input_hash, model_hash(model)});
  result.skill = model.skill;
  result.credit = model.credit;
  UnusedSettings unused{
      {{"orcs.iterations", "orcs.learning_rate", "orcs.bag", "orcs.min_leaf", "orcs.folds", "orcs.repeats"},
       "on a model that is already trained"}};
  if (!has_catches) unused.push_back({{"orcs."}, "without a file of catches"});
  warn_of_unused(unused, result);
  if (has_catches) warn_of_overfishing(settings, result.warnings);

  const Team team(context);
  const BoostedModel trees(model.trees);
  std::vector<LeftOut> without_limit;
  Names zeros;
  for (const ScoredStock& stock : scored.stocks) {
    team.report(result.stocks.size(), scored.stocks.size());
    const ClassShares shares = trees.probabilities(predictors_of(stock));
    OrcsStock& row = result.stocks.emplace_back(classified(stock, shares, model.skill.accuracy));
    if (row.attributes_scored < predictor_count / 2) {
      result.warnings.push_back(
          fmt::format("{}: only {} of the {} attributes are scored, so its class says little", stock.name,
                      row.attributes_scored, predictor_count));
    }
    if (!has_catches) continue;
    const Stock* landed = catch_of(stock, catches.stocks, scored.stocks.size() == 1);
    const std::string problem =
        landed == nullptr ? "the catch file has no stock of this name" : catch_series_problem(*landed);
    if (landed == nullptr || !problem.empty()) {
      without_limit.push_back({stock.name, problem});
      continue;
    }
    const CatchSeries series = catch_series(*landed);
    result.catch_statistics.push_back({stock.name, catch_statistics(series.values)});
    const std::string zero = add_limits(row, result.catch_statistics.back().values, shares, settings);
    if (!zero.empty()) zeros.push_back(fmt::format("{} ({})", stock.name, zero));
    result.catches.push_back({.stock = stock.name,
                              .first_year = series.first_year,
                              .catches = series.values,
                              .unit = landed->catch_unit,
                              .ofl = row.ofl});
  }

  if (has_catches && result.catches.empty())
    throw input_error("no stock has a usable catch series: {}. Use the same names in both files.",
                      reasons_for(without_limit));
  if (!without_limit.empty())
    result.warnings.push_back("there is no catch limit for " + reasons_for(without_limit));
  if (!zeros.empty()) {
    result.warnings.push_back(
        fmt::format("the catch statistic is zero, and so is its limit, for {}. If the zeros are years before "
                    "the fishery began, drop them with {}",
                    listing(zeros), option("--from")));
  }
  return concluded(std::move(result), context);
}

}  // namespace shoal
