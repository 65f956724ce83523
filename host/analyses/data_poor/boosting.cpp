#include "host/analyses/data_poor/boosting.hpp"

#include "kernels/series/moments.hpp"
#include "kernels/stream.hpp"

namespace shoal {
namespace {

constexpr double tie_allowance = 1e-12;

using Members = std::vector<int>;

ClassShares softmax(ClassShares scores) {
  const double highest = *std::max_element(scores.begin(), scores.end());
  for (double& score : scores) score = std::exp(score - highest);
  const double total = sum(scores);
  for (double& score : scores) score /= total;
  return scores;
}

struct Cell {
  double sum = 0;
  int count = 0;

  [[nodiscard]] double score() const { return count > 0 ? sum * sum / count : 0; }
};

struct Candidate {
  Split split;
  double gain = 0;
};

/// Grows trees on one set of examples, whose values it has replaced by their ranks.
class TreeGrower {
 public:
  TreeGrower(const std::vector<Example>& examples, int min_leaf)
      : examples_(examples), min_leaf_(min_leaf), ranks_(examples.size()) {
    for (int predictor = 0; predictor < predictor_count; ++predictor) {
      std::vector<double>& levels = levels_[predictor];
      for (const Example& example : examples) levels.push_back(example.predictors[predictor]);
      levels = present_values(levels);
      std::sort(levels.begin(), levels.end());
      levels.erase(std::unique(levels.begin(), levels.end()), levels.end());
      // Each predictor has a cell for each level, then one for the missing.
      first_cell_[predictor] = cells_.size();
      cells_.resize(cells_.size() + levels.size() + 1);
      for (std::size_t i = 0; i < examples.size(); ++i) {
        const double value = examples[i].predictors[predictor];
        ranks_[i][predictor] =
            first_cell_[predictor] +
            (present(value) ? std::lower_bound(levels.begin(), levels.end(), value) - levels.begin()
                            : levels.size());
      }
    }
  }

  /// Fills the shape and returns the leaf values. Adds each split's gain to `gains`.
  std::array<double, 6> grow(const Members& bag, const std::vector<double>& residuals, TreeShape& shape,
                             std::array<double, predictor_count>& gains) {
    const Candidate root = best_split(bag, residuals);
    shape.root = root.split;
    for (Members& branch : branches_) branch.clear();
    for (const int i : bag) branches_[root.split.branch(examples_[i].predictors)].push_back(i);
    Candidate second;
    for (int branch = 0; branch < 3 && root.gain > 0; ++branch) {
      const Candidate candidate = best_split(branches_[branch], residuals);
      if (candidate.gain > second.gain + tie_allowance)
        std::tie(second, shape.split_branch) = std::tie(candidate, branch);
    }
    shape.second = second.split;
    for (const Candidate& used : {root, second}) {
      if (used.gain > 0) gains[used.split.predictor] += used.gain;
    }
    return leaf_values(bag, residuals, shape);
  }

 private:
  Candidate best_split(const Members& members, const std::vector<double>& residuals) {
    Candidate best;
    if (std::ssize(members) < 2 * std::ptrdiff_t{min_leaf_}) return best;
    std::fill(cells_.begin(), cells_.end(), Cell());
    Cell all{0, static_cast<int>(members.size())};
    for (const int i : members) {
      all.sum += residuals[i];
      for (const std::size_t cell : ranks_[i])
        cells_[cell] = {cells_[cell].sum + residuals[i], cells_[cell].count + 1};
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
        const Cell right{all.sum - absent.sum - left.sum, all.count - absent.count - left.count};
        if (left.count >= min_leaf_ && right.count >= min_leaf_) {
          const double gain = left.score() + right.score() - baseline;
          if (gain > best.gain + tie_allowance) best = {{predictor, (previous + levels[level]) / 2}, gain};
        }
        left = {left.sum + cells[level].sum, left.count + cells[level].count};
        previous = levels[level];
      }
    }
    return best;
  }

