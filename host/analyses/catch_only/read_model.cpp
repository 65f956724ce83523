#include "host/analyses/catch_only/read_model.hpp"

#include "host/analyses/common/read_model.hpp"
#include "kernels/series/moments.hpp"

namespace shoal {

void check_regressions(const MprmModel& model) {
  if (model.no_group.intercepts.size() != 1)
    throw InputError("the regression without groups needs one intercept");
  for (const MprmRegression* regression : {&model.by_group, &model.no_group}) {
    if (regression->intercepts.empty()) continue;
    double total = sum(regression->coefficients) + regression->residual_sd;
    for (const GroupIntercept& group : regression->intercepts) total += group.intercept;
    if (!std::isfinite(total) || regression->residual_sd < 0) throw InputError("a regression lacks a number");
  }
}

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
