// What applying an ORCS model, training one and estimating its scalars have in common.
#pragma once

#include "host/analyses/orcs/boosting.hpp"
#include "host/core/message.hpp"
#include "shoal/orcs_scalars.hpp"

namespace shoal {

constexpr int highest_score = 3;
/// Attribute 3 is scored 2 for no and 3 for yes.
constexpr int lowest_score(int attribute) { return attribute == 3 ? 2 : 1; }
/// Whether the attribute can have this score. A missing score is valid.
bool is_score(double score, int attribute);

/// The heading of the predictor's column.
std::string predictor_name(int predictor);
Predictors predictors_of(const ScoredStock& stock);

/// The mean attribute score of the original ORCS rule (Berkson et al. 2011).
double original_score(const ScoredStock& stock);

ClassProbabilities class_probabilities(const ClassShares& shares, double accuracy);

/// The overfishing limit of each class: its catch statistic times its scalar at this percentile.
ClassShares class_limits(const std::vector<Named<double>>& catch_statistics, double percentile,
                         const CatchScalars& own = {});

/// Throws InputError unless the setting `key` names a catch statistic for each class.
void check_class_statistics(const Names& statistics, const char* key);

/// The predicted classes of the scored stocks, for looking up by a dataset's stocks. It may be empty.
class OrcsClasses {
 public:
  OrcsClasses(const OrcsInput& input, const Context& context);

  [[nodiscard]] bool empty() const { return by_name_.empty(); }
  /// Combines the hashes in `others` with those of the scores and the model, if there are any scores.
  [[nodiscard]] std::string combined_hash(Names others) const;
  /// Returns null if the stock was not scored.
  [[nodiscard]] const OrcsStock* of(const Stock& stock) const;

 private:
  std::map<std::string, OrcsStock> by_name_;
  Names hashes_;
};

/// Checks the scores, and returns their hash.
std::string checked_hash(const ScoredStocks& scored);

/// A stock's assessed overfishing limit, together with the statistics of its catch.
struct AssessedStock {
  AssessedLimit limit;
  std::vector<Named<double>> statistics;
  std::optional<ClassShares> probabilities;
};

/// Gives every limit in one unit. It records that unit, and the stocks that it leaves out, in the result.
std::vector<AssessedStock> assessed_limits(const std::vector<Stock>& stocks, const OrcsClasses& classes,
                                           ScalarsResult& result);

}  // namespace shoal
