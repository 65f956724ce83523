#include <set>

#include "host/analyses/common/analysis.hpp"
#include "host/analyses/common/idle_settings.hpp"
#include "host/analyses/data_poor/orcs.hpp"
#include "host/core/rows.hpp"
#include "host/input/stocks.hpp"
#include "kernels/series/moments.hpp"
#include "kernels/stream.hpp"

namespace shoal {
namespace {

using FoldNumbers = std::vector<std::vector<int>>;

Skill skill_of(const std::vector<Example>& examples, const std::vector<int>& predicted) {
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
  constexpr auto over = static_cast<std::size_t>(Exploitation::over);
  return {.accuracy = sum(correct),
          .kappa = (sum(correct) - chance) / (1 - chance),
          .over_found = correct[over] / true_shares[over],
          .commonest_class_share = true_shares[most_likely(true_shares)]};
}

/// Each class is spread evenly over the folds.
FoldNumbers draw_folds(const std::vector<Example>& examples, const TrainingSettings& settings) {
  FoldNumbers folds(settings.repeats, std::vector<int>(examples.size()));
  kernels::RandomStream random(settings.seed, kernels::Purpose::folds);
  std::vector<std::size_t> order(examples.size());
  std::iota(order.begin(), order.end(), 0);
  for (std::vector<int>& repeat : folds) {
    random.shuffle(order);
    std::stable_sort(order.begin(), order.end(),
                     [&](std::size_t a, std::size_t b) { return examples[a].status < examples[b].status; });
    for (std::size_t i = 0; i < order.size(); ++i)
      repeat[order[i]] = static_cast<int>(i % settings.folds) + 1;
  }
  return folds;
}

/// The skill of each repeat, from its pooled predictions.
std::vector<RepeatSkill> cross_validate(const std::vector<Example>& examples, const FoldNumbers& folds,
                                        const BoostingSettings& settings, const Team& team) {
  std::vector<std::pair<std::size_t, int>> fits;
  for (std::size_t repeat = 0; repeat < folds.size(); ++repeat) {
    if (folds[repeat].size() != examples.size()) {
      throw input_error("repeat {} has {} for {}. Give one for each.", repeat + 1,
                        counted(folds[repeat].size(), "fold number"), counted(examples.size(), "stock"));
    }
    const std::set<int> numbers(folds[repeat].begin(), folds[repeat].end());
    if (numbers.size() < 2)
      throw input_error("repeat {} has only one fold, which leaves nothing to train on. Give two or more.",
                        repeat + 1);
    for (const int fold : numbers) fits.emplace_back(repeat, fold);
  }
  FoldNumbers predicted = folds;
  team.for_each(fits.size(), [&](std::size_t index) {
    const std::vector<int>& fold_of = folds[fits[index].first];
    std::vector<Example> training;
    for (std::size_t i = 0; i < examples.size(); ++i) {
      if (fold_of[i] != fits[index].second) training.push_back(examples[i]);
    }
    BoostingSettings own = settings;
    own.stream = static_cast<std::uint32_t>(index + 1);
    const BoostedModel model(training, own, team.silent());
    for (std::size_t i = 0; i < examples.size(); ++i) {
      if (fold_of[i] == fits[index].second)
        predicted[fits[index].first][i] = most_likely(model.probabilities(examples[i].predictors));
    }
  });
  std::vector<RepeatSkill> repeats;
  repeats.reserve(predicted.size());
  for (const std::vector<int>& classes : predicted)
    repeats.push_back({skill_of(examples, classes), repeats.size() + 1});
  return repeats;
}

CrossValidatedSkill mean_skill(const std::vector<RepeatSkill>& repeats) {
  CrossValidatedSkill skill;
  skill.repeats = repeats.size();
  for (const auto measure :
       {&Skill::accuracy, &Skill::kappa, &Skill::over_found, &Skill::commonest_class_share})
    skill.*measure = mean(column_of(repeats, measure));
  return skill;
}

std::vector<Example> examples_of(const ScoredStocks& scored) {
  std::vector<Example> examples;
  for (const ScoredStock& stock : scored.stocks) {
    if (!stock.status)
      throw input_error("{} has no status. Training needs each stock's known status.", stock.name);
    examples.push_back({predictors_of(stock), static_cast<int>(*stock.status)});
  }
  return examples;
}

}  // namespace

TrainingResult train_orcs(const ScoredStocks& scored, const Folds& folds, const TrainingSettings& settings,
                          const Context& context) {
  auto result = begun<TrainingResult>(settings);
  IdleList idle{{{"orcs.percentile", "orcs.weighted", "orcs.statistic"}, "on training"}};
  if (!folds.repeats.empty()) idle.push_back({{"orcs.folds", "orcs.repeats"}, "beside --folds"});
  if (settings.repeats == 0) idle.push_back({{"orcs.folds"}, "with orcs.repeats = 0"});
  warn_of_idle(idle, result);
  result.input_hash =
      joint_hash({take_scores(scored), folds.repeats.empty() ? "" : table_hash(folds.source, folds.repeats)});
  const std::vector<Example> examples = examples_of(scored);
  if (settings.bag * static_cast<double>(examples.size()) < 2 * settings.min_leaf) {
    throw input_error("{} cannot fill two leaves of {}. Add stocks, or lower orcs.min_leaf.",
                      counted(examples.size(), "stock"), settings.min_leaf);
  }

  const Team team(context);
  const BoostingSettings boosting{.iterations = settings.iterations,
                                  .learning_rate = settings.learning_rate,
                                  .bag = settings.bag,
                                  .min_leaf = settings.min_leaf,
                                  .seed = settings.seed};
  const FoldNumbers fold_numbers = folds.repeats.empty() ? draw_folds(examples, settings) : folds.repeats;
  const double whole_fit_share = 1 / (1 + static_cast<double>(fold_numbers.size()) * settings.folds);
  const BoostedModel model(examples, boosting, team.part(0, whole_fit_share));
  result.cross_validation = cross_validate(examples, fold_numbers, boosting, team.part(whole_fit_share, 1));
  result.model = {.credit = clean_text(settings.credit),
                  .stocks = examples.size(),
                  .skill = mean_skill(result.cross_validation),
                  .trees = model.stored_trees()};

  std::vector<int> predicted;
  for (std::size_t i = 0; i < examples.size(); ++i) {
    const ClassShares shares = model.probabilities(examples[i].predictors);
    predicted.push_back(most_likely(shares));
    result.stocks.push_back({.stock = scored.stocks[i].name,
                             .status = exploitation_classes.at(examples[i].status),
                             .probabilities = class_probabilities(shares, result.model.skill.accuracy)});
  }
  result.training_skill = skill_of(examples, predicted);
  for (int predictor = 0; predictor < predictor_count; ++predictor) {
    result.model.predictors.push_back(predictor_name(predictor));
    result.influence.push_back({predictor_name(predictor), model.influence[predictor]});
  }
  return concluded(std::move(result), context);
}

}  // namespace shoal
