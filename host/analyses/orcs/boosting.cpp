#include "host/analyses/orcs/boosting.hpp"

#include "host/core/rows.hpp"
#include "kernels/series/moments.hpp"
#include "kernels/stream.hpp"

namespace shoal {
namespace {

ClassShares softmax(ClassShares scores) {
  const double highest = *std::max_element(scores.begin(), scores.end());
  for (double& score : scores) score = std::exp(score - highest);
  const double total = sum(scores);
  for (double& score : scores) score /= total;
  return scores;
}

std::vector<double> example_weights(const std::vector<Example>& examples, ClassWeights kind) {
  ClassShares counts{};
  for (const Example& example : examples) counts[example.status] += 1;
  const double even_count = sum(counts) / class_count;
  return column_of(examples, [&](const Example& example) {
    return kind == ClassWeights::balanced ? even_count / counts[example.status] : 1;
  });
}

}  // namespace

int most_likely(const ClassShares& probabilities) {
  return static_cast<int>(std::max_element(probabilities.begin(), probabilities.end()) -
                          probabilities.begin());
}

BoostedModel::BoostedModel(const std::vector<Example>& examples, const BoostingSettings& settings,
                           const Team& team, HeldOut* held_out) {
  TreeGrower grower(examples, example_weights(examples, settings.class_weights), settings.min_leaf,
                    settings.splits);
  std::vector<ClassShares> scores(examples.size());
  std::vector<ClassShares> held_out_scores(held_out == nullptr ? 0 : held_out->stocks.size());
  std::vector<ClassShares> shares(examples.size());
  std::vector<double> residuals(examples.size());
  TreeGrower::Members order(examples.size());
  std::iota(order.begin(), order.end(), 0);
  const auto bag_size = std::max<std::ptrdiff_t>(
      1, static_cast<std::ptrdiff_t>(settings.bag * static_cast<double>(examples.size()) + 1e-9));
  for (int iteration = 0; iteration < settings.iterations; ++iteration) {
    team.report(iteration, settings.iterations);
    std::transform(scores.begin(), scores.end(), shares.begin(), softmax);
    kernels::RandomStream(settings.seed, kernels::Purpose::bagging,
                          {.replicate = static_cast<std::uint32_t>(iteration), .slot = settings.stream})
        .shuffle(order);
    const TreeGrower::Members bag(order.begin(), order.begin() + bag_size);
    for (int status = 0; status < class_count; ++status) {
      for (const int i : bag) residuals[i] = (examples[i].status == status ? 1 : 0) - shares[i][status];
      TreeShape shape;
      shape.status = status;
      const LeafValues leaves = grower.grow(bag, residuals, shape, influence);
      LeafValues& stored = trees_[shape];
      for (std::size_t leaf = 0; leaf < leaves.size(); ++leaf)
        stored[leaf] += settings.learning_rate * leaves[leaf];
      for (std::size_t i = 0; i < examples.size(); ++i)
        scores[i][status] += settings.learning_rate * leaves[shape.leaf(examples[i].predictors)];
      for (std::size_t i = 0; i < held_out_scores.size(); ++i)
        held_out_scores[i][status] += settings.learning_rate * leaves[shape.leaf(held_out->stocks[i])];
    }
    if (held_out == nullptr ||
        !std::binary_search(held_out->stages.begin(), held_out->stages.end(), iteration + 1))
      continue;
    std::vector<int>& classes = held_out->classes.emplace_back();
    for (const ClassShares& own : held_out_scores) classes.push_back(most_likely(own));
  }
  const double total = sum(influence);
  for (double& gain : influence) gain *= 100 / total;
}

BoostedModel::BoostedModel(const std::vector<OrcsTree>& trees) {
  for (const OrcsTree& tree : trees) {
    TreeShape shape{.status = tree.status, .root = {tree.root_predictor, tree.root_threshold}};
    shape.forks[0] = {tree.split_branch, {tree.second_predictor, tree.second_threshold}};
    LeafValues leaves{};
    std::copy(tree.leaves.begin(), tree.leaves.end(), leaves.begin());
    if (tree.third) {
      shape.forks[1] = {tree.third->leaf, {tree.third->predictor, tree.third->threshold}};
      std::copy(tree.third->leaves.begin(), tree.third->leaves.end(), &leaves[TreeShape::first_leaf_of(1)]);
    }
    trees_[shape] = leaves;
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
  for (auto [shape, leaves] : trees_) {
    for (double& leaf : leaves) leaf = std::round(leaf * kept_scale) / kept_scale;
    const auto& [second, third] = shape.forks;
    OrcsTree& tree = stored.emplace_back(OrcsTree{.status = shape.status,
                                                  .root_predictor = shape.root.predictor,
                                                  .root_threshold = shape.root.threshold,
                                                  .split_branch = second.leaf,
                                                  .second_predictor = second.split.predictor,
                                                  .second_threshold = second.split.threshold});
    std::copy_n(leaves.begin(), tree.leaves.size(), tree.leaves.begin());
    if (third.leaf < 0) continue;
    tree.third = {third.leaf, third.split.predictor, third.split.threshold};
    std::copy_n(&leaves[TreeShape::first_leaf_of(1)], branch_count, tree.third->leaves.begin());
  }
  return stored;
}

}  // namespace shoal
