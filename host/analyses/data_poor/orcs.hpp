// What applying an ORCS model and training one have in common.
#pragma once

#include "host/analyses/data_poor/boosting.hpp"

namespace shoal {

Predictors predictors_of(const ScoredStock& stock);

/// The mean score of the original rule.
double original_score(const ScoredStock& stock);

ClassProbabilities class_probabilities(const ClassShares& shares, double accuracy);

/// The overfishing limit of each class: its catch statistic times its scalar at this percentile.
ClassShares class_limits(const std::vector<Named<double>>& catch_statistics, double percentile);

/// Checks the scores, and gives their hash.
std::string take_scores(const ScoredStocks& scored);

}  // namespace shoal
