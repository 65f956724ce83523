#include "host/analyses/orcs/read_model.hpp"

#include "host/analyses/orcs/read_scores.hpp"
#include "host/analyses/common/read_model.hpp"
#include "kernels/series/moments.hpp"

namespace shoal {

int format_of(const OrcsModel& model) {
  const auto has_third = [](const OrcsTree& tree) { return tree.third.has_value(); };
  return std::any_of(model.trees.begin(), model.trees.end(), has_third) ? orcs_model_format : 1;
}

void check_trees(const OrcsModel& model) {
  constexpr int branches = 3;
  const auto is_none_or_below = [](int index, int end) { return index >= -1 && index < end; };
  for (const OrcsTree& tree : model.trees) {
    const bool has_class = tree.status >= 0 && tree.status < std::ssize(exploitation_classes);
    const bool has_predictors = is_none_or_below(tree.root_predictor, predictor_count) &&
                                is_none_or_below(tree.second_predictor, predictor_count);
    const ThirdSplit third = tree.third.value_or(ThirdSplit());
    const bool has_branches =
        is_none_or_below(tree.split_branch, branches) && is_none_or_below(third.leaf, 2 * branches);
    if (!has_class || !has_predictors || !has_branches || !is_none_or_below(third.predictor, predictor_count))
      throw InputError("a tree has an index out of range");
    const double thresholds = tree.root_threshold + tree.second_threshold + third.threshold;
    if (!present(thresholds + sum(tree.leaves) + sum(third.leaves)))
      throw InputError("a tree lacks a number");
  }
}

OrcsModel read_orcs_model(const std::string& path) {
  const ModelKind kind{.embedded = "orcs/model.json",
                       .command = "data-poor train",
                       .needed_fields = {"trees", "skill", "credit"},
                       .newest_format = orcs_model_format};
  OrcsModel model;
  model.hash = read_stored_model(path, kind, model, [&] { check_trees(model); });
  return model;
}

}  // namespace shoal
