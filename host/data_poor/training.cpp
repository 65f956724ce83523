#include <set>

#include "host/config/config.hpp"
#include "host/data_poor/orcs.hpp"
#include "host/engine/parallel.hpp"
#include "kernels/stream.hpp"

namespace shoal {
namespace {

using Folds = std::vector<std::vector<int>>;

/// Accuracy, Cohen's kappa, and the share of overexploited stocks that are found.
Json skill_of(const std::vector<Example>& examples, const std::vector<int>& predicted) {
  const auto count = static_cast<double>(examples.size());
  ClassShares true_shares{};
  ClassShares predicted_shares{};
  ClassShares correct{};
  for (std::size_t i = 0; i < examples.size(); ++i) {
    true_shares[examples[i].status] += 1 / count;
    predicted_shares[predicted[i]] += 1 / count;
    correct[predicted[i]] += predicted[i] == examples[i].status ? 1 / count : 0;
  }
  const double chance =
      std::inner_product(true_shares.begin(), true_shares.end(), predicted_shares.begin(), 0.0);
  return {{"accuracy", sum(correct)},
          {"kappa", (sum(correct) - chance) / (1 - chance)},
          {"over_found", correct[2] / true_shares[2]},
          {"commonest_class_share", true_shares[most_likely(true_shares)]}};
}

/// Each class is spread evenly over the folds.
Folds draw_folds(const std::vector<Example>& examples, const Config& config) {
  Folds folds(config.integer("orcs.repeats"), std::vector<int>(examples.size()));
  kernels::RandomStream random(config.integer("seed"), kernels::Purpose::folds);
  std::vector<std::size_t> order(examples.size());
  std::iota(order.begin(), order.end(), 0);
  for (std::vector<int>& repeat : folds) {
    random.shuffle(order);
    std::stable_sort(order.begin(), order.end(),
                     [&](std::size_t a, std::size_t b) { return examples[a].status < examples[b].status; });
    for (std::size_t i = 0; i < order.size(); ++i)
      repeat[order[i]] = static_cast<int>(i % config.integer("orcs.folds")) + 1;
  }
  return folds;
}

/// The skill of each repeat, from its pooled predictions.
Json cross_validate(const std::vector<Example>& examples, const Folds& folds,
                    const BoostingSettings& settings, const Workers& workers) {
  std::vector<std::pair<std::size_t, int>> fits;
  for (std::size_t repeat = 0; repeat < folds.size(); ++repeat) {
    const std::set<int> numbers(folds[repeat].begin(), folds[repeat].end());
    if (numbers.size() < 2)
      throw input_error("repeat {} has only one fold, which leaves nothing to train on. Give two or more.",
                        repeat + 1);
    for (const int fold : numbers) fits.emplace_back(repeat, fold);
  }
  Folds predicted = folds;
  parallel_for(fits.size(), workers, [&](std::size_t index) {
    const std::vector<int>& fold_of = folds[fits[index].first];
    std::vector<Example> training;
    for (std::size_t i = 0; i < examples.size(); ++i) {
      if (fold_of[i] != fits[index].second) training.push_back(examples[i]);
    }
    BoostingSettings own = settings;
    own.stream = static_cast<std::uint32_t>(index + 1);
    const BoostedModel model(training, own);
    for (std::size_t i = 0; i < examples.size(); ++i) {
      if (fold_of[i] == fits[index].second)
        predicted[fits[index].first][i] = most_likely(model.probabilities(examples[i].predictors));
    }
  });
  Json repeats = Json::array();
  for (const std::vector<int>& classes : predicted)
    repeats.push_back(joined({{"repeat", repeats.size() + 1}}, skill_of(examples, classes)));
  return repeats;
}

/// One tree to a line.
std::string model_text(const Json& header, const Json& trees) {
  std::vector<std::string> lines;
  for (const Json& tree : trees) lines.push_back(tree.dump());
  std::string start = header.dump(1);
  start.erase(start.rfind('\n'));
  return fmt::format("{},\n \"trees\": [\n{}\n ]\n}}\n", start, fmt::join(lines, ",\n"));
}

}  // namespace

Result train_orcs(const std::vector<ScoredStock>& stocks, Folds folds, const std::string& credit,
                  const Config& config, const Workers& workers) {
  const BoostingSettings settings{small_integer(config, "orcs.iterations"),
                                  config.number("orcs.learning_rate"), config.number("orcs.bag"),
                                  small_integer(config, "orcs.min_leaf"),
                                  static_cast<std::uint64_t>(config.integer("seed"))};
  if (settings.bag * static_cast<double>(stocks.size()) < 2 * settings.min_leaf) {
    throw input_error("{} cannot fill two leaves of {}. Add stocks, or lower orcs.min_leaf.",
                      counted(stocks.size(), "stock"), settings.min_leaf);
  }
  std::vector<Example> examples;
  examples.reserve(stocks.size());
  for (const ScoredStock& stock : stocks) examples.push_back({stock.predictors(), stock.status});
  const BoostedModel model(examples, settings);
  if (folds.empty()) folds = draw_folds(examples, config);
  const Json repeats = cross_validate(examples, folds, settings, workers);
  Json skill{{"repeats", repeats.size()}};
  for (const char* key : {"accuracy", "kappa", "over_found", "commonest_class_share"})
    skill[key] = mean(numbers(repeats, key));

  Json rows = Json::array();
  std::vector<int> predicted;
  for (const ScoredStock& stock : stocks) {
    const ClassShares shares = model.probabilities(stock.predictors());
    predicted.push_back(most_likely(shares));
    rows.push_back({{"stock", stock.name},
                    {"status", class_names[stock.status]},
                    {"class", class_names[predicted.back()]},
                    {"p_under", shares[0]},
                    {"p_fully", shares[1]},
                    {"p_over", shares[2]},
                    {"cross_validated_accuracy", skill["accuracy"]}});
  }
  Json influence = Json::array();
  Json names = Json::array();
  for (int predictor = 0; predictor < predictor_count; ++predictor) {
    names.push_back(predictor_name(predictor));
    influence.push_back({{"attribute", names.back()}, {"influence", model.influence[predictor]}});
  }

  Result result;
  result.summary = {{"skill", skill}, {"training_skill", skill_of(examples, predicted)}};
  result.add_table("influence", influence);
  result.add_table("cross_validation", repeats);
  result.add_table("stocks", rows);
  const Json header{{"format_version", orcs_model_format},
                    {"credit", clean_text(credit)},
                    {"stocks", stocks.size()},
                    {"skill", skill},
                    {"predictors", names}};
  result.files.push_back(text_file("model.json", model_text(header, model.tree_rows())));
  return result;
}

}  // namespace shoal
