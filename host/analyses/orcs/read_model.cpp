#include "host/analyses/common/read_model.hpp"

#include "host/analyses/orcs/trees.hpp"

namespace shoal {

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
