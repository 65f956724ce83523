#include "host/core/inference.hpp"
#include "tests/support/support.hpp"

namespace shoal::test {
namespace {

void expect_points_equal_single_runs(const Json& sweep, const std::string& common) {
  for (const Json& point : sweep["points"]) {
    if (point.contains("reason")) continue;
    std::string settings;
    for (const auto& entry : point["settings"].items())
      settings += fmt::format(" --set '{}={}'", entry.key(), entry.value().dump());
    EXPECT_EQ(point["statistics"], shoal_json(fmt::format("run {}{}", common, settings))["statistics"])
        << settings;
  }
}

TEST(Sweep, APointEqualsTheSingleRunAndScoringsShareASimulation) {
  const Scratch scratch;
  const std::string plan =
      scratch.write("plan.toml",
                    "[axes]\npreset = ['paper', 'production']\n'fit.min_years' = [33, 50]\n"
                    "threshold = [0.15, 0.25]\ndefinition = ['minimum', 'process70']\n");
  const std::string common = example("series") + " --replicates 50 --set generation_time=3";
  const Json sweep = shoal_json(fmt::format("sweep {} {} --out {}", plan, common, scratch / "out"));
  EXPECT_EQ(sweep["points"].size(), 16);
  EXPECT_EQ(sweep["simulations"], 4);
  EXPECT_EQ(sweep["failed_points"], 0);
  expect_points_equal_single_runs(sweep, common);
  EXPECT_EQ(csv_rows(scratch / "out/points.csv").size(), 16 * 9);
  EXPECT_EQ(shoal_json(fmt::format("sweep {} {}", scratch / "out/settings.toml", example("series"))), sweep);
}

TEST(Sweep, APointThatCannotRunIsRecordedAndTheRestGoOn) {
  const Scratch scratch;
  const std::string plan = scratch.write(
      "plan.toml", "replicates = 20\n[axes]\nyears = [10, 64, 200]\n'filter.cv' = [[0.1, 1.25], [40, 50]]\n");
  const Json points = shoal_json("sweep " + plan)["points"];
  EXPECT_THAT(text(points[0]["reason"]), HasSubstr("at least 32"));
  EXPECT_THAT(text(points[2]["reason"]), HasSubstr("longer than the 64"));
  EXPECT_TRUE(points[4]["statistics"].is_object());
  EXPECT_THAT(text(points[5]["reason"]), HasSubstr("filter.cv"));
}

TEST(Sweep, AHypercubeHasOnePointInEachStratumAndFindsTheAxisThatMatters) {
  const Scratch scratch;
  const std::string plan = scratch.write("plan.toml",
                                         "samples = 10\n[ranges]\n'peak.level' = [0.1, "
                                         "0.3]\n'density.bandwidth' = [0, 5]\nyears = [195, 204]\n");
  const Json sweep = shoal_json("sweep --replicates 50 " + plan);
  std::set<int> strata;
  std::set<int> years;
  for (const Json& point : sweep["points"]) {
    strata.insert(static_cast<int>(2 * number(point["settings"]["density.bandwidth"])));
    years.insert(point["settings"]["years"].get<int>());
  }
  EXPECT_EQ(strata.size(), 10);
  EXPECT_EQ(years.size(), 10);
  expect_points_equal_single_runs(sweep, "--replicates 50");
  const Json grid = shoal_json(
      "sweep --replicates 100 " +
      scratch.write("grid.toml", "[axes]\nrecovery_level = [0.9, 1]\nmodel = ['growth', 'production']\n"));
  EXPECT_EQ(grid["influence"][0]["axis"], "model");
  EXPECT_EQ(grid["influence"][1]["median_minimum_z_range"], 0);
}

TEST(Sweep, ADryRunListsThePointsAndBadPlansAreRefused) {
  const Json preview = Json::parse(shell("shoal sweep choices --dry-run --json --replicates 20").out);
  EXPECT_EQ(preview["points"].size(), 432);
  EXPECT_GT(preview["run"]["estimated_seconds"], 0);
  const Scratch scratch;
  const auto plan_error = [&](const std::string& content) {
    return refusal("sweep " + scratch.write("plan.toml", content));
  };
  EXPECT_THAT(plan_error("[axes]\ntreshold = [0.1]\n"), AllOf(HasSubstr("line 2"), HasSubstr("threshold")));
  EXPECT_THAT(plan_error("[axes]\n'filter.cv' = [0.1, 1]\n"), HasSubstr("[[0.1, 1]]"));
  EXPECT_THAT(plan_error("years = 100\n"), HasSubstr("varies nothing"));
  EXPECT_THAT(plan_error("samples = 1e5\n[ranges]\nthreshold = [0.1, 0.2]\n[axes]\nseed = [1, 2]\n"),
              HasSubstr("limit of 100,000"));
}

TEST(Calibrate, IsExactWhenTheNullIsKnownAndNotFitted) {
  const Json result =
      shoal_json(fmt::format("calibrate {} --studies 400 --replicates 99 --set fixed.beta=0.5 --set "
                             "fixed.sigma=0.1 --set fixed.length=30 "
                             "--set years=64",
                             example("series")));
  const Json& minimum = result["statistics"]["median_minimum"];
  EXPECT_NEAR(number(minimum["false_positive_rate"]), 0.05, 3 * share_error(0.05, 400));
  EXPECT_LT(minimum["false_positive_low"], minimum["false_positive_rate"]);
}

TEST(Calibrate, AgreesWithTheMethodPageOnTheForageStocks) {
  SHOAL_NEEDS_SHARED();
  const Json statistics = shoal_json("calibrate --studies 500 --replicates 199 " + forage())["statistics"];
  for (const auto& [name, rate] : {std::pair("median_minimum", 0.32), std::pair("share_collapsed", 0.22)}) {
    EXPECT_NEAR(number(statistics[name]["false_positive_rate"]), rate,
                3 * std::hypot(share_error(rate, 500), share_error(rate, 1000)));
    EXPECT_LT(statistics[name]["calibrated_p"], 0.015);
  }
}

}  // namespace
}  // namespace shoal::test
