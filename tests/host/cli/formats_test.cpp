// What a released shoal stored must still open, and what a seed gave must not change. tests/formats holds the
// samples.
#include <fstream>

#include "host/core/files.hpp"
#include "kernels/cpu/engine.hpp"
#include "tests/support/workplace.hpp"

namespace shoal::test {
namespace {

std::string sample(const std::string& name) { return source_path("tests/formats/" + name); }

/// Within the rounding by which processors and compilers differ, which can flip the rare attempt.
void expect_same_draws(const Json& statistics, const Json& pinned) {
  for (const auto& entry : pinned.items()) {
    const Json& got = statistics[entry.key()];
    EXPECT_NEAR(number(got["null_mean"]), number(entry.value()["null_mean"]),
                0.02 * number(got["null_mean_error"]))
        << entry.key();
  }
}

TEST(Pinned, EachPresetGivesWhatItGaveAtVersionOne) {
  const Json pinned = json_file(sample("pinned.json"));
  ASSERT_EQ(pinned.size(), 3);
  for (const auto& preset : pinned.items()) {
    for (const std::string backend : {"cpu", "reference"}) {
      expect_same_draws(shoal_json(fmt::format("run --replicates 100 --backend {} --preset {}", backend,
                                               preset.key()))["statistics"],
                        preset.value());
    }
  }
}

TEST(Pinned, EachLaterNullGivesWhatItFirstGave) {
  const Json pinned = json_file(sample("pinned-nulls.json"));
  ASSERT_EQ(pinned.size(), 4);
  for (const auto& null : pinned.items())
    expect_same_draws(
        shoal_json("run --replicates 100 --backend reference --set " + null.key())["statistics"],
        null.value());
}

TEST(FormatOne, TheEmbeddedTableKeepsItsHashSoThatJobsOnItResume) {
  EXPECT_EQ(shoal_json("run --replicates 2")["input_hash"], "c550c7bbba757803a08427ca81ffdd8b");
}

TEST(FormatOne, AFitTableLacksPhiWhichOnlyOtherNoiseNeeds) {
  const std::string job = "run --replicates 20 ";
  EXPECT_THAT(refusal(job + sample("v1/fits.csv") + " --set noise=ar1"),
              HasSubstr("Run `shoal fit` on the series again"));
  expect_same_draws(shoal_json(job + sample("v1/fits.csv") + " --preset matched")["statistics"],
                    shoal_json(job + sample("v2/fits.csv") + " --preset matched")["statistics"]);
  expect_same_draws(shoal_json(job + sample("v2/fits.csv") + " --set noise=ar1")["statistics"],
                    shoal_json(job + example("series") + " --set noise=ar1")["statistics"]);
}

TEST(FormatOne, ConfigAndFitTableGiveTheStoredResult) {
  const Json result = shoal_json(fmt::format("run {} --config {} --backend reference", sample("v1/fits.csv"),
                                             sample("v1/result/settings.toml")));
  expect_same_draws(result["statistics"], json_file(sample("v1/result/summary.json"))["statistics"]);
  EXPECT_EQ(
      shoal_json(fmt::format("sweep {} {}", sample("v1/plan.toml"), sample("v1/fits.csv")))["points"].size(),
      6);
}

TEST(FormatOne, ShardsMergeAndACheckpointResumes) {
  const Json stored = json_file(sample("v1/result/summary.json"));
  const Json merged = shoal_json("merge " + sample("v1/shard-*"));
  for (const char* key : {"statistics", "curves", "input_hash"}) EXPECT_EQ(merged[key], stored[key]) << key;
  const Scratch scratch;
  std::filesystem::copy(sample("v1/result"), scratch.path);
  const std::string job = fmt::format("run {} --config {} --backend reference --replicates 30",
                                      sample("v1/fits.csv"), scratch / "settings.toml");
  const Json expected = shoal_json(job)["statistics"];
  // Release 1.0 took no notice of `studies` in the config of a run.
  std::ofstream(scratch / "settings.toml", std::ios::app) << "studies = 200\n";
  expect_same_draws(shoal_json(job + " --resume --out " + scratch.path.string())["statistics"], expected);
}

TEST(FormatOne, AResultIsDrawnAgainAndAModelClassifies) {
  const Scratch scratch;
  std::filesystem::copy(sample("v1/result"), scratch.path);
  EXPECT_EQ(shell("shoal report " + scratch.path.string()).status, 0);
  EXPECT_TRUE(std::filesystem::exists(scratch / "curve-minimum.svg"));
  const Json stocks = shoal_json(
      fmt::format("data-poor orcs {} --model {}", example("attributes"), sample("v1/model.json")))["stocks"];
  EXPECT_NEAR(number(stocks[0]["p_over"]), 0.6208190148, 1e-9);
}

/// Each row may have gained fields since it was stored.
void expect_stored_fields(const Json& rows, const Json& stored) {
  ASSERT_EQ(rows.size(), stored.size());
  for (std::size_t row = 0; row < stored.size(); ++row) {
    for (const auto& [name, value] : stored[row].items())
      EXPECT_EQ(rows[row][name], value) << row << " " << name;
  }
}

TEST(FormatOne, ARiskJobAtItsOneSteepnessIsDrawnMergedAndExtended) {
  const Workplace place;
  std::filesystem::copy(sample("v1/risk"), place / "risk");
  const Json stored = json_file(sample("v1/risk/summary.json"));
  place.must("shoal report risk");
  EXPECT_THAT(place.read("risk/report.html"),
              HasSubstr("At steepness 1, production is independent of biomass"));
  expect_stored_fields(shoal_json("merge " + place / "risk")["rules"], stored["rules"]);
  const std::string job = "risk --backend reference --replicates 60 ";
  EXPECT_EQ(shoal_json(job + "--resume --out " + place / "risk")["rules"], shoal_json(job)["rules"]);
}

TEST(FormatOne, AResultThatHasGainedFieldsIsDrawnAgainAndMayBeRepeated) {
  const Workplace place;
  for (const std::string name : {"validate", "catch-msy"}) {
    std::filesystem::copy(sample("v1/" + name), place / name);
    place.must("shoal report " + name);
  }
  EXPECT_THAT(place.read("validate/report.html"), HasSubstr("Distributions were not compared"));
  place.must("shoal validate --preset paper --replicates 2 --out validate");
  place.must(fmt::format("shoal data-poor catch-msy {} --stock '*grunt' --replicates 300 --out catch-msy",
                         example("catch")));
  EXPECT_EQ(place.read("catch-msy/saved-1/summary.json"), read_bytes(sample("v1/catch-msy/summary.json")));
}

TEST(FormatOne, ResultsOfTheCompanionAnalysesAreDrawnAgainAndMayBeRepeated) {
  const Workplace place;
  for (const std::string name : {"warming", "regimes", "train"}) {
    std::filesystem::copy(sample("v1/" + name), place / name);
    place.must("shoal report " + name);
  }
  EXPECT_THAT(place.read("warming/report.html"),
              AllOf(HasSubstr("The mean effect is"), Not(HasSubstr("any first year"))));
  place.must(
      "shoal warming x.csv --hindcast x.csv --set 'hindcast.years=[2000,2019]' --set hindcast.draws=20 --set "
      "warming.shapes=0.2 --out warming");
  place.must("shoal regimes x.csv --stock '*01' --out regimes");
  place.must(fmt::format("shoal data-poor train {} --set orcs.iterations=5 --set orcs.repeats=1 --out train",
                         example("scored")));
}

TEST(FormatOne, AnAttributionIsDrawnAgainAndItsSeedGivesTheSameDraws) {
  const Workplace place;
  std::filesystem::copy(sample("v1/attribute"), place / "o");
  place.must("shoal report o");
  EXPECT_THAT(place.read("o/history.svg"), HasSubstr("the scenario"));
  const Json stored = json_file(sample("v1/attribute/summary.json"));
  const Json repeated = Json::parse(
      place.must("shoal attribute x.csv --stock '*01' --stock '*07' --from 1985 --to 1993 --group region "
                 "--catch-kept 0.5 --steepness 0.6,0.9 --replicates 100 --json"));
  EXPECT_THAT(numbers(repeated["stocks"], "depletion_lower"),
              Pointwise(DoubleNear(1e-5), numbers(stored["stocks"], "depletion_lower")));
}

TEST(ReleaseOneOne, ItsResultsAreDrawnAgainAndMayBeRepeatedThoughTheVersionDiffers) {
  const Workplace place;
  for (const std::string name : {"status", "job"})
    std::filesystem::copy(sample("release-1.1/" + name), place / name);
  place.must("shoal report status && shoal report job");
  place.must(fmt::format("shoal data-poor status {} --stock '*grunt' --out status", example("catch")));
  EXPECT_EQ(Json::parse(place.read("status/summary.json"))["version"], std::string(version()));
  EXPECT_FALSE(std::filesystem::exists(place / "status/saved-1"));
  const std::string job = fmt::format(
      "risk {} --stock '*01' --steepness 0.7 --backend reference --replicates 40 ", example("series"));
  EXPECT_EQ(shoal_json(job + "--resume --out " + place / "job")["rules"], shoal_json(job)["rules"]);
}

TEST(ReleaseOneOne, AResultThatHasGainedFieldsMayBeRepeatedAndIsKept) {
  const Workplace place;
  std::filesystem::copy(sample("release-1.1/stocks"), place / "o");
  place.must("shoal report o; shoal stocks x.csv --stock '*01' --out o");
  EXPECT_EQ(place.read("o/saved-1/summary.json"), read_bytes(sample("release-1.1/stocks/summary.json")));
}

TEST(Models, EachFormatGivesWhatItFirstGaveAndNoOtherKindIsTaken) {
  const std::string orcs = fmt::format("data-poor orcs {} --model ", example("attributes"));
  EXPECT_NEAR(number(shoal_json(orcs + sample("v2/model.json"))["stocks"][0]["p_over"]), 0.7749226223, 1e-9);
  const std::string mprm =
      fmt::format("data-poor mprm {} --species-group 'Cods, hakes, haddocks' --model ", example("catch"));
  EXPECT_NEAR(number(shoal_json(mprm + sample("v1/mprm-model.json"))["stocks"][0]["b_over_bmsy"]),
              1.3854789799, 1e-9);
  EXPECT_THAT(refusal(mprm + sample("v2/model.json")), HasSubstr("train-mprm --out"));
  const Scratch scratch;
  Json model = json_file(sample("v1/mprm-model.json"));
  model["no_group"]["coefficients"][2] = nullptr;
  EXPECT_THAT(refusal(mprm + scratch.write("damaged.json", model.dump())), HasSubstr("lacks a number"));
  model["format_version"] = 2;
  EXPECT_THAT(refusal(mprm + scratch.write("later.json", model.dump())), HasSubstr("newer shoal"));
}

TEST(FormatOne, AJobOfEachStockIsExtendedThoughItKeptNoMinima) {
  const Workplace place;
  std::filesystem::copy(sample("v1/per-stock"), place / "each");
  const std::string job =
      fmt::format("run {} --per-stock --backend reference --replicates 30 ", sample("v1/fits.csv"));
  const Json extended = shoal_json(job + "--resume --out " + place / "each")["per_stock"][0];
  EXPECT_EQ(extended["p"], shoal_json(job)["per_stock"][0]["p"]);
  EXPECT_TRUE(extended["null_low"].is_null());
  EXPECT_THAT(place.read("each/per-stock.svg"), HasSubstr("unfished mean ± SD"));
}

TEST(FormatThree, AFitTableGivesTheYearOfEachMinimum) {
  const auto first_stock = [](const std::string& data) {
    return shoal_json("run --per-stock --replicates 5 " + data)["per_stock"][0];
  };
  EXPECT_EQ(first_stock(sample("v3/fits.csv"))["minimum_year"],
            first_stock(example("series"))["minimum_year"]);
  EXPECT_TRUE(first_stock(sample("v3/fits.csv"))["fall"].is_number());
  EXPECT_TRUE(first_stock(sample("v2/fits.csv"))["fall"].is_null());
}

TEST(FormatTwo, AShardMergesWithOneOfFormatOne) {
  const Json merged = shoal_json(fmt::format("merge {} {}", sample("v1/shard-0"), sample("v2/shard-1")));
  const Json stored = json_file(sample("v1/result/summary.json"));
  expect_same_draws(merged["statistics"], stored["statistics"]);
  EXPECT_EQ(merged["warnings"], stored["warnings"]);
}

TEST(FormatThree, ACheckpointOfCalibratedGroupsGivesItsStoredResult) {
  const Json stored = json_file(sample("v3/groups/expected.json"));
  const Json merged = shoal_json("merge " + sample("v3/groups"));
  for (const char* key : {"simulated_sigma", "input_hash"}) EXPECT_EQ(merged[key], stored[key]) << key;
  for (const char* key : {"q", "p", "calibrated_p"})
    EXPECT_NEAR(number(merged["group_difference"][key]), number(stored["group_difference"][key]), 1e-9)
        << key;
}

TEST(ReleaseOneOne, RiskGivesItsNumbersAndJoinsItsShardsToNewOnes) {
  const Workplace place;
  const std::string job = "risk --backend cpu --replicates 64 --steepness 1,0.5 ";
  if (!kernels::cpu::fuses_multiply_add(kernels::cpu::find_instruction_set()))
    GTEST_SKIP() << "the stored job ran with fused multiply-add";
  const Json stored = json_file(sample("release-1.1/risk/summary.json"));
  const Json whole = shoal_json(job);
  for (const int steepness : {0, 1})
    expect_stored_fields(whole["by_steepness"][steepness]["rules"],
                         stored["by_steepness"][steepness]["rules"]);

  place.must("shoal " + job + "--shard 1/2 --out new");
  const Json merged =
      shoal_json(fmt::format("merge {} {}", sample("release-1.1/risk/shard-0"), place / "new"));
  expect_stored_fields(merged["rules"], stored["rules"]);
  EXPECT_THAT(merged["warnings"].dump(), HasSubstr("an earlier release simulated 32 of the 64 series"));
  EXPECT_EQ(merged["rules"][0]["longest_closure"], 50);
  EXPECT_GT(number(merged["rules"][4]["mean_biomass_error"]),
            number(whole["rules"][4]["mean_biomass_error"]));
}

// The shortlist in these shards came from a pilot search that a later release need not repeat.
TEST(FormatFive, ShardsKeepTheirLifeTableAndTheirShortlist) {
  const Json merged = shoal_json(fmt::format("merge {} {}", sample("v5/shard-0"), sample("v5/shard-1")));
  const Json expected = json_file(sample("v5/expected.json"));
  expect_stored_fields(Json::array({merged["tuned"]}), Json::array({expected["tuned"]}));
  EXPECT_EQ(merged["life_table"], expected["life_table"]);
}

// These shards ran on the tests' stand-in for a GPU.
TEST(FormatFour, ShardsRememberTheirGpuPath) {
  const Json merged = shoal_json(fmt::format("merge {} {}", sample("v4/shard-0"), sample("v4/shard-1")));
  EXPECT_THAT(merged["warnings"].dump(), HasSubstr("2 by cufft on test stand-in"));
  expect_same_draws(merged["statistics"],
                    shoal_json("run --replicates 6 --backend cpu " + sample("v2/fits.csv"))["statistics"]);
}

TEST(FormatOne, ShardsFromAGpuAreTakenToHaveUsedCufft) {
  const Workplace place;
  for (const std::string shard : {"shard-0", "shard-1"}) {
    std::string body = read_bytes(sample("v1/" + shard + "/checkpoint.shoal"));
    body.erase(0, body.find('\n') + 1);
    // In CBOR, the letters i and d begin a text of nine bytes and of four.
    const std::string on_cpu = "arithmeticireference";
    body.replace(body.find(on_cpu), on_cpu.size(), "arithmeticdcuda");
    std::filesystem::create_directory(place / shard);
    std::ofstream(place / (shard + "/checkpoint.shoal")) << "shoal checkpoint 1 " << hash_of(body) << '\n'
                                                         << body;
  }
  EXPECT_THAT(shoal_json(fmt::format("merge {} {}", place / "shard-0", place / "shard-1"))["warnings"].dump(),
              HasSubstr("2 by cufft on a GPU that was not recorded"));
}

TEST(ListOfFiles, FormatTwoShowsWhatMayBeDestroyedAndFormatOneCannot) {
  const Workplace place;
  for (const std::string format : {"v1", "v2"}) {
    std::filesystem::copy(sample(format + "/folder"), place / format);
    place.must("shoal risk --replicates 8 --overwrite --out " + format);
    EXPECT_FALSE(place.has(format + "/stocks.csv"));
  }
  EXPECT_EQ(place.read("v1/saved-1/stocks.csv"), read_bytes(sample("v1/folder/stocks.csv")));
  EXPECT_FALSE(place.has("v2/saved-1"));
}

}  // namespace
}  // namespace shoal::test
