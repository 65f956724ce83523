// Checks every analysis against the promises of shoal/context.hpp.
#include <sys/wait.h>
#include <unistd.h>

#include <future>

#include "kernels/cpu/instruction_sets.hpp"
#include "shoal/analyses.hpp"
#include "tests/support/endless_jobs.hpp"
#include "tests/support/reading.hpp"

namespace shoal::test {
namespace {

/// What a test needs of a result, whatever its type.
struct Seen {
  std::string fields;
  Names warnings;

  template <class AnyResult>
  Seen(const AnyResult& result)  // NOLINT(google-explicit-constructor)
      : fields(all_fields(result)), warnings(result.warnings) {}
};

using Analysis = std::function<Seen(const Context&)>;

/// One stock is too short for any analysis, which gives each a warning.
Dataset with_a_short_stock() {
  Dataset data = example_series();
  data.stocks.push_back(read_text("stock,year,biomass,catch\ntoo short,1990,1,1\n").stocks.at(0));
  return data;
}

std::map<std::string, Analysis> every_analysis() {
  const Dataset data = with_a_short_stock();
  const Dataset catches = read_stocks({example("catch")});
  const LifeHistorySettings life{.max_age = 17,
                                 .growth = 0.3,
                                 .max_length = "50cm",
                                 .estimator_unit = EstimatorUnit::cm,
                                 .total_mortality = 0.4,
                                 .biomass = "1t",
                                 .responses = {"catch_rate"}};
  SweepPlan plan;
  plan.axes.set("years", Value::List{100, 150, 200});
  TrainingSettings training;
  training.iterations = 30;
  const WarmingSettings warm{
      .groups = {"region"}, .nulls = 4, .hindcast = {.years = {1980, 2019}, .draws = 500}};
  TrainingSettings tuning = training;
  tuning.tune = true;
  tuning.grid = {.bags = {0.9}, .iterations = 4, .step = 2};
  const auto scoring =
      settings_with<SkillSettings>({"catch_msy.draws=1e4", "com_sir.draws=1e4", "sscom.sweeps=100"});
  const Dataset assessed = read_example<ScalarSettings>("assessed");
  using C = const Context&;
  return {
      {"fit", [=](C c) { return fit(data, {}, c); }},
      {"run", [=](C c) { return run(data, settings_with<RunSettings>({"density.resample=true"}), c); }},
      {"per_stock",
       [=](C c) {
         return run(data, settings_with<RunSettings>({"per_stock=true", "replicates=200"}), c);
       }},
      {"calibrate",
       [=](C c) {
         return calibrate(data, settings_with<CalibrateSettings>({"studies=12", "replicates=99"}), c);
       }},
      {"calibrated groups",
       [=](C c) {
         return run(data,
                    settings_with<RunSettings>(
                        {"group=region", "density.min_stocks=3", "calibrate=true", "studies=6"}),
                    c);
       }},
      {"power",
       [=](C c) {
         return power(data, settings_with<PowerSettings>({"studies=2", "replicates=19"}), c);
       }},
      {"sweep", [=](C c) { return sweep(data, plan, settings_with<SweepSettings>({"replicates=50"}), c); }},
      {"preview",
       [=](C c) { return preview_sweep(data, plan, settings_with<SweepSettings>({"replicates=50"}), c); }},
      {"risk", [=](C c) { return risk(data, {}, c); }},
      {"validate",
       [=](C c) { return validate(data, {settings_with<ValidationCase>({"replicates=20"})}, c); }},
      {"bench",
       [=](C c) {
         return bench(data, {{}, 0}, c);
       }},
      {"history", [=](C c) { return history(data, {}, c); }},
      {"attribute", [=](C c) { return attribute(data, {.draws = 500, .catch_kept = 0.5}, c); }},
      {"classify", [=](C c) { return classify(data, {.definitions = {.generation_time = 3}}, c); }},
      {"regimes", [=](C c) { return regimes(data, {.replicates = 10}, c); }},
      {"warming", [=](C c) { return warming_with_hindcast(data, data, warm, c); }},
      {"inventory", [=](C c) { return inventory(data, {}, c); }},
      {"status_plots", [=](C c) { return status_plots(data, c); }},
      {"catch_msy", [=](C c) { return catch_msy(catches, {.draws = 30000}, c); }},
      {"com_sir", [=](C c) { return com_sir(catches, {.sampling = {.draws = 30000}}, c); }},
      {"sscom", [=](C c) { return sscom(catches, {.sampling = {.sweeps = 200}}, c); }},
      {"mprm", [=](C c) { return mprm(data, read_mprm_model(), {}, c); }},
      {"train_mprm", [=](C c) { return train_mprm(assessed, {}, c); }},
      {"ensemble", [=](C c) { return ensemble(catches, read_mprm_model(), scoring, c); }},
      {"skill", [=](C c) { return skill(assessed, {}, scoring, c); }},
      {"orcs_scalars", [=](C c) { return orcs_scalars(assessed, {}, {}, c); }},
      {"tuning", [=](C c) { return train_orcs(read_training_stocks(example("scored")), {}, tuning, c); }},
      {"growth", [=](C c) { return growth(read_fish_samples(example("fish")), {}, c); }},
      {"unpooled",
       [=](C c) { return warming(data, {.nulls = 2, .unpooled = true, .null_noise = NullNoise::arima}, c); }},
      {"orcs",
       [=](C c) {
         return orcs(read_scored_stocks(example("attributes")), catches, read_orcs_model(), {}, c);
       }},
      {"train_orcs",
       [=](C c) { return train_orcs(read_training_stocks(example("scored")), {}, training, c); }},
      {"life_history", [=](C c) { return life_history(life, c); }},
      {"catch_curve", [=](C c) { return catch_curve(read_lengths(example("lengths"), life), life, c); }},
      {"trend", [=](C c) { return trend(read_trend_samples(example("samples"), life), life, c); }}};
}

TEST(Context, EveryAnalysisReportsProgressAndWarningsOnTheCallersThreadAndPrintsNothing) {
  const std::thread::id caller = std::this_thread::get_id();
  int with_warnings = 0;
  for (const auto& [name, analysis] : every_analysis()) {
    SCOPED_TRACE(name);
    std::vector<double> shares{0};
    Names warnings;
    Context context = on_threads(3);
    context.progress = [&](double share) {
      EXPECT_EQ(std::this_thread::get_id(), caller);
      shares.push_back(share);
    };
    context.warn = [&](const Warning& warning) {
      EXPECT_EQ(std::this_thread::get_id(), caller);
      warnings.push_back(warning.message);
    };
    ::testing::internal::CaptureStdout();
    ::testing::internal::CaptureStderr();
    const Seen result = analysis(context);
    const std::string printed = ::testing::internal::GetCapturedStdout();
    EXPECT_EQ(printed + ::testing::internal::GetCapturedStderr(), "");
    EXPECT_TRUE(std::is_sorted(shares.begin(), shares.end())) << all_fields(shares);
    EXPECT_EQ(shares.back(), 1);
    EXPECT_EQ(warnings, result.warnings);
    with_warnings += warnings.empty() ? 0 : 1;
  }
  EXPECT_GE(with_warnings, 10);
}

TEST(Context, EveryAnalysisGivesTheSameOnAnyThreadsAndFromTwoCallersAtOnce) {
  for (const auto& [name, analysis] : every_analysis()) {
    const std::string alone = analysis(on_threads(1)).fields;
    std::future<Seen> other = std::async(std::launch::async, analysis, on_threads(2));
    EXPECT_EQ(analysis(on_threads(3)).fields, alone) << name;
    EXPECT_EQ(other.get().fields, alone) << name;
  }
}

TEST(Context, EveryAnalysisRefusesABadThreadCount) {
  for (const auto& entry : every_analysis())
    EXPECT_THAT(error_of([&] { entry.second(on_threads(-1)); }), HasSubstr("threads")) << entry.first;
}

TEST(Context, EveryAnalysisWorksInAChildOfAProcessThatUsedThreads) {
  for (const auto& [name, analysis] : every_analysis()) {
    const std::string in_parent = analysis(on_threads(3)).fields;
    const pid_t child = fork();
    if (child == 0) _exit(analysis(on_threads(3)).fields == in_parent ? 0 : 1);
    int status = -1;
    waitpid(child, &status, 0);
    EXPECT_EQ(status, 0) << name;
  }
}

TEST(Context, EveryAnalysisStopsWhenAsked) {
  for (const auto& entry : every_analysis()) {
    const std::stop_source source;
    source.request_stop();
    EXPECT_THROW(entry.second({.stop = source.get_token()}), Stopped) << entry.first;
  }
}

TEST(Context, AnExceptionFromProgressEndsTheWork) {
  Context context = on_threads(3);
  context.progress = [](double share) {
    if (share > 0) throw InputError("enough");
  };
  EXPECT_EQ(error_of([&] { run(forage_fish(), settings_with<RunSettings>({"replicates=4e9"}), context); }),
            "enough");
}

// Each of these would run for far longer than a test may, so it ends only if the stop is seen.
// bench/cases/stopping.cpp times them.
TEST(Context, WorkUnderWayStopsEvenInsideTheRetriesOfOneSeries) {
  for (const EndlessJob& job : endless_jobs()) {
    EXPECT_THROW(run_until_stopped(job, std::chrono::milliseconds(300)), Stopped) << job.name;
  }
}

TEST(Context, CallersAtOnceMayChooseDifferentInstructionSets) {
  const auto ran_on = [](const std::string& set) {
    return run(forage_fish(), {}, {.execution = {.backend = "cpu"}, .instruction_set = set})
        .ran_on.instruction_set;
  };
  const auto sets = kernels::cpu::instruction_sets();
  std::future<std::string> worst = std::async(std::launch::async, ran_on, sets.back().name);
  EXPECT_EQ(ran_on(""), sets.front().name);
  EXPECT_EQ(worst.get(), sets.back().name);
}

}  // namespace
}  // namespace shoal::test
