#include "shoal/sweep.hpp"

#include <set>

#include "host/analyses/sweep/sweep.hpp"
#include "tests/support/json.hpp"

namespace shoal::test {
namespace {

SweepResult sweep_of(const std::string& plan_text, const TestData& data = forage_fish()) {
  const Scratch scratch;
  Config config;
  const SweepPlan plan = read_plan(scratch.write("plan.toml", plan_text), config);
  return sweep(data, plan, settings_from<SweepSettings>(config));
}

void expect_points_equal_single_runs(const SweepResult& swept, const Names& common, const TestData& data) {
  for (const SweepPoint& point : swept.points) {
    Names assignments = common;
    for (const auto& [key, value] : point.settings) assignments.push_back(key + "=" + written(value));
    EXPECT_EQ(all_fields(point.statistics),
              all_fields(run(data, settings_with<RunSettings>(assignments)).statistics))
        << joined(assignments, " ");
  }
}

TEST(Sweep, APointEqualsTheSingleRunAndScoringsShareASimulation) {
  const SweepResult swept = sweep_of(
      "replicates = 50\ngeneration_time = 3\n[axes]\npreset = ['paper', 'production']\n"
      "'fit.min_years' = [33, 50]\nthreshold = [0.15, 0.25]\ndefinition = ['minimum', 'process70']\n",
      example_series());
  EXPECT_EQ(swept.points.size(), 16);
  EXPECT_EQ(swept.simulations, 4);
  EXPECT_EQ(swept.failed_points, 0);
  expect_points_equal_single_runs(swept, {"replicates=50", "generation_time=3"}, example_series());
  const Scratch scratch;
  EXPECT_EQ(csv_rows(scratch.write("a.csv", file_of(output_of(swept), "points.csv"))).size(), 16 * 9);
  EXPECT_EQ(all_fields(sweep_of(file_of(output_of(swept), "settings.toml"), example_series())),
            all_fields(swept));
}

constexpr const char* plan_of_filters =
    "replicates = 70\nmax_attempts = 300\n[axes]\n'filter.cv' = [[0.1, 1], [0.1, 1.25], [40, 50], [0.2, 3]]\n"
    "seed = [1, 2]\nthreshold = [0.15, 0.25]\n'filter.beta' = [[0.5, 3.5], [1, 4]]\n'filter.noise' = [inf, "
    "0.4]\n";

TEST(Sweep, PointsThatShareAttemptsEqualTheirSingleRunsBesideOnesThatCannotPass) {
  SweepResult swept = sweep_of(plan_of_filters);
  EXPECT_EQ(swept.failed_points, swept.points.size() / 4);
  for (const SweepPoint& point : swept.points) {
    const bool can_pass = point.settings["filter.cv"].list().front().number() < 1;
    EXPECT_EQ(point.reason.empty(), can_pass) << written(point.settings);
  }
  std::erase_if(swept.points, [](const SweepPoint& point) { return !point.reason.empty(); });
  expect_points_equal_single_runs(swept, {"replicates=70", "max_attempts=300"}, forage_fish());
}

TEST(Sweep, OnlyPointsThatDifferInTheirFiltersAloneShareAFilterGroup) {
  const Scratch scratch;
  const auto filter_groups_of = [&](const std::string& text) {
    Config config;
    const SweepPlan plan = read_plan(scratch.write("plan.toml", text), config);
    const TestData data = forage_fish();
    return column_of(make_sweep_job(data, plan, settings_from<SweepSettings>(config), Team())->sizes(),
                     &TaskSize::filter_group);
  };
  const std::string filters = "'filter.cv' = [[0.1, 1], [0.1, 2]]\n";
  EXPECT_THAT(filter_groups_of("[axes]\nseed = [1, 2]\n" + filters),
              ::testing::UnorderedElementsAre(1, 1, 2, 2));
  EXPECT_THAT(filter_groups_of("[axes]\nthreshold = [0.1, 0.2]\n" + filters), ElementsAre(1, 1));
  EXPECT_THAT(filter_groups_of("[axes]\n'filter.on' = ['series', 'window']\n"), ElementsAre(1, 2));
  // A study's stocks depend on the filters, so studies share nothing.
  EXPECT_THAT(filter_groups_of("calibrate = true\nstudies = 1\n[axes]\n" + filters), ElementsAre(1, 1, 0, 0));
}

TEST(Sweep, ACalibratedPointEqualsTheCalibratedRunAndDecidesTheConclusion) {
  const Names common{"replicates=50", "calibrate=true", "studies=12", "study_replicates=19"};
  const SweepResult swept = sweep_of(joined(common, "\n") +
                                     "\n[axes]\nnoise = ['spectral', 'regime']\nredraw = ['all', 'colour']\n"
                                     "'filter.on' = ['series', 'window']\nthreshold = [0.15, 0.25]\n");
  EXPECT_EQ(swept.simulations, 8);
  expect_points_equal_single_runs(swept, common, forage_fish());
  EXPECT_LE(swept.points[0].statistics[0].p, 0.05);
  EXPECT_THAT(conclusion_of(output_of(swept)),
              AllOf(HasSubstr("at 0 of 16 points (calibrated P"), HasSubstr("Too few studies")));
  EXPECT_THAT(file_of(output_of(swept), "points.csv"),
              AllOf(HasSubstr(",calibrated_p,"), HasSubstr(",simulated_sigma")));
}

TEST(Sweep, SettingsOfOneNoiseFailOnlyThePointsThatCannotTakeThem) {
  const SweepResult swept = sweep_of(
      "replicates = 9\nregime_years = 5\ncalibrate = true\nstudies = 3\n"
      "[axes]\nnoise = ['spectral', 'regime']\n"
      "synthesis = ['independent', 'mirrored']\n'filter.cv' = [[0.1, 1.25], [40, 50]]\n");
  EXPECT_THAT(column_of(swept.points, [](const SweepPoint& point) { return point.reason.empty(); }),
              ElementsAre(1, 0, 1, 0, 1, 0, 0, 0));
  EXPECT_THAT(swept.points[6].reason, HasSubstr("synthesis = \"mirrored\" does not go with noise"));
  EXPECT_THAT(swept.warnings, ElementsAre(HasSubstr("5 points could not run")));
  const auto single = settings_with<RunSettings>({"replicates=9", "noise=regime", "regime_years=5"});
  EXPECT_EQ(swept.points[4].statistics[0].null_mean, run(forage_fish(), single).statistics[0].null_mean);
}

TEST(Sweep, EveryPointOfThePlanOfNullsRuns) {
  Config config = config_with({"replicates=20"});
  const SweepPlan plan = read_plan("nulls", config);
  const SweepResult swept = sweep(forage_fish(), plan, settings_from<SweepSettings>(config));
  EXPECT_EQ(swept.points.size(), 48);
  EXPECT_EQ(swept.failed_points, 0);
}

TEST(Sweep, APointThatCannotRunIsRecordedAndTheRestGoOn) {
  const std::vector<SweepPoint> points =
      sweep_of("replicates = 20\n[axes]\nyears = [10, 64, 200]\n'filter.cv' = [[0.1, 1.25], [40, 50]]\n")
          .points;
  EXPECT_THAT(points.at(0).reason, HasSubstr("at least 32"));
  EXPECT_THAT(points.at(2).reason, HasSubstr("longer than the 64"));
  EXPECT_EQ(points.at(4).statistics.size(), statistic::count);
  EXPECT_THAT(points.at(5).reason, HasSubstr("filter.cv"));
}

TEST(Sweep, AHypercubeHasOnePointInEachStratum) {
  const SweepResult swept = sweep_of(
      "replicates = 50\nsamples = 10\n[ranges]\n'peak.level' = [0.1, 0.3]\n"
      "'density.bandwidth' = [0, 5]\nyears = [195, 204]\n");
  std::set<int> strata;
  std::set<std::int64_t> years;
  for (const SweepPoint& point : swept.points) {
    strata.insert(static_cast<int>(2 * point.settings["density.bandwidth"].number()));
    years.insert(point.settings["years"].whole());
  }
  EXPECT_EQ(strata.size(), 10);
  EXPECT_EQ(years.size(), 10);
  expect_points_equal_single_runs(swept, {"replicates=50"}, forage_fish());
}

TEST(Sweep, APlanMadeInMemoryFindsTheAxisThatMatters) {
  SweepPlan plan;
  plan.axes.set("recovery_level", Value::List{0.9, 1.0});
  plan.axes.set("model", Value::List{"growth", "production"});
  const SweepResult swept = sweep(example_series(), plan, settings_with<SweepSettings>({"replicates=100"}));
  EXPECT_EQ(swept.influence.at(0).axis, "model");
  EXPECT_EQ(swept.influence.at(1).median_minimum.z_range, 0);
  plan.axes.set("treshold", Value::List{0.1});
  EXPECT_THAT(error_of([&] { sweep(example_series(), plan); }), HasSubstr("threshold"));
}

TEST(Sweep, APreviewListsThePoints) {
  Config config;
  const SweepPlan plan = read_plan("choices", config);
  config.set("replicates=20");
  const SweepPreview preview = preview_sweep(forage_fish(), plan, settings_from<SweepSettings>(config));
  EXPECT_EQ(preview.points.size(), 432);
  EXPECT_GT(preview.estimated_seconds, 0);
}

TEST(Sweep, BadPlansAreRefused) {
  const auto plan_error = [](const std::string& plan) { return error_of([&] { sweep_of(plan); }); };
  EXPECT_THAT(plan_error("[axes]\ntreshold = [0.1]\n"), AllOf(HasSubstr("line 2"), HasSubstr("threshold")));
  EXPECT_THAT(plan_error("[axes]\n'filter.cv' = [0.1, 1]\n"), HasSubstr("[[0.1, 1]]"));
  EXPECT_THAT(plan_error("years = 100\n"), HasSubstr("varies nothing"));
  EXPECT_THAT(plan_error("samples = 1e5\n[ranges]\nthreshold = [0.1, 0.2]\n[axes]\nseed = [1, 2]\n"),
              HasSubstr("limit of 100,000"));
}

}  // namespace
}  // namespace shoal::test
