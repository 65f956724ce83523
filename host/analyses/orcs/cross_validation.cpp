#include "host/analyses/orcs/cross_validation.hpp"

#include <set>

#include "host/analyses/common/scoring.hpp"
#include "host/core/message.hpp"
#include "host/core/rows.hpp"
#include "kernels/series/moments.hpp"
#include "kernels/stream.hpp"

namespace shoal {
namespace {

struct HeldOutFold {
  std::size_t repeat = 0;
  int fold = 0;
};

std::vector<HeldOutFold> every_fold(const FoldNumbers& folds, std::size_t stocks) {
  std::vector<HeldOutFold> all;
  for (std::size_t repeat = 0; repeat < folds.size(); ++repeat) {
    if (folds[repeat].size() != stocks) {
      throw input_error("repeat {} has {} for {}. Give one for each.", repeat + 1,
                        counted(folds[repeat].size(), "fold number"), counted(stocks, "stock"));
    }
    const std::set<int> numbers(folds[repeat].begin(), folds[repeat].end());
    if (numbers.size() < 2)
      throw input_error("repeat {} has only one fold, which leaves nothing to train on. Give two or more.",
                        repeat + 1);
    for (const int fold : numbers) all.push_back({repeat, fold});
  }
  return all;
}

std::vector<int> stages_of(const TuningGrid& grid) {
  constexpr int most_stages = 1000;
  if (grid.iterations / grid.step > most_stages) {
    throw input_error(
        "tune.iterations = {} in steps of {} gives over {} numbers of rounds to try. Raise tune.step.",
        grid.iterations, grid.step, with_commas(most_stages));
  }
  std::vector<int> stages;
  for (int rounds = grid.step; rounds < grid.iterations; rounds += grid.step) stages.push_back(rounds);
  stages.push_back(grid.iterations);
  return stages;
}

}  // namespace

FoldNumbers draw_folds(const std::vector<Example>& examples, const TrainingSettings& settings,
                       std::uint32_t stream) {
  FoldNumbers folds(settings.repeats, std::vector<int>(examples.size()));
  kernels::RandomStream random(settings.seed, kernels::Purpose::folds, {.slot = stream});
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

Skill skill_of(const std::vector<Example>& examples, const std::vector<int>& predicted) {
  std::vector<Exploitation> assessed;
  std::vector<Exploitation> estimated;
  for (std::size_t i = 0; i < examples.size(); ++i) {
    assessed.push_back(exploitation_classes.at(examples[i].status));
    estimated.push_back(exploitation_classes.at(predicted[i]));
  }
  return class_skill(assessed, estimated);
}

std::vector<std::vector<RepeatSkill>> cross_validate(const std::vector<Example>& examples,
                                                     const FoldNumbers& folds,
                                                     const BoostingSettings& settings,
                                                     const std::vector<int>& stages, const Team& team) {
  const std::vector<HeldOutFold> fits = every_fold(folds, examples.size());
  std::vector<FoldNumbers> predicted(stages.size(), folds);
  team.for_each(fits.size(), [&](std::size_t index) {
    const auto [repeat, fold] = fits[index];
    std::vector<Example> training;
    std::vector<std::size_t> indices;
    HeldOut held_out{.stages = stages};
    for (std::size_t i = 0; i < examples.size(); ++i) {
      if (folds[repeat][i] != fold) {
        training.push_back(examples[i]);
        continue;
      }
      held_out.stocks.push_back(examples[i].predictors);
      indices.push_back(i);
    }
    BoostingSettings own = settings;
    own.iterations = stages.back();
    own.stream = static_cast<std::uint32_t>(index + 1);
    const BoostedModel model(training, own, team.silent(), &held_out);
    for (std::size_t stage = 0; stage < stages.size(); ++stage) {
      for (std::size_t i = 0; i < indices.size(); ++i)
        predicted[stage][repeat][indices[i]] = held_out.classes[stage][i];
    }
  });
  std::vector<std::vector<RepeatSkill>> skills(stages.size());
  for (std::size_t stage = 0; stage < stages.size(); ++stage) {
    for (const std::vector<int>& classes : predicted[stage])
      skills[stage].push_back({skill_of(examples, classes), skills[stage].size() + 1});
  }
  return skills;
}

CrossValidatedSkill mean_skill(const std::vector<RepeatSkill>& repeats) {
  CrossValidatedSkill skill;
  skill.repeats = repeats.size();
  for (const auto measure :
       {&Skill::accuracy, &Skill::kappa, &Skill::over_found, &Skill::commonest_class_share})
    skill.*measure = mean(column_of(repeats, measure));
  return skill;
}

std::vector<TuningPoint> search_grid(const std::vector<Example>& examples, const FoldNumbers& folds,
                                     const BoostingSettings& settings, const TuningGrid& grid,
                                     const Team& team) {
  std::vector<BoostingSettings> trials;
  for (const int splits : grid.splits) {
    for (const double bag : grid.bags) {
      for (const double learning_rate : grid.learning_rates) {
        BoostingSettings& trial = trials.emplace_back(settings);
        trial.splits = splits;
        trial.bag = bag;
        trial.learning_rate = learning_rate;
      }
    }
  }
  // A single training run gives the skill at every number of rounds.
  const std::vector<int> stages = stages_of(grid);
  std::vector<TuningPoint> points;
  for (std::size_t i = 0; i < trials.size(); ++i) {
    const BoostingSettings& trial = trials[i];
    const auto skills = cross_validate(examples, folds, trial, stages, team.nth_part(i, trials.size()));
    for (std::size_t stage = 0; stage < stages.size(); ++stage)
      points.push_back(
          {mean_skill(skills[stage]), trial.splits, trial.learning_rate, trial.bag, stages[stage]});
  }
  return points;
}

}  // namespace shoal
