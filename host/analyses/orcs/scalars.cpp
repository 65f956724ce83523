#include "host/analyses/common/catch_series.hpp"
#include "host/analyses/orcs/orcs.hpp"
#include "host/core/rows.hpp"

namespace shoal {
namespace {

constexpr const char* statistics_key = "scalars.statistics";
constexpr const char* by_aic = "best";

double r_squared_of(const std::vector<double>& x, const std::vector<double>& y) {
  const double correlation = least_squares(x, y).slope * standard_deviation(x) / standard_deviation(y);
  return std::min(correlation * correlation, 1.0);
}

std::vector<double> assessed_ofls(const std::vector<AssessedStock>& stocks) {
  return column_of(stocks, [](const AssessedStock& stock) { return stock.limit.ofl; });
}

std::vector<AssessedStock> in_class(std::vector<AssessedStock> stocks, Exploitation status) {
  std::erase_if(stocks, [&](const AssessedStock& stock) { return stock.limit.status != status; });
  return stocks;
}

/// Ranks the statistics, best first. Every regression has two coefficients, so AIC = n ln(1 - r²) + constant.
std::vector<RankedStatistic> rank_statistics(const std::vector<AssessedStock>& stocks, Exploitation status) {
  constexpr double least_unexplained = 1e-15;
  std::vector<RankedStatistic> ranking;
  for (std::size_t i = 0; i < stocks.front().statistics.size(); ++i) {
    const std::vector<double> values =
        column_of(stocks, [&](const AssessedStock& stock) { return stock.statistics[i].value; });
    const double r_squared = r_squared_of(values, assessed_ofls(stocks));
    if (present(r_squared)) ranking.push_back({status, stocks.front().statistics[i].name, r_squared});
  }
  ranking = sorted_by(ranking, [](const RankedStatistic& row) { return -row.r_squared; });
  const auto aic = [&](const RankedStatistic& row) {
    return static_cast<double>(stocks.size()) * std::log(std::max(1 - row.r_squared, least_unexplained));
  };
  for (RankedStatistic& row : ranking) row.delta_aic = aic(row) - aic(ranking.front());
  const auto support = [](const RankedStatistic& row) { return std::exp(-row.delta_aic / 2); };
  const double total = sum(column_of(ranking, support));
  for (RankedStatistic& row : ranking) row.aic_weight = support(row) / total;
  return ranking;
}

ClassScalars published_scalars(Exploitation status, std::size_t stocks, ScalarsResult& result) {
  result.warnings.push_back(fmt::format(
      "the class \"{}\" keeps the published statistic and scalars: it needs {} stocks that differ, "
      "with a statistic above zero, and has {}. Add stocks, or lower scalars.min_stocks",
      name_of(status), result.settings.min_stocks, stocks));
  const auto place = static_cast<std::size_t>(status);
  const CatchScalars published;
  return {.status = status,
          .stocks = stocks,
          .is_published = true,
          .statistic = published.statistics[place],
          .scalars = published.scalars[place]};
}

/// Adds the class's ranking to the result. `wanted` is a statistic, or `by_aic`.
ClassScalars class_scalars(const std::vector<AssessedStock>& stocks, Exploitation status,
                           const std::string& wanted, ScalarsResult& result) {
  const std::size_t least_stocks = result.settings.min_stocks;
  if (stocks.size() < least_stocks) return published_scalars(status, stocks.size(), result);
  const std::vector<RankedStatistic> ranking = rank_statistics(stocks, status);
  result.ranking.insert(result.ranking.end(), ranking.begin(), ranking.end());
  const auto chosen = std::find_if(ranking.begin(), ranking.end(), [&](const RankedStatistic& row) {
    return wanted == by_aic || row.statistic == wanted;
  });
  if (chosen == ranking.end()) return published_scalars(status, stocks.size(), result);

  std::vector<double> ratios;
  Names zeros;
  for (const AssessedStock& stock : stocks) {
    const double typical = statistic_of(stock.statistics, chosen->statistic, statistics_key);
    if (typical > 0) {
      ratios.push_back(stock.limit.ofl / typical);
    } else {
      zeros.push_back(stock.limit.stock);
    }
  }
  if (ratios.size() < least_stocks) return published_scalars(status, ratios.size(), result);
  if (!zeros.empty()) {
    result.warnings.push_back(fmt::format(
        "the scalars leave out {}, whose {} is zero. If the zeros are years before the fishery began, "
        "drop them with {}",
        listing(zeros), chosen->statistic, option("--from")));
  }
  const auto scalar_at = [&](int percentile) { return quantile(ratios, percentile / 100.0); };
  return {.status = status,
          .stocks = ratios.size(),
          .statistic = chosen->statistic,
          .r_squared = chosen->r_squared,
          .scalars = column_of(std::vector(scalar_percentiles.begin(), scalar_percentiles.end()), scalar_at)};
}

/// Fills in the overfishing rate of `stocks` under the percentile and weighting that the row specifies.
OverfishingRate overfishing_rate(OverfishingRate row, const std::vector<AssessedStock>& stocks,
                                 const CatchScalars& scalars) {
  // The stock that sets a scalar is given exactly its own limit, so rounding must not count as overfishing.
  constexpr double same_limit = 1 + 1e-9;
  std::vector<double> limits;
  std::vector<double> ratios;
  std::vector<double> squares;
  for (const AssessedStock& stock : stocks) {
    const ClassShares by_class = class_limits(stock.statistics, row.percentile, scalars);
    double limit = by_class.at(static_cast<std::size_t>(stock.limit.predicted.value_or(stock.limit.status)));
    if (row.weighted && stock.probabilities)
      limit = std::inner_product(by_class.begin(), by_class.end(), stock.probabilities->begin(), 0.0);
    limits.push_back(limit);
    ratios.push_back(limit / stock.limit.ofl);
    squares.push_back(std::pow(limit - stock.limit.ofl, 2));
  }
  row.stocks = stocks.size();
  row.share_overfished = mean(column_of(ratios, [](double ratio) { return ratio > same_limit; }));
  row.highest_ratio = quantile(ratios, 1);
  row.r_squared = r_squared_of(limits, assessed_ofls(stocks));
  row.rmse = std::sqrt(mean(squares));
  return row;
}

/// The stocks that can be given a limit. If the classes are predicted, those are the stocks with scores.
std::vector<AssessedStock> classified_stocks(std::vector<AssessedStock> stocks, ScalarsResult& result) {
  if (!result.classes_are_predicted) return stocks;
  Names unscored;
  for (const AssessedStock& stock : stocks) {
    if (!stock.probabilities) unscored.push_back(stock.limit.stock);
  }
  if (unscored.size() == stocks.size())
    throw input_error("the attributes have none of the stocks {}. Use the same names in both files.",
                      listing(unscored));
  if (!unscored.empty())
    result.warnings.push_back("the overfishing rates leave out the stocks without attributes: " +
                              listing(unscored));
  std::erase_if(stocks, [](const AssessedStock& stock) { return !stock.probabilities; });
  return stocks;
}

void add_overfishing(const std::vector<AssessedStock>& stocks, ScalarsResult& result) {
  const CatchScalars scalars = result.catch_scalars();
  const auto add_rule = [&](OverfishingRate rule) {
    result.overfishing.push_back(overfishing_rate(rule, stocks, scalars));
    for (const Exploitation status : exploitation_classes) {
      const std::vector<AssessedStock> own = in_class(stocks, status);
      rule.status = status;
      if (!own.empty()) result.overfishing.push_back(overfishing_rate(rule, own, scalars));
    }
  };
  for (const int percentile : scalar_percentiles) add_rule({.percentile = percentile});
  if (result.classes_are_predicted) add_rule({.percentile = scalar_percentiles.back(), .weighted = true});
}

Names wanted_statistics(const ScalarSettings& settings) {
  if (settings.statistics.empty()) return {by_aic, by_aic, by_aic};
  Names named = settings.statistics;
  std::replace(named.begin(), named.end(), std::string(by_aic), OrcsSettings().statistic);
  check_class_statistics(named, statistics_key);
  return settings.statistics;
}

}  // namespace

CatchScalars ScalarsResult::catch_scalars() const {
  CatchScalars own;
  for (const ClassScalars& row : classes) {
    own.statistics.at(static_cast<std::size_t>(row.status)) = row.statistic;
    own.scalars.at(static_cast<std::size_t>(row.status)) = row.scalars;
  }
  return own;
}

ScalarsResult orcs_scalars(const Dataset& data, const OrcsInput& scores, const ScalarSettings& settings,
                           const Context& context) {
  auto result = begun<ScalarsResult>(settings);
  const Names wanted = wanted_statistics(settings);
  take_input(data, result);
  note_assessments(data.stocks, result.warnings);
  const OrcsClasses classes(scores, context);
  result.input_hash = classes.combined_hash({result.input_hash});
  result.classes_are_predicted = !classes.empty();
  const std::vector<AssessedStock> stocks = assessed_limits(data.stocks, classes, result);
  for (const Exploitation status : exploitation_classes)
    result.classes.push_back(
        class_scalars(in_class(stocks, status), status, wanted[result.classes.size()], result));
  add_overfishing(classified_stocks(stocks, result), result);
  for (const AssessedStock& stock : stocks) {
    const std::string& name = result.classes.at(static_cast<std::size_t>(stock.limit.status)).statistic;
    result.stocks.emplace_back(stock.limit).typical_catch =
        statistic_of(stock.statistics, name, statistics_key);
  }
  return concluded(std::move(result), context);
}

}  // namespace shoal
