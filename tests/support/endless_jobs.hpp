// Work that would take hours, for the test and the benchmark of stopping.
#pragma once

#include <chrono>
#include <thread>

#include "shoal/analyses.hpp"

namespace shoal::test {

struct EndlessJob {
  std::string name;
  std::function<void(const Context&)> run;
};

inline std::vector<EndlessJob> endless_jobs() {
  const std::string examples = SHOAL_SOURCE_DIR "/examples/synthetic-";
  const Dataset series = read_stocks({examples + "series.csv"}, {.covariates = {"sst"}});
  const auto on_backend = [](Context context, const char* backend) {
    context.execution.backend = backend;
    return context;
  };
  RunSettings many;
  many.null.replicates = 4'000'000'000;
  // No attempt passes, so the first series never ends.
  RunSettings impassable;
  impassable.null.years = 2048;
  impassable.null.filter.beta = {20, 21};
  impassable.null.max_attempts = 100'000'000;
  RiskSettings harvest;
  harvest.null.replicates = many.null.replicates;
  CalibrateSettings studies;
  studies.studies = 100'000;
  studies.null.replicates = 1'000'000;
  PowerSettings worlds;
  worlds.null.replicates = 1'000'000;
  SweepPlan plan;
  plan.ranges.set("density.bandwidth", Value::List{0.5, 2.0});
  SweepSettings points;
  points.samples = 10'000;
  points.null.replicates = 1'000'000;
  TrainingSettings training;
  training.iterations = 100'000;
  training.folds = 50;
  training.repeats = 100;
  Dataset long_records = series;
  for (Stock& stock : long_records.stocks) {
    stock.covariates.clear();
    for (auto* values : {&stock.biomass, &stock.catches, &stock.exploitation, &stock.fishing_mortality})
      values->resize(2000, values->back());
  }
  using C = const Context&;
  return {{"run", [=](C c) { run(series, many, c); }},
          {"cpu_retries", [=](C c) { run(series, impassable, on_backend(c, "cpu")); }},
          {"reference_retries", [=](C c) { run(series, impassable, on_backend(c, "reference")); }},
          {"risk", [=](C c) { risk(series, harvest, c); }},
          {"calibrate", [=](C c) { calibrate(series, studies, c); }},
          {"power", [=](C c) { power(series, worlds, c); }},
          {"sweep", [=](C c) { sweep(series, plan, points, c); }},
          {"validate", [=](C c) { validate(series, {{impassable}}, c); }},
          {"bench",
           [=](C c) {
             bench(series, {{}, 1e5}, c);
           }},
          {"attribute", [=](C c) { attribute(long_records, {.draws = 1'000'000}, c); }},
          {"regimes", [=](C c) { regimes(series, {.replicates = 1'000'000}, c); }},
          {"warming", [=](C c) { warming(series, {.nulls = 100'000}, c); }},
          {"catch_msy", [=](C c) { catch_msy(series, {.draws = 100'000'000}, c); }},
          {"com_sir", [=](C c) { com_sir(series, {.sampling = {.draws = 40'000'000}}, c); }},
          {"sscom", [=](C c) { sscom(series, {.sampling = {.sweeps = 100'000'000}}, c); }},
          {"train_orcs",
           [=](C c) { train_orcs(read_training_stocks(examples + "scored.csv"), {}, training, c); }}};
}

/// Another thread asks for the stop after `delay`.
inline void run_until_stopped(const EndlessJob& job, std::chrono::milliseconds delay) {
  const std::stop_source source;
  const std::jthread stopper([&] {
    std::this_thread::sleep_for(delay);
    source.request_stop();
  });
  job.run({.stop = source.get_token()});
}

}  // namespace shoal::test
