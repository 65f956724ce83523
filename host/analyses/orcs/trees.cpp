#include "host/analyses/orcs/trees.hpp"

#include "host/core/rows.hpp"
#include "kernels/series/moments.hpp"

namespace shoal {
namespace {

constexpr double tie_allowance = 1e-12;

}  // namespace

TreeGrower::TreeGrower(const std::vector<Example>& examples, std::vector<double> weights, int min_leaf,
                       int splits)
    : examples_(examples),
      weights_(std::move(weights)),
      min_leaf_(min_leaf),
      splits_(splits),
      ranks_(examples.size()) {
  for (int predictor = 0; predictor < predictor_count; ++predictor) {
    const std::vector<double>& levels = levels_[predictor] = levels_of(examples, predictor);
    // Each predictor has a cell for each level, and then one for missing values.
    first_cell_[predictor] = cells_.size();
    cells_.resize(cells_.size() + levels.size() + 1);
    for (std::size_t i = 0; i < examples.size(); ++i) {
      const double value = examples[i].predictors[predictor];
      const auto level =
          present(value) ? std::lower_bound(levels.begin(), levels.end(), value) : levels.end();
      ranks_[i][predictor] = first_cell_[predictor] + (level - levels.begin());
    }
  }
}

std::vector<double> levels_of(const std::vector<Example>& examples, int predictor) {
  std::vector<double> levels = present_values(
      column_of(examples, [&](const Example& example) { return example.predictors[predictor]; }));
  std::sort(levels.begin(), levels.end());
  levels.erase(std::unique(levels.begin(), levels.end()), levels.end());
  return levels;
}

// The tree grows best first: after the root, it splits the leaf whose split has the highest gain.
LeafValues TreeGrower::grow(const Members& bag, const std::vector<double>& residuals, TreeShape& shape,
                            std::array<double, predictor_count>& gains) {
  Candidate chosen = best_split(bag, residuals);
  shape.root = chosen.split;
  if (chosen.gain > 0) gains[chosen.split.predictor] += chosen.gain;
  const Members* divided = &bag;
  std::array<Candidate, std::tuple_size_v<LeafValues>> candidates;
  for (int fork = 0; fork + 1 < splits_ && chosen.gain > 0; ++fork) {
    const int first_new = branch_count * fork;
    const int end = first_new + branch_count;
    for (int leaf = first_new; leaf < end; ++leaf) leaves_[leaf].clear();
    for (const int i : *divided)
      leaves_[first_new + chosen.split.branch(examples_[i].predictors)].push_back(i);
    for (int leaf = first_new; leaf < end; ++leaf) candidates[leaf] = best_split(leaves_[leaf], residuals);

    chosen = {};
    for (int leaf = 0; leaf < end; ++leaf) {
      if (candidates[leaf].gain <= chosen.gain + tie_allowance) continue;
      chosen = candidates[leaf];
      shape.forks[fork] = {leaf, chosen.split};
    }
    if (chosen.gain == 0) break;
    gains[chosen.split.predictor] += chosen.gain;
    divided = &leaves_[shape.forks[fork].leaf];
    candidates[shape.forks[fork].leaf] = {};
  }
  return leaf_values(bag, residuals, shape);
}

TreeGrower::Candidate TreeGrower::best_split(const Members& members, const std::vector<double>& residuals) {
  Candidate best;
  if (std::ssize(members) < 2 * std::ptrdiff_t{min_leaf_}) return best;
  std::fill(cells_.begin(), cells_.end(), Cell());
  Cell all;
  for (const int i : members) {
    const Cell own{weights_[i] * residuals[i], weights_[i], 1};
    all = all + own;
    for (const std::size_t cell : ranks_[i]) cells_[cell] = cells_[cell] + own;
  }
  for (int predictor = 0; predictor < predictor_count; ++predictor) {
    const std::vector<double>& levels = levels_[predictor];
    const Cell* cells = &cells_[first_cell_[predictor]];
    const Cell absent = cells[levels.size()];
    const double baseline = all.score() - absent.score();
    Cell left;
    double previous = 0;
    for (std::size_t level = 0; level < levels.size(); ++level) {
      if (cells[level].count == 0) continue;
      const Cell right = all - absent - left;
      if (left.count >= min_leaf_ && right.count >= min_leaf_) {
        const double gain = left.score() + right.score() - baseline;
        if (gain > best.gain + tie_allowance) best = {{predictor, (previous + levels[level]) / 2}, gain};
      }
      left = left + cells[level];
      previous = levels[level];
    }
  }
  return best;
}

LeafValues TreeGrower::leaf_values(const Members& bag, const std::vector<double>& residuals,
                                   const TreeShape& shape) const {
  std::array<Cell, std::tuple_size_v<LeafValues>> cells;
  LeafValues curvatures{};
  for (const int i : bag) {
    const int leaf = shape.leaf(examples_[i].predictors);
    cells[leaf] = cells[leaf] + Cell{weights_[i] * residuals[i], weights_[i], 1};
    curvatures[leaf] += weights_[i] * std::abs(residuals[i]) * (1 - std::abs(residuals[i]));
  }
  // Each leaf's value is one Newton step on the multinomial deviance.
  LeafValues values{};
  for (std::size_t leaf = 0; leaf < values.size(); ++leaf)
    values[leaf] = curvatures[leaf] > 0 ? cells[leaf].sum / curvatures[leaf] : 0;

  const auto mean_of = [&](int first, int count) {
    double total = 0;
    double weight = 0;
    for (int leaf = first; leaf < first + count; ++leaf) {
      total += values[leaf] * cells[leaf].weight;
      weight += cells[leaf].weight;
    }
    return total / weight;
  };
  // A branch for missing scores that has too few stocks takes the mean of its siblings.
  const auto fill_missing_branch = [&](int first) {
    if (cells[first + 2].count < min_leaf_) values[first + 2] = mean_of(first, 2);
  };
  // In that mean, a sibling that was itself split counts as the mean of its own branches.
  for (int fork = std::ssize(shape.forks) - 1; fork >= 0; --fork) {
    const int parent = shape.forks[fork].leaf;
    if (parent < 0) continue;
    const int first = TreeShape::first_leaf_of(fork);
    fill_missing_branch(first);
    values[parent] = mean_of(first, branch_count);
    cells[parent] = cells[first] + cells[first + 1] + cells[first + 2];
  }
  fill_missing_branch(0);
  for (const Fork& fork : shape.forks) {
    if (fork.leaf >= 0) values[fork.leaf] = 0;  // A leaf that was split is never reached.
  }
  return values;
}

void check_trees(const OrcsModel& model) {
  const auto is_none_or_below = [](int index, int end) { return index >= -1 && index < end; };
  for (const OrcsTree& tree : model.trees) {
    const bool has_class = tree.status >= 0 && tree.status < std::ssize(exploitation_classes);
    const bool has_predictors = is_none_or_below(tree.root_predictor, predictor_count) &&
                                is_none_or_below(tree.second_predictor, predictor_count);
    const ThirdSplit third = tree.third.value_or(ThirdSplit());
    const bool has_branches =
        is_none_or_below(tree.split_branch, branch_count) && is_none_or_below(third.leaf, 2 * branch_count);
    if (!has_class || !has_predictors || !has_branches || !is_none_or_below(third.predictor, predictor_count))
      throw InputError("a tree has an index out of range");
    const double thresholds = tree.root_threshold + tree.second_threshold + third.threshold;
    if (!present(thresholds + sum(tree.leaves) + sum(third.leaves)))
      throw InputError("a tree lacks a number");
  }
}

}  // namespace shoal