  [[nodiscard]] std::array<double, 6> leaf_values(const Members& bag, const std::vector<double>& residuals,
                                                  const TreeShape& shape) const {
    std::array<double, 6> values{};
    std::array<double, 6> curvatures{};
    std::array<double, 6> counts{};
    for (const int i : bag) {
      const int leaf = shape.leaf(examples_[i].predictors);
      values[leaf] += residuals[i];
      curvatures[leaf] += std::abs(residuals[i]) * (1 - std::abs(residuals[i]));
      counts[leaf] += 1;
    }
    for (std::size_t leaf = 0; leaf < values.size(); ++leaf)
      values[leaf] = curvatures[leaf] > 0 ? values[leaf] / curvatures[leaf] : 0;
    const auto mean_of = [&](int first, int end) {
      return std::inner_product(&values[first], &values[first] + (end - first), &counts[first], 0.0) /
             sum(std::span(counts).subspan(first, end - first));
    };
    // A branch for missing scores with too few stocks takes its siblings' mean.
    if (shape.split_branch >= 0) {
      if (counts[5] < min_leaf_) values[5] = mean_of(3, 5);
      values[shape.split_branch] = mean_of(3, 6);
      counts[shape.split_branch] = counts[3] + counts[4] + counts[5];
    }
    if (counts[2] < min_leaf_) values[2] = mean_of(0, 2);
    if (shape.split_branch >= 0) values[shape.split_branch] = 0;  // It is never reached.
    return values;
  }

  const std::vector<Example>& examples_;
  int min_leaf_;
  std::array<std::vector<double>, predictor_count> levels_;
  std::array<std::size_t, predictor_count> first_cell_{};
  std::vector<std::array<std::size_t, predictor_count>> ranks_;
  std::vector<Cell> cells_;
  std::array<Members, 3> branches_;
};

}  // namespace

int most_likely(const ClassShares& probabilities) {
  return static_cast<int>(std::max_element(probabilities.begin(), probabilities.end()) -
                          probabilities.begin());
}

BoostedModel::BoostedModel(const std::vector<Example>& examples, const BoostingSettings& settings,
                           const Team& team) {
  TreeGrower grower(examples, settings.min_leaf);
  std::vector<ClassShares> scores(examples.size());
  std::vector<ClassShares> shares(examples.size());
  std::vector<double> residuals(examples.size());
  Members order(examples.size());
  std::iota(order.begin(), order.end(), 0);
  const auto bag_size = std::max<std::ptrdiff_t>(
      1, static_cast<std::ptrdiff_t>(settings.bag * static_cast<double>(examples.size()) + 1e-9));
  for (int iteration = 0; iteration < settings.iterations; ++iteration) {
    team.report(iteration, settings.iterations);
    std::transform(scores.begin(), scores.end(), shares.begin(), softmax);
    kernels::RandomStream(settings.seed, kernels::Purpose::bagging,
                          {.replicate = static_cast<std::uint32_t>(iteration), .slot = settings.stream})
        .shuffle(order);
    const Members bag(order.begin(), order.begin() + bag_size);
    for (int status = 0; status < class_count; ++status) {
      for (const int i : bag) residuals[i] = (examples[i].status == status ? 1 : 0) - shares[i][status];
      TreeShape shape;
      shape.status = status;
      const std::array<double, 6> leaves = grower.grow(bag, residuals, shape, influence);
      std::array<double, 6>& stored = trees_[shape];
      for (std::size_t leaf = 0; leaf < leaves.size(); ++leaf)
        stored[leaf] += settings.learning_rate * leaves[leaf];
      for (std::size_t i = 0; i < examples.size(); ++i)
        scores[i][status] += settings.learning_rate * leaves[shape.leaf(examples[i].predictors)];
    }
  }
  const double total = sum(influence);
  for (double& gain : influence) gain *= 100 / total;
}

BoostedModel::BoostedModel(const std::vector<OrcsTree>& trees) {
  for (const OrcsTree& tree : trees) {
    const TreeShape shape{.status = tree.status,
                          .root = {tree.root_predictor, tree.root_threshold},
                          .split_branch = tree.split_branch,
                          .second = {tree.second_predictor, tree.second_threshold}};
    trees_[shape] = tree.leaves;
  }
}

ClassShares BoostedModel::probabilities(const Predictors& values) const {
  ClassShares scores{};
  for (const auto& [shape, leaves] : trees_) scores[shape.status] += leaves[shape.leaf(values)];
  return softmax(scores);
}

std::vector<OrcsTree> BoostedModel::stored_trees() const {
  constexpr double kept_scale = 1e9;
  std::vector<OrcsTree> stored;
  for (const auto& [shape, leaves] : trees_) {
    stored.push_back({.status = shape.status,
                      .root_predictor = shape.root.predictor,
                      .root_threshold = shape.root.threshold,
                      .split_branch = shape.split_branch,
                      .second_predictor = shape.second.predictor,
                      .second_threshold = shape.second.threshold,
                      .leaves = leaves});
    for (double& leaf : stored.back().leaves) leaf = std::round(leaf * kept_scale) / kept_scale;
  }
  return stored;
}

}  // namespace shoal
