#include "host/data_poor/orcs.hpp"

#include "host/data_poor/catch_series.hpp"

namespace shoal {
namespace {

/// Free et al. (2017): each class's statistic, and its scalars at the 10th, 15th, .. 50th percentile.
constexpr std::array<const char*, class_count> class_statistics{"p90_all", "p25_last10", "p10_all"};
constexpr std::array<std::array<double, 9>, class_count> scalars{
    {{0.88, 1.11, 1.29, 1.34, 1.41, 1.53, 1.62, 1.78, 1.90},
     {0.85, 1.02, 1.15, 1.22, 1.41, 1.57, 1.77, 1.84, 2.16},
     {0.41, 0.45, 0.50, 0.51, 0.52, 1.00, 1.49, 1.53, 1.56}}};
constexpr ClassShares original_scalars{2, 1, 0.5};

Json parse_model(std::string_view json, const std::string& source) {
  Json stored = Json::parse(json, nullptr, false);
  if (!stored.is_object() || !stored.contains("trees") || !stored.contains("skill") ||
      !stored.contains("credit")) {
    throw input_error(
        "{}: this is not a model. Give the model.json that `shoal data-poor train --out DIR` wrote.", source);
  }
  if (stored["format_version"] != orcs_model_format) {
    throw input_error("{}: format_version is {}, but this shoal reads {}. Use a newer shoal.", source,
                      stored["format_version"].dump(), orcs_model_format);
  }
  return stored;
}

BoostedModel parse_trees(const Json& rows, const std::string& source) {
  try {
    return BoostedModel(rows);
  } catch (const std::exception& error) {
    throw input_error("{}: the model is damaged ({}). Train it again.", source, error.what());
  }
}

int original_class(double score) { return score < 1.5 ? 0 : score > 2.5 ? 2 : 1; }

const Stock* catch_of(const ScoredStock& stock, const std::vector<Stock>& catches, bool is_only_stock) {
  if (is_only_stock && catches.size() == 1) return catches.data();
  const auto found = std::find_if(catches.begin(), catches.end(),
                                  [&](const Stock& each) { return folded(each.name) == folded(stock.name); });
  return found == catches.end() ? nullptr : &*found;
}

/// Adds the limits to a stock's row. Returns the name of a statistic that they use and that is zero, if there
/// is one.
std::string add_limits(Json& row, const Json& statistics, const ClassShares& probabilities,
                       const Config& config) {
  const ClassShares limits = class_limits(statistics, config.number("orcs.percentile"));
  const double weighted = std::inner_product(limits.begin(), limits.end(), probabilities.begin(), 0.0);
  const int status = most_likely(probabilities);
  const std::string chosen = config.text("orcs.statistic");
  if (!statistics.contains(chosen)) {
    std::vector<std::string> names;
    for (const auto& entry : statistics.items()) names.push_back(entry.key());
    throw input_error("orcs.statistic = \"{}\" is unknown. Choose one of: {}.", chosen, listing(names, 24));
  }
  const double score = number(row["original_score"]);
  row.update(
      {{"ofl", config.flag("orcs.weighted") ? weighted : limits[status]},
       {"ofl_unweighted", limits[status]},
       {"ofl_weighted", weighted},
       {"original_ofl",
        present(score) ? number(statistics[chosen]) * original_scalars[original_class(score)] : missing}});
  for (int each = 0; each < class_count; ++each) {
    if (limits[each] == 0 && (each == status || config.flag("orcs.weighted"))) return class_statistics[each];
  }
  return "";
}

}  // namespace

OrcsModel::OrcsModel(std::string_view json, const std::string& source)
    : stored(parse_model(json, source)), trees(parse_trees(stored["trees"], source)) {}

ClassShares class_limits(const Json& catch_statistics, double percentile) {
  ClassShares limits{};
  for (int status = 0; status < class_count; ++status) {
    const double scalar = quantile({scalars[status].begin(), scalars[status].end()}, (percentile - 10) / 40);
    limits[status] = scalar * number(catch_statistics[class_statistics[status]]);
  }
  return limits;
}

Result apply_orcs(const std::vector<ScoredStock>& stocks, const std::vector<Stock>& catches,
                  const OrcsModel& model, const Config& config) {
  Result result;
  Json rows = Json::array();
  Json statistics_rows = Json::array();
  result.figure_data["catches"] = Json::array();
  LeftOut without_limit;
  std::vector<std::string> zeros;
  for (const ScoredStock& stock : stocks) {
    const ClassShares probabilities = model.trees.probabilities(stock.predictors());
    const double score = stock.original_score();
    const std::size_t scored = present_values(stock.predictors()).size();
    rows.push_back({{"stock", stock.name},
                    {"class", class_names[most_likely(probabilities)]},
                    {"p_under", probabilities[0]},
                    {"p_fully", probabilities[1]},
                    {"p_over", probabilities[2]},
                    {"cross_validated_accuracy", model.stored["skill"].value("accuracy", Json())},
                    {"attributes_scored", scored},
                    {"original_score", score},
                    {"original_class", present(score) ? Json(class_names[original_class(score)]) : Json()},
                    {"ofl", nullptr}});
    if (scored < predictor_count / 2) {
      result.warnings.push_back(
          fmt::format("{}: only {} of the {} attributes are scored, so its class says little", stock.name,
                      scored, predictor_count));
    }
    if (catches.empty()) continue;
    const Stock* landed = catch_of(stock, catches, stocks.size() == 1);
    const std::string problem =
        landed == nullptr ? "the catch file has no stock of this name" : catch_series_problem(*landed);
    if (landed == nullptr || !problem.empty()) {
      without_limit.add(stock.name, problem);
      continue;
    }
    const CatchSeries series = catch_series(*landed);
    const Json statistics = catch_statistics(series.values);
    if (const std::string zero = add_limits(rows.back(), statistics, probabilities, config); !zero.empty())
      zeros.push_back(stock.name + " (" + zero + ")");
    statistics_rows.push_back(joined({{"stock", stock.name}}, statistics));
    result.figure_data["catches"].push_back({{"stock", stock.name},
                                             {"first_year", series.first_year},
                                             {"catch", series.values},
                                             {"unit", landed->catch_unit},
                                             {"ofl", rows.back()["ofl"]}});
  }
  if (!catches.empty() && statistics_rows.empty()) {
    throw input_error("no stock has a usable catch series: {}. Use the same names in both files.",
                      without_limit.sentence());
  }
  if (!without_limit.sentence().empty())
    result.warnings.push_back("there is no catch limit for " + without_limit.sentence());
  if (!zeros.empty()) {
    result.warnings.push_back(fmt::format(
        "the catch statistic is zero, and so is its limit, for {}. If the zeros are years before the "
        "fishery began, drop them with --from",
        listing(zeros)));
  }
  result.summary = {{"skill", model.stored["skill"]}, {"credit", model.stored["credit"]}};
  result.add_table("stocks", rows);
  result.add_table("catch_statistics", statistics_rows);
  return result;
}

}  // namespace shoal
