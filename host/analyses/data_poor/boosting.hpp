// The boosted classifier of the refined ORCS approach (Free et al. 2017). Its trees send a missing score down
// a third branch, which the general boosting libraries cannot do and without which the published model is not
// reproduced.
#pragma once

#include <map>
#include <tuple>

#include "host/core/parallel.hpp"
#include "host/input/scored_stocks.hpp"

namespace shoal {

constexpr int class_count = exploitation_classes.size();

using Predictors = std::array<double, predictor_count>;  ///< NaN where missing
using ClassShares = std::array<double, class_count>;

int most_likely(const ClassShares& probabilities);

struct Example {
  Predictors predictors{};
  int status = 0;
};

struct BoostingSettings {
  int iterations = 3000;
  double learning_rate = 0.001;
  double bag = 0.8;
  int min_leaf = 10;
  std::uint64_t seed = 1;
  std::uint32_t stream = 0;  ///< a different one for each fit
};

struct Split {
  int predictor = -1;  ///< -1 for no split
  double threshold = 0;

  /// 0 below the threshold, 1 at or above it, 2 missing.
  [[nodiscard]] int branch(const Predictors& values) const {
    if (predictor < 0) return 0;
    if (!present(values[predictor])) return 2;
    return values[predictor] < threshold ? 0 : 1;
  }
  bool operator<(const Split& other) const {
    return std::tie(predictor, threshold) < std::tie(other.predictor, other.threshold);
  }
};

/// A tree has two splits: at the root, and in one of its branches.
struct TreeShape {
  int status = 0;  ///< the class whose score it adds to
  Split root;
  int split_branch = -1;
  Split second;

  /// Leaves 0 to 2 are the root's branches, and 3 to 5 the second split's.
  [[nodiscard]] int leaf(const Predictors& values) const {
    const int branch = root.branch(values);
    return branch == split_branch ? 3 + second.branch(values) : branch;
  }
  bool operator<(const TreeShape& other) const {
    return std::tie(status, root, split_branch, second) <
           std::tie(other.status, other.root, other.split_branch, other.second);
  }
};

class BoostedModel {
 public:
  BoostedModel(const std::vector<Example>& examples, const BoostingSettings& settings,
               const Team& team = Team());
  explicit BoostedModel(const std::vector<OrcsTree>& trees);

  [[nodiscard]] ClassShares probabilities(const Predictors& values) const;

  /// With the leaves rounded, as they are stored.
  [[nodiscard]] std::vector<OrcsTree> stored_trees() const;

  /// Each predictor's percentage of the gains; known only after training.
  std::array<double, predictor_count> influence{};

 private:
  /// Trees of one shape are added together, which is what keeps the stored model small.
  std::map<TreeShape, std::array<double, 6>> trees_;
};

}  // namespace shoal
