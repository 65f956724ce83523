#include "host/analyses/catch_only/command.hpp"

#include "host/analyses/common/unused_settings.hpp"
#include "host/command/analyses.hpp"
#include "host/settings/config.hpp"
#include "host/tables/document.hpp"
#include "shoal/analyses.hpp"

namespace shoal {
namespace {

/// The model that an option names, or else the one that ships.
template <class Model>
Model model_of(Call& call, const char* option, Model (*read)(const std::string&)) {
  Model model = read(call.arguments.text(option));
  call.input_hashes.push_back(model.hash);
  return model;
}

/// The other options of input are about the command's main file.
ReadOptions second_file_options(const Call& call) {
  return {.encoding = call.arguments.read.encoding, .missing = call.arguments.read.missing};
}

/// Empty without --attributes.
OrcsInput optional_attributes(Call& call, const char* model_option) {
  const Arguments& arguments = call.arguments;
  if (!arguments.has("--attributes")) {
    if (arguments.has(model_option))
      call.warn(fmt::format("{} has no effect without --attributes", model_option));
    return {};
  }
  ScoredStocks scored = read_scored_stocks(arguments.own.at("--attributes"), second_file_options(call));
  call.note_table(scored.source);
  return {std::move(scored), model_of(call, model_option, read_orcs_model)};
}

template <class Settings, auto Analysis>
int with_mprm_model(Call& call) {
  const auto settings = call.configured<Settings>();
  const Dataset data = read_data(call, settings);
  const MprmModel model = model_of(call, "--model", read_mprm_model);
  call.analyse([&](const Context& context) { return Analysis(data, model, settings, context); });
  return 0;
}

int train_mprm_command(Call& call) {
  const MprmTrainingSettings settings{.credit = call.arguments.text("--credit")};
  const Dataset data = read_data(call, settings);
  call.analyse([&](const Context& context) { return train_mprm(data, settings, context); });
  return 0;
}

int skill_command(Call& call) {
  const auto settings = call.configured<SkillSettings>();
  const Dataset data = read_data(call, settings);
  const SkillModels models{.mprm = model_of(call, "--model", read_mprm_model),
                           .orcs = optional_attributes(call, "--orcs-model")};
  call.analyse([&](const Context& context) { return skill(data, models, settings, context); });
  return 0;
}

int orcs_command(Call& call) {
  const auto settings = call.configured<OrcsSettings>();
  const ScoredStocks scored = read_scored_stocks(call.arguments.own.at("ATTRIBUTES"), call.arguments.read);
  call.note_table(scored.source);
  const Dataset catches = call.arguments.data.empty() ? Dataset() : read_data(call, settings);
  const OrcsModel model = model_of(call, "--model", read_orcs_model);
  call.analyse([&](const Context& context) { return orcs(scored, catches, model, settings, context); });
  return 0;
}

int scalars_command(Call& call) {
  const auto settings = call.configured<ScalarSettings>();
  const Dataset data = read_data(call, settings);
  const OrcsInput scores = optional_attributes(call, "--model");
  call.analyse([&](const Context& context) { return orcs_scalars(data, scores, settings, context); });
  return 0;
}

int train_command(Call& call) {
  const Arguments& arguments = call.arguments;
  auto settings = call.configured<TrainingSettings>();
  settings.credit = arguments.text("--credit");
  const ScoredStocks scored = read_training_stocks(arguments.own.at("SCORED"), arguments.read);
  call.note_table(scored.source);
  Folds folds;
  if (arguments.has("--folds")) {
    folds = read_folds(arguments.own.at("--folds"), scored.stocks.size(), arguments.read);
    call.note_table(folds.source);
  }
  call.analyse([&](const Context& context) { return train_orcs(scored, folds, settings, context); });
  return 0;
}

int status_command(Call& call) {
  const Dataset data = read_data(call, NoSettings());
  call.analyse([&](const Context& context) { return status_plots(data, context); });
  return 0;
}

int growth_command(Call& call) {
  const auto settings = call.configured<GrowthSettings>();
  const FishSamples samples = read_fish_samples(call.arguments.own.at("FISH"), settings, call.arguments.read);
  call.note_table(samples.source);
  call.analyse([&](const Context& context) { return growth(samples, settings, context); });
  return 0;
}

LifeTraits sampled_traits(Call& call, const TableSource& fish, const ReadOptions& read) {
  const auto settings = settings_from<GrowthSettings>(call.config);
  const FishSamples samples = read_fish_samples(fish, settings, read);
  call.note_sources({samples.source});
  const GrowthResult fitted = growth(samples, settings);
  for (const std::string& warning : fitted.warnings) call.warn(warning);
  if (fitted.species.size() == 1) return fitted.species.front();
  throw input_error("{} has fish of {}: {}. Choose one with --species.", source_name(fish),
                    counted(fitted.species.size(), "species"),
                    listing(labels_of(fitted.species, &LifeTraits::species)));
}

/// With --samples, those of `keys` that have no value are fitted to the fish, and stored like any setting.
LifeHistorySettings life_settings(Call& call, const Names& keys, const ReadOptions& read) {
  auto given = call.configured<LifeHistorySettings>();
  if (!call.arguments.has("--samples")) {
    const Names unused = changed_keys(settings_from<GrowthSettings>(call.config));
    if (!unused.empty()) call.warn(unused_warning(unused, "without --samples"));
    return given;
  }
  const TableSource& fish = call.arguments.own.at("--samples");
  const std::string path = source_name(fish);
  const Record filled = SettingList(with_traits(given, sampled_traits(call, fish, read))).values();
  Names taken;
  for (const std::string& key : keys) {
    if (call.config.has(key) || filled[key].is_none()) continue;
    assign(call.config, key, filled[key], path);
    taken.push_back(key);
  }
  call.note(
      fmt::format("from {}: {}", path, taken.empty() ? "nothing that was not given" : joined(taken, ", ")));
  return settings_from<LifeHistorySettings>(call.config);
}

int life_history_command(Call& call) {
  const LifeHistorySettings settings =
      life_settings(call, {"life.max_age", "life.growth", "life.max_length", "life.max_weight", "life.gsi"},
                    call.arguments.read);
  call.analyse([&](const Context& context) { return life_history(settings, context); });
  return 0;
}

int catch_curve_command(Call& call) {
  const LifeHistorySettings settings =
      life_settings(call, {"life.growth", "life.max_length"}, second_file_options(call));
  const Lengths lengths = read_lengths(call.arguments.own.at("LENGTHS"), settings, call.arguments.read);
  call.note_table(lengths.source);
  call.analyse([&](const Context& context) { return catch_curve(lengths, settings, context); });
  return 0;
}

int trend_command(Call& call) {
  const auto settings = call.configured<LifeHistorySettings>();
  const TrendSamples samples =
      read_trend_samples(call.arguments.own.at("SAMPLES"), settings, call.arguments.read);
  call.note_table(samples.source);
  call.analyse([&](const Context& context) { return trend(samples, settings, context); });
  return 0;
}

}  // namespace

std::vector<Command> data_poor_commands() {
  constexpr unsigned series = Takes::data | Takes::settings;
  constexpr unsigned table = Takes::table | Takes::settings;
  const OwnOption resilience{"--resilience", "very low, low, medium or high", "resilience"};
  const OwnOption species_group{"--species-group", "For mPRM, such as 'Shads'", species_group_column};
  // So that one line can serve every model in turn. Each warns that it has no effect.
  const OwnOption unused_resilience{resilience.name, "", resilience.key};
  const OwnOption unused_group{species_group.name, "", species_group.key};
  const OwnOption mprm_model{"--model", "A model.json from `train-mprm`; default: the one that ships"};
  const OwnOption samples{"--samples", "A table of fish, as for `growth`, for the traits that are not set"};
  const OwnOption species{"--species", "The one to take from the table of fish", "growth.species"};
  return {
      {.name = "data-poor orcs",
       .description = "Status from attributes, and a catch limit",
       .example = "shoal data-poor orcs examples/synthetic-attributes.csv examples/synthetic-catch.csv",
       .run = orcs_command,
       .takes = Takes::optional_data | Takes::settings,
       .keys = keys_of<OrcsSettings>,
       .restore = restored<OrcsResult>,
       .own = {{"ATTRIBUTES", "A table as `shoal data-poor template` prints it"},
               {"--model", "A model.json from `train`; default: the one that ships"},
               {"--percentile", "Of the catch scalars, 10 to 50", "orcs.percentile"},
               {"--weighted", "Weight the limit by the class probabilities", "orcs.weighted"}}},
      {.name = "data-poor template",
       .description = "Print a table of attributes to fill in",
       .example = "shoal data-poor template > attributes.csv",
       .takes = Takes::no_result},
      {.name = "data-poor train",
       .description = "Train and cross-validate the ORCS classifier",
       .example = "shoal data-poor train examples/synthetic-scored.csv --out results/model",
       .run = train_command,
       .takes = table | Takes::threads,
       .keys = keys_of<TrainingSettings>,
       .restore = restored<TrainingResult>,
       .own = {{"SCORED", "A table of attributes with a status column"},
               {"--folds", "A table of folds for the cross-validation"},
               {"--credit", "Who scored the stocks; stored in the model"},
               {"--tune", "First search a grid of settings for the best kappa", "orcs.tune"},
               {"--class-weights", "equal or balanced", "orcs.class_weights"}}},
      {.name = "data-poor scalars",
       .description = "Derive ORCS's catch statistics and scalars from assessed stocks",
       .example = "shoal data-poor scalars examples/synthetic-assessed.csv --out results/scalars",
       .run = scalars_command,
       .takes = series,
       .keys = keys_of<ScalarSettings>,
       .restore = restored<ScalarsResult>,
       .own = {{"--attributes", "A table of ORCS attributes, so that limits follow the predicted class"},
               {"--model", "A model.json from `train`; default: the one that ships"}}},
      {.name = "data-poor status",
       .description = "Both stock-status-plot rules",
       .example = "shoal data-poor status examples/synthetic-catch.csv",
       .run = status_command,
       .takes = Takes::data,
       .restore = restored<StatusPlotsResult>},
      {.name = "data-poor catch-msy",
       .description = "MSY and B/Bmsy from catch",
       .example = "shoal data-poor catch-msy examples/synthetic-catch.csv --resilience medium",
       .run = on_series<CatchMsySettings, catch_msy>,
       .takes = series | Takes::threads,
       .keys = keys_of<CatchMsySettings>,
       .restore = restored<CatchMsyResult>,
       .own = {resilience, {"--replicates", "Draws in each pass", "catch_msy.draws"}, unused_group}},
      {.name = "data-poor com-sir",
       .description = "B/Bmsy from catch, with effort that follows biomass",
       .example = "shoal data-poor com-sir examples/synthetic-catch.csv --resilience medium --replicates 5e5",
       .run = on_series<ComSirSettings, com_sir>,
       .takes = series | Takes::threads,
       .keys = keys_of<ComSirSettings>,
       .restore = restored<ComSirResult>,
       .own = {resilience, {"--replicates", "Draws from the priors", "com_sir.draws"}, unused_group}},
      {.name = "data-poor sscom",
       .description = "The same as a state-space model, with noise in both",
       .example = "shoal data-poor sscom examples/synthetic-catch.csv --stock '*grunt' --resilience medium",
       .run = on_series<SscomSettings, sscom>,
       .takes = series | Takes::threads,
       .keys = keys_of<SscomSettings>,
       .restore = restored<SscomResult>,
       .own = {resilience, {"--replicates", "Sweeps of each chain", "sscom.sweeps"}, unused_group}},
      {.name = "data-poor mprm",
       .description = "B/Bmsy from catch, by a regression on assessed stocks",
       .example =
           "shoal data-poor mprm examples/synthetic-catch.csv --species-group 'Miscellaneous coastal fishes'",
       .run = with_mprm_model<MprmSettings, mprm>,
       .takes = series | Takes::threads,
       .keys = keys_of<MprmSettings>,
       .restore = restored<MprmResult>,
       .own = {species_group, mprm_model, unused_resilience}},
      {.name = "data-poor train-mprm",
       .description = "Fit that regression to your own assessed stocks",
       .example = "shoal data-poor train-mprm examples/synthetic-assessed.csv --out results/mprm",
       .run = train_mprm_command,
       .takes = Takes::data | Takes::threads,
       .restore = restored<MprmTrainingResult>,
       .own = {{"--credit", "Whose assessments they are; stored in the model"}}},
      {.name = "data-poor ensemble",
       .description = "The geometric mean of catch-msy, com-sir, sscom and mprm",
       .example =
           "shoal data-poor ensemble examples/synthetic-catch.csv --stock '*grunt' --resilience medium",
       .run = with_mprm_model<EnsembleSettings, ensemble>,
       .takes = series | Takes::threads,
       .keys = keys_of<EnsembleSettings>,
       .restore = restored<EnsembleResult>,
       .own = {resilience, species_group, mprm_model}},
      {.name = "data-poor skill",
       .description = "Score catch-only methods against assessed status",
       .example = "shoal data-poor skill examples/synthetic-assessed.csv --method mprm --method ssp2013",
       .run = skill_command,
       .takes = series | Takes::threads,
       .keys = keys_of<SkillSettings>,
       .restore = restored<SkillResult>,
       .own = {{"--method", "One to score, or a column of estimates; default: all", "skill.methods"},
               resilience,
               species_group,
               mprm_model,
               {"--attributes", "A table of ORCS attributes, to score both ORCS methods too"},
               {"--orcs-model", "A model.json from `train`; default: the one that ships"}}},
      {.name = "data-poor growth",
       .description = "Growth curve and length-weight relation from samples",
       .example = "shoal data-poor growth examples/synthetic-fish.csv",
       .run = growth_command,
       .takes = table | Takes::fish,
       .keys = keys_of<GrowthSettings>,
       .restore = restored<GrowthResult>,
       .own = {{"FISH", "A row for each fish: its length, and its age or weight"}, species}},
      {.name = "data-poor life-history",
       .description = "Natural mortality, and the yield and effort that follow",
       .example = "shoal data-poor life-history --set life.max_age=17 --set life.biomass=1200t --set "
                  "life.catch_rate=15kg",
       .run = life_history_command,
       .takes = table | Takes::fish,
       .keys = keys_of<LifeHistorySettings>,
       .unstored_keys = keys_of<GrowthSettings>,
       .restore = restored<LifeHistoryResult>,
       .own = {samples, species}},
      {.name = "data-poor catch-curve",
       .description = "Total mortality from lengths",
       .example = "shoal data-poor catch-curve examples/synthetic-lengths.csv --set life.growth=0.3 --set "
                  "life.max_length=50cm",
       .run = catch_curve_command,
       .takes = table | Takes::lengths,
       .keys = keys_of<LifeHistorySettings>,
       .unstored_keys = keys_of<GrowthSettings>,
       .restore = restored<CatchCurveResult>,
       .own = {{"LENGTHS", "Single fish, frequencies, classes (lower, upper, count), or lengths by dates"},
               samples,
               species}},
      {.name = "data-poor trend",
       .description = "Test a trend in catch rate or size",
       .example = "shoal data-poor trend examples/synthetic-samples.csv --response catch_rate",
       .run = trend_command,
       .takes = table,
       .keys = keys_of<LifeHistorySettings>,
       .restore = restored<TrendResult>,
       .own = {{"SAMPLES", "A table of year, site and responses"},
               {"--response", "A column to test", "trend.responses"}}},
  };
}

}  // namespace shoal
