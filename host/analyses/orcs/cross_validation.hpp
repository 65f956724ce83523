// The ORCS classifier's skill on stocks that it was not trained on, and the search for its best settings.
#pragma once

#include "host/analyses/orcs/boosting.hpp"

namespace shoal {

/// For each repeat, the fold of every stock.
using FoldNumbers = std::vector<std::vector<int>>;

/// Draws folds that are stratified by class. Each `stream` gives different folds.
FoldNumbers draw_folds(const std::vector<Example>& examples, const TrainingSettings& settings,
                       std::uint32_t stream);

Skill skill_of(const std::vector<Example>& examples, const std::vector<int>& predicted);

/// The skill of each repeat, from its pooled predictions, as [stage][repeat]. A stage is a number of rounds.
std::vector<std::vector<RepeatSkill>> cross_validate(const std::vector<Example>& examples,
                                                     const FoldNumbers& folds,
                                                     const BoostingSettings& settings,
                                                     const std::vector<int>& stages, const Team& team);

CrossValidatedSkill mean_skill(const std::vector<RepeatSkill>& repeats);

/// Cross-validates every point of the grid on the same folds. `settings` supplies the other parameters.
std::vector<TuningPoint> search_grid(const std::vector<Example>& examples, const FoldNumbers& folds,
                                     const BoostingSettings& settings, const TuningGrid& grid,
                                     const Team& team);

}  // namespace shoal
