// What applying an ORCS model and training one have in common.
#pragma once

#include "host/analyses/orcs/boosting.hpp"
#include "host/core/message.hpp"

namespace shoal {

Predictors predictors_of(const ScoredStock& stock);

/// The mean score of the original rule.
double original_score(const ScoredStock& stock);

ClassProbabilities class_probabilities(const ClassShares& shares, double accuracy);

/// The overfishing limit of each class: its catch statistic times its scalar at this percentile.
ClassShares class_limits(const std::vector<Named<double>>& catch_statistics, double percentile,
                         const CatchScalars& own = {});

/// Throws InputError unless the setting `key` names a catch statistic for each class.
void check_class_statistics(const Names& statistics, const char* key);

/// The classes of scored stocks, to be looked up for the stocks of a dataset. There may be none.
class OrcsClasses {
 public:
  OrcsClasses(const OrcsInput& input, const Context& context);

  [[nodiscard]] bool empty() const { return by_name_.empty(); }
  /// The hash of all the input: of `others`, and of the scores and the model if there are any scores.
  [[nodiscard]] std::string hash_after(Names others) const;
  /// Null if the stock was not scored.
  [[nodiscard]] const OrcsStock* of(const Stock& stock) const;

 private:
  std::map<std::string, OrcsStock> by_name_;
  Names hashes_;
};

/// Checks the scores, and gives their hash.
std::string take_scores(const ScoredStocks& scored);

}  // namespace shoal
