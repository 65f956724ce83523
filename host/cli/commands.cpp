// The commands: what each takes, and the few lines that join its input, its analysis and its output.
#include "host/classify/classify.hpp"
#include "host/cli/simulations.hpp"
#include "host/config/config.hpp"
#include "host/data_poor/catch_msy.hpp"
#include "host/data_poor/catch_series.hpp"
#include "host/data_poor/life_history.hpp"
#include "host/data_poor/orcs.hpp"
#include "host/engine/backend.hpp"
#include "host/history/history.hpp"
#include "host/inventory/inventory.hpp"
#include "host/io/files.hpp"
#include "host/regimes/regimes.hpp"
#include "host/report/report.hpp"
#include "host/validate/validate.hpp"
#include "host/warming/warming.hpp"

namespace shoal {
namespace {

using Names = std::vector<std::string>;

/// The series of DATA, with these further columns.
Dataset read_data(Session& session, Names attributes = {}, Names covariates = {}) {
  ReadOptions read = session.options.read;
  read.attributes = std::move(attributes);
  read.covariates = std::move(covariates);
  return session.read_series(session.options.data, read);
}

int fit(Session& session) {
  session.configure();
  const TestInput input = read_input(session);
  return session.analyse([&] { return fit_result(make_study(input, session.config)); });
}

int stocks(Session& session) {
  session.configure();
  const Dataset data = read_data(session, {}, {session.config.text("covariate")});
  return session.analyse([&] { return stock_inventory(data, session.config); });
}

int validate(Session& session) {
  session.configure();
  const TestInput input = read_input(session);
  const Options& options = session.options;
  std::vector<Config> configs{session.config};
  for (const char* preset : {"preset=script", "preset=production"}) {
    if (input.embedded && options.preset.empty() && options.configs.empty() && options.assignments.empty())
      configs.emplace_back(session.config).set(preset);
  }
  return session.analyse([&] { return validate_backends(input, configs, options.execution); },
                         Backend(options.execution).describe());
}

int bench(Session& session) {
  session.configure();
  const TestInput input = read_input(session);
  return session.analyse([&] {
    return bench_backends(input, session.config, session.options.execution, session.options.bench_seconds);
  });
}

int history(Session& session) {
  session.configure();
  const Dataset data =
      read_data(session, {session.config.text("history.region"), session.config.text("history.subregion")});
  return session.analyse([&] { return collapse_history(data.stocks, session.config); });
}

int classify(Session& session) {
  session.configure();
  const Dataset data = read_data(session, {}, reference_point_columns());
  return session.analyse([&] { return classify_stocks(data.stocks, session.config); });
}

int regimes(Session& session) {
  session.configure();
  const Dataset data = read_data(session);
  return session.analyse(
      [&] { return productivity_regimes(data.stocks, session.config, session.workers()); });
}

int warming(Session& session) {
  session.configure();
  const Config& config = session.config;
  Names attributes = config.texts("groups");
  for (const std::string& column : config.texts("warming.against")) attributes.push_back(column);
  const Dataset data = read_data(session, attributes, {config.text("covariate")});
  Dataset climate;
  if (const std::string path = session.options.text("--hindcast"); !path.empty()) {
    ReadOptions read;
    read.covariates = {config.text("covariate")};
    read.missing = session.options.read.missing;
    climate = session.read_series({path}, read);
  }
  return session.analyse(
      [&] { return warming_effects(data.stocks, climate.stocks, config, session.workers()); });
}

int orcs(Session& session) {
  session.configure();
  const auto scored = session.read_table(session.options.text("ATTRIBUTES"), [&](Document& document) {
    return read_scored_stocks(document, session.options.read, false);
  });
  const Dataset catches = session.options.data.empty() ? Dataset() : read_data(session);
  const std::string path = session.options.text("--model");
  const std::string stored = path.empty() ? std::string(embedded_file("orcs/model.json")) : read_bytes(path);
  session.input_hashes += hash_of(stored);
  return session.analyse(
      [&] { return apply_orcs(scored, catches.stocks, OrcsModel(stored, path), session.config); });
}

int train(Session& session) {
  session.configure();
  const Options& options = session.options;
  const auto scored = session.read_table(options.text("SCORED"), [&](Document& document) {
    return read_scored_stocks(document, options.read, true);
  });
  std::vector<std::vector<int>> folds;
  if (!options.text("--folds").empty()) {
    folds = session.read_table(options.text("--folds"), [&](Document& document) {
      return read_folds(document, options.read, scored.size());
    });
  }
  return session.analyse(
      [&] { return train_orcs(scored, folds, options.text("--credit"), session.config, session.workers()); });
}

int status(Session& session) {
  const Dataset data = read_data(session);
  return session.analyse([&] { return stock_status_plots(data.stocks); });
}

int catch_msy_command(Session& session) {
  session.configure();
  const Dataset data = read_data(session, {"resilience"});
  return session.analyse([&] { return catch_msy(data.stocks, session.config, session.workers()); });
}

int life_history(Session& session) {
  session.configure();
  return session.analyse([&] { return life_history_yield(session.config); });
}

int catch_curve_command(Session& session) {
  session.configure();
  const auto classes = session.read_table(session.options.text("LENGTHS"), [&](Document& document) {
    return read_length_classes(document, session.options.read, session.config);
  });
  return session.analyse([&] { return catch_curve(classes, session.config); });
}

int trend(Session& session) {
  session.configure();
  const auto samples = session.read_table(session.options.text("SAMPLES"), [&](Document& document) {
    return read_trend_samples(document, session.options.read, session.config);
  });
  return session.analyse([&] { return trend_tests(samples); });
}

int report(Session& session) {
  const std::filesystem::path folder = session.options.text("DIR");
  const Json summary = read_stored(folder / "summary.json");
  if (summary.contains("shard"))
    throw input_error("{} holds one shard, which has no report. Join the shards with `shoal merge --out`.",
                      folder.string());
  const Json figure_data = read_stored(folder / "figures.json");
  std::vector<OutputFile> files;
  try {
    files = report_files(summary, figure_data);
  } catch (const std::exception& error) {
    throw input_error("{}: the stored result is not whole ({}). Run its command again.", folder.string(),
                      error.what());
  }
  for (const OutputFile& file : files) write_atomically(folder / file.name, file.write);
  print_text((folder / "report.html").string() + "\n");
  return 0;
}

int list_settings(Session& /*session*/) {
  print_text(fmt::format("{}\n# ---- The default preset ----\n{}", embedded_file("defaults.toml"),
                         embedded_file("paper.toml").substr(embedded_file("paper.toml").find("model"))));
  return 0;
}

int print_template(Session& /*session*/) {
  print_text(embedded_file("orcs/template.csv"));
  return 0;
}

}  // namespace

const std::vector<Command>& commands() {
  constexpr unsigned simulation = Takes::optional_data | Takes::settings | Takes::backend;
  constexpr unsigned job = simulation | Takes::long_work;
  constexpr unsigned series = Takes::data | Takes::settings;
  constexpr unsigned table = Takes::table | Takes::settings;
  const OwnOption replicates{"--replicates", "Simulated sets of stocks; 1e6 is allowed", "replicates"};
  static const std::vector<Command> all{
      {"run",
       "The randomization test",
       "shoal run examples/synthetic-series.csv --replicates 1e4 --out results/test",
       simulate,
       job,
       Scope::test | Scope::run,
       {replicates,
        {"--per-stock", "Test each stock against its own fit", "per_stock"},
        {"--write-replicates", "Write each replicate's statistics", "keep.replicates"},
        {"--write-series", "Write this many simulated series", "keep.series"}}},
      {"fit", "Each stock's variability, as a table that `run` takes",
       "shoal fit examples/synthetic-series.csv > fits.csv", fit, series, Scope::fit},
      {"stocks",
       "What was read from a file, and what each stock qualifies for",
       "shoal stocks examples/synthetic-series.csv",
       stocks,
       series,
       Scope::fit | Scope::classify | Scope::regimes | Scope::warming,
       {{"--covariate", "The column that `warming` would use", "covariate"}}},
      {"sweep",
       "The test over a grid or a sample of settings",
       "shoal sweep choices --dry-run",
       simulate,
       job | Takes::dry_run,
       Scope::test | Scope::sweep,
       {{"PLAN", "A TOML plan, or one that ships with shoal: choices, collapse-map, hypercube"}, replicates}},
      {"calibrate",
       "The test's false-positive rate, and a calibrated P",
       "shoal calibrate --studies 100 --replicates 199",
       simulate,
       job,
       Scope::test | Scope::calibrate,
       {replicates, {"--studies", "Unfished studies to test", "studies"}},
       {"replicates=999"}},
      {"merge", "Join the shards of a job", "shoal merge results/shard-* --out results/whole", merge_shards,
       Takes::folders},
      {"report",
       "Draw a stored result's report again",
       "shoal report results/test",
       report,
       Takes::no_result,
       0,
       {{"DIR", "A folder that --out wrote"}}},
      {"history",
       "Past collapses, and history replayed under a closure rule",
       "shoal history examples/synthetic-series.csv --group region",
       history,
       series,
       Scope::history,
       {{"--group", "Count collapses by this column", "history.region"}}},
      {"risk",
       "Harvest rules run forward: catch against the risk of collapse",
       "shoal risk --ceiling 0.2",
       simulate,
       job,
       Scope::seed | Scope::fit | Scope::null | Scope::risk,
       {{"--replicates", "Simulated series", "replicates"},
        {"--ceiling", "Highest acceptable risk", "risk.ceiling"}},
       {"preset=production", "model=production", "replicates=20000"}},
      {"classify",
       "Collapse under every definition",
       "shoal classify examples/synthetic-series.csv --generation-time 4",
       classify,
       series,
       Scope::classify,
       {{"--generation-time", "In years, for stocks with no such column", "generation_time"}}},
      {"regimes",
       "Whether production follows biomass or shifts between regimes",
       "shoal regimes examples/synthetic-series.csv --replicates 20",
       regimes,
       series | Takes::threads,
       Scope::seed | Scope::regimes,
       {{"--replicates", "Of the simulation test, for each stock", "regimes.replicates"}}},
      {"warming",
       "The effect of temperature on productivity",
       "shoal warming examples/synthetic-series.csv --group region --nulls 20",
       warming,
       series | Takes::threads,
       Scope::seed | Scope::warming,
       {{"--covariate", "The column of temperatures", "covariate"},
        {"--group", "Nest by this column; more are compared by AIC", "groups"},
        {"--against", "Plot the effects against this column", "warming.against"},
        {"--nulls", "Draws of each null model", "warming.nulls"},
        {"--hindcast", "A file of each stock's temperatures over hindcast.years"}}},
      {"validate",
       "Check each back end against the reference",
       "shoal validate --preset paper",
       validate,
       simulation,
       Scope::test,
       {{"--replicates", "Replicates to compare", "replicates"}}},
      {"bench", "The speed of each back end", "shoal bench --seconds 0.2", bench, simulation | Takes::timing,
       Scope::test},
      {"settings", "List every setting with its default", "shoal settings > my-settings.toml", list_settings,
       Takes::no_result},
      {"data-poor orcs",
       "Status from attributes, and a catch limit",
       "shoal data-poor orcs examples/synthetic-attributes.csv examples/synthetic-catch.csv",
       orcs,
       Takes::optional_data | Takes::settings,
       Scope::orcs,
       {{"ATTRIBUTES", "A table as `shoal data-poor template` prints it"},
        {"--model", "A model.json from `train`; default: the one that ships"},
        {"--percentile", "Of the catch scalars, 10 to 50", "orcs.percentile"},
        {"--weighted", "Weight the limit by the class probabilities", "orcs.weighted"}}},
      {"data-poor template", "Print a table of attributes to fill in",
       "shoal data-poor template > attributes.csv", print_template, Takes::no_result},
      {"data-poor train",
       "Train and cross-validate the ORCS classifier",
       "shoal data-poor train examples/synthetic-scored.csv --out results/model",
       train,
       table | Takes::threads,
       Scope::seed | Scope::orcs,
       {{"SCORED", "A table of attributes with a status column"},
        {"--folds", "A table of folds for the cross-validation"},
        {"--credit", "Who scored the stocks; stored in the model"}}},
      {"data-poor status", "Both stock-status-plot rules",
       "shoal data-poor status examples/synthetic-catch.csv", status, Takes::data},
      {"data-poor catch-msy",
       "MSY and B/Bmsy from catch",
       "shoal data-poor catch-msy examples/synthetic-catch.csv --resilience medium",
       catch_msy_command,
       series | Takes::threads,
       Scope::seed | Scope::catch_msy,
       {{"--resilience", "very low, low, medium or high", "resilience"},
        {"--replicates", "Draws in each pass", "catch_msy.draws"}}},
      {"data-poor life-history", "Natural mortality, and the yield and effort that follow",
       "shoal data-poor life-history --set life.max_age=17 --set life.biomass=1200t --set "
       "life.catch_rate=15kg",
       life_history, Takes::settings, Scope::life_history},
      {"data-poor catch-curve",
       "Total mortality from lengths",
       "shoal data-poor catch-curve examples/synthetic-lengths.csv --set life.growth=0.3 --set "
       "life.max_length=50cm",
       catch_curve_command,
       table,
       Scope::life_history,
       {{"LENGTHS", "A table of lengths, or of classes: lower, upper, count"}}},
      {"data-poor trend",
       "Test a trend in catch rate or size",
       "shoal data-poor trend examples/synthetic-samples.csv --response catch_rate",
       trend,
       table,
       Scope::life_history,
       {{"SAMPLES", "A table of year, site and responses"},
        {"--response", "A column to test", "trend.responses"}}},
  };
  return all;
}

}  // namespace shoal
