#include "host/analyses/common/analysis.hpp"
#include "host/analyses/common/unused_settings.hpp"
#include "host/analyses/orcs/cross_validation.hpp"
#include "host/analyses/orcs/orcs.hpp"
#include "host/core/rows.hpp"
#include "host/stocks/stocks.hpp"
#include "kernels/series/moments.hpp"

namespace shoal {
namespace {

std::vector<Example> examples_of(const ScoredStocks& scored) {
  std::vector<Example> examples;
  for (const ScoredStock& stock : scored.stocks) {
    if (!stock.status)
      throw input_error("{} has no status. Training needs each stock's known status.", stock.name);
    examples.push_back({predictors_of(stock), static_cast<int>(*stock.status)});
  }
  return examples;
}

UnusedSettings unused_in_training(const TrainingSettings& settings, bool has_folds) {
  UnusedSettings unused{{{"orcs.percentile", "orcs.weighted", "orcs.statistic", "orcs.class_statistics",
                          "orcs.scalars_under", "orcs.scalars_fully", "orcs.scalars_over"},
                         "on training"}};
  if (has_folds) unused.push_back({{"orcs.folds", "orcs.repeats"}, "beside " + option("--folds")});
  if (settings.repeats == 0) unused.push_back({{"orcs.folds"}, "with orcs.repeats = 0"});
  unused.push_back(settings.tune
                       ? UnusedKeys{{"orcs.splits", "orcs.learning_rate", "orcs.bag", "orcs.iterations"},
                                    "with " + option("--tune")}
                       : UnusedKeys{{"tune."}, "without " + option("--tune")});
  return unused;
}

/// The point with the highest kappa. A tie goes to the first, which in the default grid has fewer splits.
TuningPoint best_point(const std::vector<TuningPoint>& points) {
  const auto by_kappa = [](const TuningPoint& a, const TuningPoint& b) { return a.kappa < b.kappa; };
  return *std::max_element(points.begin(), points.end(), by_kappa);
}

/// Each value that occurs, and NaN if any stock lacks the attribute. Many values, such as prices, are reduced
/// to quantiles from 0% to 95%, since the highest would compress the others in a figure.
std::vector<double> values_to_try(const std::vector<Example>& examples, int predictor) {
  constexpr int most_steps = 20;
  const std::vector<double> levels = levels_of(examples, predictor);
  std::vector<double> values = levels;
  if (std::ssize(levels) > most_steps) {
    values.resize(most_steps);
    for (int step = 0; step < most_steps; ++step)
      values[step] = quantile(levels, static_cast<double>(step) / most_steps);
  }
  const auto lacks_it = [&](const Example& example) { return !present(example.predictors[predictor]); };
  if (count_where(examples, lacks_it) > 0) values.push_back(missing);
  return values;
}

/// Friedman's (2001) partial dependence, on the scale of the probabilities.
MarginalEffect marginal_effect(const BoostedModel& model, const std::vector<Example>& examples, int predictor,
                               double value) {
  ClassShares means{};
  for (Example example : examples) {
    example.predictors[predictor] = value;
    const ClassShares shares = model.probabilities(example.predictors);
    for (int status = 0; status < class_count; ++status)
      means[status] += shares[status] / static_cast<double>(examples.size());
  }
  return {predictor_name(predictor), value, means[0], means[1], means[2]};
}

std::vector<MarginalEffect> marginal_effects(const BoostedModel& model, const std::vector<Example>& examples,
                                             const Team& team) {
  std::vector<std::pair<int, double>> trials;
  for (int predictor = 0; predictor < predictor_count; ++predictor) {
    for (const double value : values_to_try(examples, predictor)) trials.emplace_back(predictor, value);
  }
  std::vector<MarginalEffect> effects(trials.size());
  team.for_each(trials.size(), [&](std::size_t i) {
    effects[i] = marginal_effect(model, examples, trials[i].first, trials[i].second);
  });
  return effects;
}

}  // namespace

TrainingResult train_orcs(const ScoredStocks& scored, const Folds& folds, const TrainingSettings& settings,
                          const Context& context) {
  auto result = begun<TrainingResult>(settings);
  const bool has_folds = !folds.repeats.empty();
  warn_of_unused(unused_in_training(settings, has_folds), result);
  result.input_hash =
      joint_hash({checked_hash(scored), has_folds ? table_hash(folds.source, folds.repeats) : ""});
  const std::vector<Example> examples = examples_of(scored);
  const double least_bag = settings.tune ? quantile(settings.grid.bags, 0) : settings.bag;
  if (least_bag * static_cast<double>(examples.size()) < 2 * settings.min_leaf) {
    throw input_error("{} cannot fill two leaves of {}. Add stocks, or lower orcs.min_leaf.",
                      counted(examples.size(), "stock"), settings.min_leaf);
  }
  if (settings.tune && settings.repeats == 0 && !has_folds)
    throw input_error("{} needs a cross-validation. Give orcs.repeats above 0, or {}.", option("--tune"),
                      option("--folds"));

  BoostingSettings boosting{.iterations = settings.iterations,
                            .learning_rate = settings.learning_rate,
                            .bag = settings.bag,
                            .min_leaf = settings.min_leaf,
                            .splits = settings.splits,
                            .class_weights = settings.class_weights,
                            .seed = settings.seed};
  Team team(context);
  if (settings.tune) {
    const TuningGrid& grid = settings.grid;
    const auto trials =
        static_cast<double>(grid.splits.size() * grid.bags.size() * grid.learning_rates.size());
    const double tuning_share = trials / (trials + 1);
    // The best point's score is biased upwards on the folds that chose it, so its skill uses other folds.
    const FoldNumbers tuning_folds = has_folds ? folds.repeats : draw_folds(examples, settings, 1);
    result.tuning = search_grid(examples, tuning_folds, boosting, grid, team.part(0, tuning_share));
    const TuningPoint& best = result.tuned.emplace(best_point(result.tuning));
    boosting.splits = best.splits;
    boosting.learning_rate = best.learning_rate;
    boosting.bag = best.bag;
    boosting.iterations = best.iterations;
    team = team.part(tuning_share, 1);
  }

  const FoldNumbers fold_numbers = has_folds ? folds.repeats : draw_folds(examples, settings, 0);
  const double whole_fit_share = 1 / (1 + static_cast<double>(fold_numbers.size()) * settings.folds);
  const BoostedModel model(examples, boosting, team.part(0, whole_fit_share));
  result.cross_validation =
      cross_validate(examples, fold_numbers, boosting, {boosting.iterations}, team.part(whole_fit_share, 1))
          .at(0);
  result.marginal_effects = marginal_effects(model, examples, team.silent());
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
