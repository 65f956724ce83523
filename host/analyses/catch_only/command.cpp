#include "host/analyses/orcs/command.hpp"
#include "shoal/skill.hpp"

namespace shoal {
namespace {

template <class Settings, auto Analysis>
int with_mprm_model(Call& call) {
  const auto settings = call.configured<Settings>();
  const Dataset data = call.read_series();
  call.analyse(Analysis, data, call.read_model("--model", read_mprm_model), settings);
  return 0;
}

int status_command(Call& call) {
  call.analyse(status_plots, call.read_series());
  return 0;
}

int train_mprm_command(Call& call) {
  call.analyse(train_mprm, call.read_series(),
               MprmTrainingSettings{.credit = call.arguments.text("--credit")});
  return 0;
}

int skill_command(Call& call) {
  const auto settings = call.configured<SkillSettings>();
  const Dataset data = call.read_series();
  const SkillModels models{.mprm = call.read_model("--model", read_mprm_model),
                           .orcs = optional_attributes(call, "--orcs-model")};
  call.analyse(skill, data, models, settings);
  return 0;
}

}  // namespace

std::vector<Command> catch_only_commands() {
  constexpr unsigned takes = Takes::series | Takes::settings | Takes::threads;
  const char* section = "data-poor com-sir, sscom, mprm, ensemble and skill";
  const Option resilience{"--resilience", "very low, low, medium or high", "resilience"};
  const Option species_group{"--species-group", "For mPRM, such as 'Shads'", species_group_column};
  const Option model{"--model", "A model.json from " + command_line("data-poor train-mprm") +
                                    "; default: the one that ships"};
  // These let one command line serve every model in turn. Each warns that it has no effect.
  const Option unused_resilience{resilience.name, "", resilience.key};
  const Option unused_group{species_group.name, "", species_group.key};
  return {
      command<NoSettings, StatusPlotsResult>({
          .name = "data-poor status",
          .summary = "Both stock-status-plot rules",
          .example = "shoal data-poor status examples/synthetic-catch.csv",
          .takes = Takes::series,
          .tables = {"stocks", "years", "left_out"},
          .figures = {"status", "shares-by-2002-rule", "shares-by-2013-rule"},
          .run = status_command,
      }),
      command<CatchMsySettings, CatchMsyResult>({
          .name = "data-poor catch-msy",
          .summary = "MSY and B/Bmsy from catch",
          .example = "shoal data-poor catch-msy examples/synthetic-catch.csv --resilience medium",
          .takes = takes,
          .options = {resilience, {"--replicates", "Draws in each pass", "catch_msy.draws"}, unused_group},
          .tables = {"stocks", "years", "viable_pairs", "left_out"},
          .figures = {"status", "catch-and-msy", "kobe", "viable-pairs"},
          .run = on_series<CatchMsySettings, catch_msy>,
      }),
      command<ComSirSettings, ComSirResult>({
          .name = "data-poor com-sir",
          .summary = "B/Bmsy from catch, with effort that follows biomass",
          .example =
              "shoal data-poor com-sir examples/synthetic-catch.csv --resilience medium --replicates 5e5",
          .takes = takes,
          .options = {resilience, {"--replicates", "Draws from the priors", "com_sir.draws"}, unused_group},
          .section = section,
          .tables = {"stocks", "years", "left_out"},
          .figures = {"status", "catch-and-msy", "kobe"},
          .run = on_series<ComSirSettings, com_sir>,
      }),
      command<SscomSettings, SscomResult>({
          .name = "data-poor sscom",
          .summary = "B/Bmsy from catch, by a state-space model of biomass and effort",
          .example =
              "shoal data-poor sscom examples/synthetic-catch.csv --stock '*grunt' --resilience medium",
          .takes = takes,
          .options = {resilience, {"--replicates", "Sweeps of each chain", "sscom.sweeps"}, unused_group},
          .section = section,
          .tables = {"stocks", "years", "left_out"},
          .figures = {"status", "catch-and-msy", "kobe"},
          .run = on_series<SscomSettings, sscom>,
      }),
      command<MprmSettings, MprmResult>({
          .name = "data-poor mprm",
          .summary = "B/Bmsy from catch, by a regression on assessed stocks",
          .example = "shoal data-poor mprm examples/synthetic-catch.csv --species-group 'Miscellaneous "
                     "coastal fishes'",
          .takes = takes,
          .options = {species_group, model, unused_resilience},
          .section = section,
          .tables = {"stocks", "years", "left_out"},
          .figures = {"status"},
          .run = with_mprm_model<MprmSettings, mprm>,
      }),
      command<MprmTrainingSettings, MprmTrainingResult>({
          .name = "data-poor train-mprm",
          .summary = "Fit mPRM's regression to your own assessed stocks",
          .example = "shoal data-poor train-mprm examples/synthetic-assessed.csv --out results/mprm",
          .takes = Takes::series | Takes::threads,
          .options = {{.name = "--credit",
                       .help = "Whose assessments they are; stored in the model",
                       .may_be_empty = true}},
          .tables = {"estimates", "left_out"},
          .figures = {"against-assessed"},
          .other_files = [](const Record& /*settings*/) { return Names{"model.json"}; },
          .run = train_mprm_command,
      }),
      command<EnsembleSettings, EnsembleResult>({
          .name = "data-poor ensemble",
          .summary = "The geometric mean of catch-msy, com-sir, sscom and mprm",
          .example =
              "shoal data-poor ensemble examples/synthetic-catch.csv --stock '*grunt' --resilience medium",
          .takes = takes,
          .options = {resilience, species_group, model},
          .section = section,
          .tables = {"stocks", "members", "years", "left_out"},
          .figures = {"status"},
          .run = with_mprm_model<EnsembleSettings, ensemble>,
      }),
      command<SkillSettings, SkillResult>({
          .name = "data-poor skill",
          .summary = "Score catch-only methods against assessed status",
          .example = "shoal data-poor skill examples/synthetic-assessed.csv --method mprm --method ssp2013",
          .takes = takes,
          .options =
              {{"--method", "A method to score, or a column of estimates; default: all", "skill.methods"},
               resilience,
               species_group,
               model,
               table_option("--attributes", "A table of ORCS attributes, to score both ORCS methods too"),
               orcs_model_option("--orcs-model")},
          .section = section,
          .tables = {"methods", "estimates", "left_out"},
          .figures = {"classes", "against-assessed"},
          .run = skill_command,
      })};
}

}  // namespace shoal
