#include "host/analyses/data_poor/orcs.hpp"

#include "host/analyses/common/idle_settings.hpp"
#include "host/analyses/data_poor/catch_series.hpp"
#include "host/input/orcs_model.hpp"
#include "host/input/stocks.hpp"

namespace shoal {
namespace {

/// Free et al. (2017): each class's statistic, and its scalars at the 10th, 15th, .. 50th percentile.
constexpr std::array<const char*, class_count> class_statistics{"p90_all", "p25_last10", "p10_all"};
constexpr std::array<std::array<double, 9>, class_count> scalars{
    {{0.88, 1.11, 1.29, 1.34, 1.41, 1.53, 1.62, 1.78, 1.90},
     {0.85, 1.02, 1.15, 1.22, 1.41, 1.57, 1.77, 1.84, 2.16},
     {0.41, 0.45, 0.50, 0.51, 0.52, 1.00, 1.49, 1.53, 1.56}}};
constexpr ClassShares original_scalars{2, 1, 0.5};

Exploitation original_class(double score) {
  if (score < 1.5) return Exploitation::under;
  return score > 2.5 ? Exploitation::over : Exploitation::fully;
}

/// From US dollars a pound.
double price_score(double price) {
  if (price < 1) return 1;
  return price <= 2.25 ? 2 : 3;
}

double statistic_of(const std::vector<Named<double>>& statistics, const std::string& wanted) {
  Names names;
  for (const auto& [name, value] : statistics) {
    if (name == wanted) return value;
    names.push_back(name);
  }
  throw input_error("orcs.statistic = \"{}\" is unknown. Choose one of: {}.", wanted,
                    listing(names, names.size()));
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
  const ClassShares limits = class_limits(statistics, settings.percentile);
  const int status = most_likely(shares);
  row.has_limit = true;
  row.ofl_unweighted = limits[status];
  row.ofl_weighted = std::inner_product(limits.begin(), limits.end(), shares.begin(), 0.0);
  row.ofl = settings.weighted ? row.ofl_weighted : row.ofl_unweighted;
  const double typical_catch = statistic_of(statistics, settings.statistic);
  if (row.original_class)
    row.original_ofl = typical_catch * original_scalars.at(static_cast<std::size_t>(*row.original_class));
  for (int each = 0; each < class_count; ++each) {
    if (limits[each] == 0 && (each == status || settings.weighted)) return class_statistics[each];
  }
  return "";
}

/// Both findings are those of Free et al. (2017).
void warn_of_overfishing(const OrcsSettings& settings, Names& warnings) {
  constexpr double highest_safe_percentile = 40;
  if (settings.percentile > highest_safe_percentile) {
    warnings.push_back(
        fmt::format("limits at percentile {:g} risk overfishing: Free et al. (2017) found {:g} the highest "
                    "that overfishes fewer than half the stocks of every class. For that, use --percentile "
                    "{:g}",
                    settings.percentile, highest_safe_percentile, highest_safe_percentile));
  }
  if (settings.weighted)
    warnings.emplace_back("Free et al. (2017) found that weighted limits overfish most overexploited stocks");
}

}  // namespace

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
  // The catch trend says something only when effort is flat.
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

ClassShares class_limits(const std::vector<Named<double>>& catch_statistics, double percentile) {
  ClassShares limits{};
  for (int status = 0; status < class_count; ++status) {
    const double scalar = quantile({scalars[status].begin(), scalars[status].end()}, (percentile - 10) / 40);
    limits[status] = scalar * statistic_of(catch_statistics, class_statistics[status]);
  }
  return limits;
}

std::string take_scores(const ScoredStocks& scored) {
  check_scores(scored);
  Value::List contents;
  for (const ScoredStock& stock : scored.stocks) {
    contents.insert(contents.end(),
                    {stock.name, Field(stock.scores).value(), stock.price, Field(stock.status).value()});
  }
  return table_hash(scored.source, contents);
}

OrcsResult orcs(const ScoredStocks& scored, const Dataset& catches, const OrcsModel& model,
                const OrcsSettings& settings, const Context& context) {
  auto result = begun<OrcsResult>(settings);
  const bool has_catches = !catches.stocks.empty();
  if (has_catches) take_input(catches, result);
  check_trees(model);
  result.input_hash =
      joint_hash({take_scores(scored), result.input_hash, table_hash({.hash = model.hash}, model)});
  result.skill = model.skill;
  result.credit = model.credit;
  IdleList idle{
      {{"orcs.iterations", "orcs.learning_rate", "orcs.bag", "orcs.min_leaf", "orcs.folds", "orcs.repeats"},
       "on a model that is already trained"}};
  if (!has_catches) idle.push_back({{"orcs."}, "without a file of catches"});
  warn_of_idle(idle, result);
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
                    "the fishery began, drop them with --from",
                    listing(zeros)));
  }
  return concluded(std::move(result), context);
}

}  // namespace shoal
