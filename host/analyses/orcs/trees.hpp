// The regression trees of the ORCS classifier, each split of which has a third branch for a missing score.
#pragma once

#include <tuple>

#include "host/analyses/orcs/read_scores.hpp"

namespace shoal {

using Predictors = std::array<double, predictor_count>;  ///< NaN where missing

struct Example {
  Predictors predictors{};
  int status = 0;
};

/// The values of a predictor that occur, rising.
std::vector<double> levels_of(const std::vector<Example>& examples, int predictor);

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

/// A split of one of a tree's leaves.
struct Fork {
  int leaf = -1;  ///< -1 for no split
  Split split;

  bool operator<(const Fork& other) const {
    return std::tie(leaf, split) < std::tie(other.leaf, other.split);
  }
};

constexpr int branch_count = 3;

/// The root's branches are leaves 0 to 2, the first fork's 3 to 5, and the second's 6 to 8.
using LeafValues = std::array<double, std::size_t{branch_count} * most_orcs_splits>;

struct TreeShape {
  int status = 0;  ///< the class whose score it adds to
  Split root;
  std::array<Fork, most_orcs_splits - 1> forks;

  static constexpr int first_leaf_of(int fork) { return branch_count * (fork + 1); }

  [[nodiscard]] int leaf(const Predictors& values) const {
    int leaf = root.branch(values);
    for (int i = 0; i < std::ssize(forks); ++i) {
      if (leaf == forks[i].leaf) leaf = first_leaf_of(i) + forks[i].split.branch(values);
    }
    return leaf;
  }
  bool operator<(const TreeShape& other) const {
    return std::tie(status, root, forks) < std::tie(other.status, other.root, other.forks);
  }
};

/// Grows trees on one set of examples, whose values it has replaced by their ranks.
class TreeGrower {
 public:
  using Members = std::vector<int>;

  /// The examples must outlive it.
  TreeGrower(const std::vector<Example>& examples, std::vector<double> weights, int min_leaf, int splits);

  /// Fills the shape and returns the leaf values. Adds each split's gain to `gains`.
  LeafValues grow(const Members& bag, const std::vector<double>& residuals, TreeShape& shape,
                  std::array<double, predictor_count>& gains);

 private:
  struct Cell {
    double sum = 0;  ///< of the weighted residuals
    double weight = 0;
    int count = 0;

    [[nodiscard]] double score() const { return count > 0 ? sum * sum / weight : 0; }
    Cell operator+(const Cell& other) const {
      return {sum + other.sum, weight + other.weight, count + other.count};
    }
    Cell operator-(const Cell& other) const {
      return {sum - other.sum, weight - other.weight, count - other.count};
    }
  };

  struct Candidate {
    Split split;
    double gain = 0;
  };

  Candidate best_split(const Members& members, const std::vector<double>& residuals);
  [[nodiscard]] LeafValues leaf_values(const Members& bag, const std::vector<double>& residuals,
                                       const TreeShape& shape) const;

  const std::vector<Example>& examples_;
  std::vector<double> weights_;
  int min_leaf_;
  int splits_;
  std::array<std::vector<double>, predictor_count> levels_;
  std::array<std::size_t, predictor_count> first_cell_{};
  std::vector<std::array<std::size_t, predictor_count>> ranks_;
  std::vector<Cell> cells_;
  std::array<Members, std::tuple_size_v<LeafValues>> leaves_;
};

}  // namespace shoal
