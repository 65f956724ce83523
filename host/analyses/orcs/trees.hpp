// The regression trees of the ORCS classifier, each split of which has a third branch for a missing score.
#pragma once

#include <tuple>

#include "shoal/orcs.hpp"

namespace shoal {

constexpr int price_attribute = 9;

/// Free et al. (2017) dropped attributes 2 and 4, which had no influence on their model.
inline constexpr std::array predictor_attributes{1, 3, 5, 6, 7, 8, price_attribute, 10, 11, 12, 13, 14};
constexpr int predictor_count = predictor_attributes.size();

using Predictors = std::array<double, predictor_count>;  ///< NaN where missing

struct Example {
  Predictors predictors{};
  int status = 0;
};

/// The distinct values of a predictor, in increasing order.
std::vector<double> levels_of(const std::vector<Example>& examples, int predictor);

struct Split {
  int predictor = -1;  ///< -1 for no split
  double threshold = 0;

  /// Returns 0 below the threshold, 1 at or above it, and 2 for a missing value.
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

/// The newest format of a stored model. Format 2 lets a tree have a third split.
constexpr int orcs_model_format = 2;

/// Throws InputError if a tree lacks a number, or has a class, predictor or branch that is out of range.
void check_trees(const OrcsModel& model);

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
    double sum = 0;  ///< the sum of the weighted residuals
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
