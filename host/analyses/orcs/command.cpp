#include "host/analyses/orcs/command.hpp"
#include "host/core/embedded.hpp"
#include "shoal/orcs_scalars.hpp"

namespace shoal {
namespace {

int orcs_command(Call& call) {
  const auto settings = call.configured<OrcsSettings>();
  const ScoredStocks scored = read_scored_stocks(call.arguments.own.at("ATTRIBUTES"), call.arguments.read);
  call.note_table(scored.source);
  const Dataset catches = call.arguments.data.empty() ? Dataset() : call.read_series();
  call.analyse(orcs, scored, catches, call.read_model("--model", read_orcs_model), settings);
  return 0;
}

int template_command(Call& call) {
  call.show_text(embedded_file("orcs/template.csv"));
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
  call.analyse(train_orcs, scored, folds, settings);
  return 0;
}

int scalars_command(Call& call) {
  const auto settings = call.configured<ScalarSettings>();
  const Dataset data = call.read_series();
  call.analyse(orcs_scalars, data, optional_attributes(call, "--model"), settings);
  return 0;
}

}  // namespace

OrcsInput optional_attributes(Call& call, const char* model_option) {
  if (!call.arguments.has("--attributes")) {
    if (call.arguments.has(model_option))
      call.warn(fmt::format("{} has no effect without {}", option(model_option), option("--attributes")));
    return {};
  }
  ScoredStocks scored = read_scored_stocks(call.arguments.own.at("--attributes"), call.second_file_options());
  call.note_table(scored.source);
  return {std::move(scored), call.read_model(model_option, read_orcs_model)};
}

std::vector<Command> orcs_commands() {
  const char* section = "data-poor orcs and train";
  return {
      command<OrcsSettings, OrcsResult>({
          .name = "data-poor orcs",
          .summary = "Status from attributes, and a catch limit",
          .example = "shoal data-poor orcs examples/synthetic-attributes.csv examples/synthetic-catch.csv",
          .takes = Takes::optional_series | Takes::settings,
          .options =
              {table_option("ATTRIBUTES",
                            fmt::format("A table as {} gives it", command_line("data-poor template"))),
               {.name = "DATA", .help = "The stocks' catch", .form = Form::tables, .is_optional = true},
               orcs_model_option("--model"),
               {"--percentile", "Percentile of the catch scalars, 10 to 50", "orcs.percentile"},
               {"--weighted", "Weight the limit by the class probabilities", "orcs.weighted"}},
          .section = section,
          .tables = {"stocks", "catch_statistics"},
          .figures = {"classes", "catch-and-limit"},
          .run = orcs_command,
      }),
      {
          .name = "data-poor template",
          .summary = "Print a table of attributes to fill in",
          .example = "shoal data-poor template > attributes.csv",
          .takes = Takes::no_result,
          .run = template_command,
      },
      command<TrainingSettings, TrainingResult>({
          .name = "data-poor train",
          .summary = "Train and cross-validate the ORCS classifier",
          .example = "shoal data-poor train examples/synthetic-scored.csv --out results/model",
          .takes = Takes::table | Takes::settings | Takes::threads,
          .options = {table_option("SCORED", "A table of attributes with a status column"),
                      table_option("--folds", "A table of folds for the cross-validation"),
                      {.name = "--credit",
                       .help = "Who scored the stocks; stored in the model",
                       .may_be_empty = true},
                      {"--tune", "First search a grid of settings for the best kappa", "orcs.tune"},
                      {"--class-weights", "equal or balanced", "orcs.class_weights"}},
          .section = section,
          .tables = {"influence", "cross_validation", "stocks", "marginal_effects", "tuning"},
          .figures = {"influence", "marginal-effects", "tuning"},
          .other_files = [](const Record& /*settings*/) { return Names{"model.json"}; },
          .run = train_command,
      }),
      command<ScalarSettings, ScalarsResult>({
          .name = "data-poor scalars",
          .summary = "Derive ORCS's catch statistics and scalars from assessed stocks",
          .example = "shoal data-poor scalars examples/synthetic-assessed.csv --out results/scalars",
          .takes = Takes::series | Takes::settings,
          .options = {table_option("--attributes",
                                   "A table of ORCS attributes, so that limits follow the predicted class"),
                      orcs_model_option("--model")},
          .tables = {"classes", "overfishing", "ranking", "stocks", "left_out"},
          .figures = {"overfishing", "limits"},
          .other_files = [](const Record& /*settings*/) { return Names{"scalars.toml"}; },
          .run = scalars_command,
      })};
}

}  // namespace shoal
