// The boosted classifier of the refined ORCS approach (Free et al. 2017). Its trees send a missing score down
// a third branch, which the general boosting libraries cannot do and without which the published model is not
// reproduced.
#pragma once

#include <map>

#include "host/analyses/orcs/trees.hpp"
#include "host/core/parallel.hpp"

namespace shoal {

constexpr int class_count = exploitation_classes.size();

using ClassShares = std::array<double, class_count>;

int most_likely(const ClassShares& probabilities);

struct BoostingSettings {
  int iterations = 3000;
  double learning_rate = 0.001;
  double bag = 0.8;
  int min_leaf = 10;
  int splits = 2;
  ClassWeights class_weights = ClassWeights::equal;
  std::uint64_t seed = 1;
  std::uint32_t stream = 0;  ///< the random stream, which must differ between fits
};

/// Stocks that are held out of the training, and are classified at given stages of it.
struct HeldOut {
  std::vector<Predictors> stocks;
  std::vector<int> stages;                ///< numbers of boosting rounds, in increasing order
  std::vector<std::vector<int>> classes;  ///< the predicted classes, as [stage][stock]
};

class BoostedModel {
 public:
  BoostedModel(const std::vector<Example>& examples, const BoostingSettings& settings,
               const Team& team = Team(), HeldOut* held_out = nullptr);
  explicit BoostedModel(const std::vector<OrcsTree>& trees);

  [[nodiscard]] ClassShares probabilities(const Predictors& values) const;

  /// The trees as they are stored, with their leaf values rounded.
  [[nodiscard]] std::vector<OrcsTree> stored_trees() const;

  /// Each predictor's percentage of the total gain. It is set only by training.
  std::array<double, predictor_count> influence{};

 private:
  /// Trees of one shape are added together, which is what keeps the stored model small.
  std::map<TreeShape, LeafValues> trees_;
};

}  // namespace shoal
