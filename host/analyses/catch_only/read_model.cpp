#include "host/analyses/common/read_model.hpp"

#include "host/analyses/catch_only/mprm.hpp"

namespace shoal {

MprmModel read_mprm_model(const std::string& path) {
  const ModelKind kind{.embedded = "mprm/model.json",
                       .command = "data-poor train-mprm",
                       .needed_fields = {"by_group", "no_group"},
                       .newest_format = mprm_model_format};
  MprmModel model;
  model.hash = read_stored_model(path, kind, model, [&] { check_regressions(model); });
  return model;
}

}  // namespace shoal
