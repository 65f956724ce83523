#include "host/analyses/catch_only/mprm.hpp"
#include "host/analyses/catch_only/page_depletion.hpp"
#include "host/report/json_writer.hpp"
#include "host/report/presentation.hpp"

namespace shoal {
namespace {

std::vector<TextTable> regression_tables(const MprmModel& model) {
  const bool has_groups = !model.by_group.intercepts.empty();
  TextTable terms{"Coefficients of log B/Bmsy"};
  const auto add_term = [&](const Value& name, double grouped, double plain) {
    terms.add({{"term", name},
               TextCell("with groups", grouped).only_if(has_groups && present(grouped)),
               {"without", plain}});
  };
  for (std::size_t i = 0; i < mprm_terms.size(); ++i)
    add_term(mprm_terms[i], model.by_group.coefficients[i], model.no_group.coefficients[i]);
  add_term("intercept", missing, model.no_group.intercepts.at(0).intercept);
  add_term("residual SD", model.by_group.residual_sd, model.no_group.residual_sd);
  TextTable groups{"Species groups"};
  for (const GroupIntercept& row : model.by_group.intercepts)
    groups.add({{"group", row.species_group}, {"stocks", row.stocks}, {"intercept", row.intercept}});
  return {terms, groups};
}

Page mprm_training_page(const MprmTrainingResult& result) {
  const MprmModel& model = result.model;
  const StatusSkill& skill = model.skill;
  std::string verdict = "There are too few stocks to leave one out, so the model's skill is unknown.";
  if (skill.stocks > 0) {
    verdict = fmt::format(
        "For a stock that is left out of the training, the last year's class is right {} of the time (kappa "
        "{}), and B/Bmsy is typically {} out. Always naming the commonest class scores {}.",
        shown_percent(skill.accuracy), shown_hundredths(skill.kappa), shown_percent(skill.error),
        shown_percent(skill.commonest_class_share));
  }
  return {
      .title = fmt::format("mPRM trained on {} of {}", counted(model.rows, "year"),
                           counted(model.no_group.intercepts.at(0).stocks, "stock")),
      .conclusion = {verdict},
      .tables = regression_tables(model),
      .notes = {fmt::format("With {} the model is DIR/model.json, which {} takes.",
                            option("--out", placeholder("DIR")),
                            command_line("data-poor mprm", {option("--model")}))},
      .method = {
          "After Costello et al. (2012), as Rosenberg et al. (2014) varied it, log B/Bmsy was regressed by "
          "least squares on ten features of the catch series, with and without an intercept for each "
          "species group.",
          skill_method}};
}

Figures mprm_training_figures(const MprmTrainingResult& result) {
  Figures figures;
  add_scatters(figures, result.estimates);
  return figures;
}

struct VersionedMprm : MprmModel {
  void list(Fields& fields) {
    fields.derived("format_version", mprm_model_format);
    MprmModel::list(fields);
  }
};

}  // namespace

Output output_of(const MprmTrainingResult& result) {
  const std::string model = json_text(VersionedMprm{result.model}, JsonLayout::indented) + "\n";
  return with_tables(
      presentation_of("data-poor train-mprm", result, mprm_training_page, mprm_training_figures),
      {csv_file("estimates.csv", result.estimates), left_out_file(result), text_file("model.json", model)});
}

}  // namespace shoal
