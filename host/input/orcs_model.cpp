#include "host/input/orcs_model.hpp"

#include "host/core/files.hpp"
#include "host/core/values.hpp"
#include "host/input/embedded.hpp"
#include "host/input/json.hpp"
#include "host/input/scored_stocks.hpp"

namespace shoal {

void check_trees(const OrcsModel& model) {
  constexpr int branches = 3;
  const auto is_none_or_below = [](int index, int end) { return index >= -1 && index < end; };
  for (const OrcsTree& tree : model.trees) {
    const bool has_class = tree.status >= 0 && tree.status < std::ssize(exploitation_classes);
    const bool has_predictors = is_none_or_below(tree.root_predictor, predictor_count) &&
                                is_none_or_below(tree.second_predictor, predictor_count);
    if (!has_class || !has_predictors || !is_none_or_below(tree.split_branch, branches))
      throw InputError("a tree has an index out of range");
    double total = tree.root_threshold + tree.second_threshold;
    for (const double leaf : tree.leaves) total += leaf;
    if (!present(total)) throw InputError("a tree lacks a number");
  }
}

OrcsModel read_orcs_model(const std::string& path) {
  const std::string text = path.empty() ? std::string(embedded_file("orcs/model.json")) : read_bytes(path);
  const Value stored = parse_json(text, path);
  const auto has = [&](const char* name) { return stored.is_record() && stored.record().contains(name); };
  if (!has("trees") || !has("skill") || !has("credit")) {
    throw input_error(
        "{}: this is not a model. Give the model.json that `shoal data-poor train --out DIR` wrote.", path);
  }
  if (const Value& format = stored.record()["format_version"]; format != orcs_model_format) {
    throw input_error("{}: format_version is {}, but this shoal reads {}. Use a newer shoal.", path,
                      written(format), orcs_model_format);
  }
  OrcsModel model{.hash = hash_of(text)};
  try {
    Field(model).read(stored);
    check_trees(model);
  } catch (const InputError& error) {
    throw input_error("{}: the model is damaged ({}). Train it again.", path, error.what());
  }
  return model;
}

}  // namespace shoal
