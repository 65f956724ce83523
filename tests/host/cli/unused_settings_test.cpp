// No setting or option does nothing, or undoes another, without a word.
#include "host/settings/schema.hpp"
#include "host/settings/setting_checks.hpp"
#include "tests/support/workplace.hpp"

namespace shoal::test {
namespace {

TEST(SavedSettings, ChangeNoCommandsResultUnderAnyPreset) {
  const Workplace place;
  place.must("shoal settings > mine.toml");
  for (const std::string& job : {std::string("run --replicates 20 --preset production"),
                                 std::string("run --replicates 20 --preset matched"), std::string("risk"),
                                 std::string("power --studies 1"), "history " + example("series"),
                                 "fit --preset production " + example("series")}) {
    EXPECT_EQ(shoal_json(job + " --config " + place / "mine.toml"), shoal_json(job)) << job;
  }
  EXPECT_EQ(place.run("shoal run --replicates 20 --preset script --config mine.toml").err, "");
}

TEST(SavedSettings, KeepThePresetAndTheChangesThatTheyWereGiven) {
  const Workplace place;
  place.must("shoal settings --preset script --set years=120 > mine.toml");
  EXPECT_EQ(shoal_json("run --replicates 20 --config " + place / "mine.toml"),
            shoal_json("run --replicates 20 --preset script --set years=120"));
}

TEST(SavedSettings, GiveEachKeysMeaningAndRange) {
  std::string listed = shell("shoal settings").out;
  for (std::size_t at = listed.find("\n# "); at != std::string::npos; at = listed.find("\n# ", at))
    listed.replace(at, 3, " ");
  for (const KnownSetting& known : known_settings()) {
    EXPECT_GE(wrapped(known.setting.meaning, 1).size(), 3) << known.setting.key;
    EXPECT_THAT(listed, HasSubstr(fmt::format("{}: {}. Give {}.", known.setting.key, known.setting.meaning,
                                              expectation(known.setting, known.form))));
  }
}

TEST(ChangedPreset, IsLabelledAndAFileThatOverridesItIsNamed) {
  const Workplace place;
  place.must(R"(echo 'model = "growth"' > old.toml)");
  const std::string job = "shoal run --replicates 20 --preset production --config old.toml";
  const Finished finished = place.run(job);
  EXPECT_THAT(finished.out, AllOf(HasSubstr("production (changed)"), HasSubstr("model = \"growth\"")));
  EXPECT_THAT(finished.err, HasSubstr("old.toml overrides the preset production in model"));
  EXPECT_EQ(Json::parse(place.must(job + " --json"))["preset_changes"], Json({{"model", "growth"}}));
  EXPECT_THAT(place.must("shoal run --replicates 20 --seed 3"), Not(HasSubstr("hanged")));

  place.must(R"(printf 'replicates = 5\n[axes]\npreset = ["paper", "production"]\n' > plan.toml)");
  EXPECT_THAT(place.run("shoal sweep plan.toml --config old.toml").err,
              HasSubstr("axis of presets does not vary model"));
}

TEST(UnusedSettings, EachGetsOneWarning) {
  const Workplace place;
  place.must(R"(printf 'replicates = 5\n[axes]\nthreshold = [0.1, 0.2]\n' > plan.toml
printf 'replicates = 5\n[axes]\nlog_z = [-1, -2]\n' > unused.toml
printf 'lower_cm,upper_cm,count\n10,12,90\n12,14,60\n14,16,35\n16,18,20\n18,20,9\n20,22,4\n' > classes.csv
echo 'risk.ceiling = 0.2' > other.toml)");
  const std::string growth = " --set life.max_length=30cm --set life.growth=0.4";
  const std::string run = "run --replicates 5 ";
  const std::vector<std::pair<std::string, std::string>> cases{
      {"sweep plan.toml --set threshold=0.3", "threshold has no effect on a sweep that has it as an axis"},
      {"sweep plan.toml --set threshold=0.25", "threshold has no effect on a sweep that has it as an axis"},
      {"sweep unused.toml", "log_z has no effect with definition"},
      {"sweep plan.toml --set samples=5", "samples has no effect on a plan without"},
      {"sweep plan.toml --dry-run --out o", "--out has no effect with --dry-run"},
      {run + "--backend cpu --device 0", "--device has no effect on the cpu back end"},
      {run + "--backend cpu --batch 64", "--batch has no effect on the cpu back end"},
      {run + "--backend reference --instruction-set SCALAR", "--instruction-set has no effect"},
      {run + "--figure-width single", "--figure-width has no effect without --out"},
      {run + "--config other.toml", "risk.ceiling has no effect on `shoal run`"},
      {run + "--set production.bandwidth=2", "has no effect with model = \"growth\""},
      {run + "--set generation_time=4", "generation_time has no effect with definition"},
      {run + "--set fixed.beta=0 --set fixed.sigma=0.1 --set density.bandwidth=2",
       "has no effect beside fixed.sigma"},
      {run + "x.csv --per-stock --set curves.points=5", "curves.points has no effect with --per-stock"},
      {"risk --replicates 5 --set fixed.length=30", "fixed.length has no effect on harvest rules"},
      {"stocks x.csv --set regimes.p=0.2 --set regimes.cutoff=5", "regimes.p has no effect on what a stock"},
      {"validate --backend cpu --preset paper --replicates 2 --set risk.lag=2",
       "risk.lag has no effect under a null"},
      {"data-poor catch-curve classes.csv --set catch_curve.unit=mm" + growth,
       "catch_curve.unit has no effect"},
      {"data-poor catch-curve classes.csv --set catch_curve.class_width=2cm" + growth,
       "no effect on a table of classes"},
      {"regimes x.csv --seed 2", "seed has no effect without --replicates"},
      {"warming x.csv --set hindcast.draws=9", "hindcast.draws has no effect without --hindcast"},
      {"data-poor orcs " + example("attributes") + " --percentile 30",
       "has no effect without a file of catches"},
      {"data-poor life-history --set life.max_age=9 --set life.households=5",
       "life.households has no effect"}};
  for (const auto& [job, warning] : cases) {
    const Finished finished = place.run("shoal " + job);
    EXPECT_EQ(finished.status, 0) << job;
    EXPECT_THAT(finished.err, HasSubstr(warning)) << job;
    EXPECT_EQ(finished.err.find("no effect"), finished.err.rfind("no effect")) << finished.err;
  }
}

TEST(UnusedSettings, ThoseOfTheShippedPlansAndPresetsAreAllInUse) {
  for (const char* plan : {"nulls", "choices", "collapse-map", "hypercube"})
    EXPECT_THAT(shell(fmt::format("shoal sweep {} --replicates 2", plan)).err, Not(HasSubstr("no effect")))
        << plan;
  EXPECT_EQ(shell("shoal run --replicates 5").err, "");
  EXPECT_EQ(shell("shoal risk --replicates 5").err, "");
  EXPECT_EQ(shell("shoal validate --backend cpu --preset production --replicates 2 --set risk.lag=2").err,
            "");
}

TEST(SettingsThatWereIgnored, NowTakeEffect) {
  const std::string herring = "risk --stock HERRNS --replicates 200";
  EXPECT_NE(shoal_json(herring + " --set fixed.mortality=0.7")["rules"], shoal_json(herring)["rules"]);
  const Json checks =
      shoal_json("validate --preset paper --replicates 2 --backend cpu --instruction-set SCALAR")["checks"];
  ASSERT_EQ(checks.size(), 1);
  EXPECT_EQ(checks[0]["instruction_set"], "SCALAR");
}

TEST(InputHash, CoversTheOrderOfTheStocksWhereThePenaltyDoes) {
  const Workplace place;
  place.must("(head -1 x.csv; tail -n +2 x.csv | tac) > reversed.csv");
  const auto hash = [&](const char* file, const char* penalty) {
    return shoal_json(fmt::format("warming {} --set penalty={}", place / file, penalty))["input_hash"];
  };
  EXPECT_EQ(hash("x.csv", "equal"), hash("reversed.csv", "equal"));
  EXPECT_NE(hash("x.csv", "published"), hash("reversed.csv", "published"));
}

}  // namespace
}  // namespace shoal::test
