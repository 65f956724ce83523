// The commands that the README, the docs and --help show.
#include "host/cli/options.hpp"
#include "host/core/files.hpp"
#include "tests/support/shell.hpp"

namespace shoal::test {
namespace {

/// A folder that looks like the checkout to a command.
class Checkout : public Scratch {
 public:
  Checkout() {
    for (const char* name : {"examples", "configs"})
      std::filesystem::create_directory_symlink(source_path(name), path / name);
  }
  [[nodiscard]] Finished run(const std::string& commands) const {
    return shell(fmt::format("set -eo pipefail; cd {}\n{}", path.string(), commands));
  }
};

/// The fenced blocks of one language. Those that need a download, root or a cluster are marked `bash` and not
/// run.
std::string fenced_blocks(const std::string& markdown, const std::string& language) {
  const std::string fence = "```" + language + "\n";
  std::string code;
  for (std::size_t start = markdown.find(fence); start != std::string::npos;
       start = markdown.find(fence, start + 1)) {
    code += markdown.substr(start + fence.size(), markdown.find("```", start + 3) - start - fence.size());
  }
  return code;
}

TEST(Manual, EveryCommandInTheReadmeAndTheDocsRuns) {
  std::vector<std::string> pages{source_path("README.md")};
  for (const auto& entry : std::filesystem::directory_iterator(source_path("docs"))) {
    if (entry.path().extension() == ".md") pages.push_back(entry.path());
  }
  std::size_t lines = 0;
  for (const std::string& page : pages) {
    const std::string code = fenced_blocks(read_bytes(page), "sh");
    lines += std::count(code.begin(), code.end(), '\n');
    const Finished finished = Checkout().run(code);
    EXPECT_EQ(finished.status, 0) << page << "\n" << finished.err;
  }
  EXPECT_GT(lines, 30);
}

TEST(Manual, EveryHelpHasAnExampleThatRuns) {
  const Checkout checkout;
  ASSERT_EQ(
      checkout.run("for i in 0 1; do shoal run --replicates 20 --shard $i/2 --out results/shard-$i; done")
          .status,
      0);
  for (const Command& command : commands()) {
    EXPECT_THAT(shell("shoal " + command.name + " --help").out, HasSubstr("Example:\n  " + command.example));
    const Finished finished = checkout.run(command.example);
    EXPECT_EQ(finished.status, 0) << command.example << "\n" << finished.err;
  }
}

TEST(Interface, EveryDocumentHasItsVersionConfigAndRun) {
  for (const std::string& arguments :
       {std::string("run --replicates 5"), "fit " + example("series"), "stocks " + example("series"),
        "data-poor status " + example("catch"), std::string("bench --seconds 0")}) {
    const Finished finished =
        shell("shoal " + arguments + " --json --quiet --seed 2 --threads 2 --preset paper --backend cpu");
    const Json document = Json::parse(finished.out);
    EXPECT_EQ(document["format_version"], 1);
    EXPECT_TRUE(document["config"].is_object() && document["run"].is_object() &&
                document["input_hash"].is_string())
        << arguments;
    EXPECT_THAT(without_run(finished.out).dump(), Not(HasSubstr("examples/"))) << arguments;
    EXPECT_EQ(finished.err, "");
  }
}

TEST(Interface, LaterWinsFromPresetToFileToSetToFlag) {
  const Scratch scratch;
  const std::string file =
      scratch.write("a.toml", "years = 120\nthreshold = 0.3\nreplicates = 7\n[filter]\ncv = [0.2, inf]\n");
  const Json config =
      shoal_json("run --replicates 1e1 --set replicates=8 --set threshold=0.4 --preset script --config " +
                 file)["config"];
  EXPECT_EQ(config["synthesis"], "mirrored");
  EXPECT_EQ(config["years"], 120);
  EXPECT_EQ(config["filter"]["cv"], Json({0.2, "inf"}));
  EXPECT_EQ(config["threshold"], 0.4);
  EXPECT_EQ(config["replicates"], 10);
}

TEST(Interface, NullsCalibrationPowerAndGroupsHaveTheirPromisedNames) {
  const Json run =
      shoal_json("run --replicates 20 --calibrate --studies 3 --group region --set density.min_stocks=3 " +
                 example("series"));
  for (const char* field : {"/fitted_sigma", "/simulated_sigma", "/statistics/median_cv/calibrated_p",
                            "/groups/0/statistics/median_minimum/calibrated_p", "/group_difference/p"})
    EXPECT_TRUE(run.at(Json::json_pointer(field)).is_number()) << field;
  EXPECT_TRUE(shoal_json("fit " + example("series"))["fits"][0]["phi"].is_number());

  const Scratch out;
  EXPECT_TRUE(
      shoal_json("power --studies 2 --replicates 9 --out " + out.path.string())["worst_case_p"].is_number());
  EXPECT_THAT(
      read_bytes(out / "worlds.csv"),
      ::testing::StartsWith("preset,nature,fishing,studies,median_minimum,median_minimum_sd,z_mean,z_sd,"
                            "rejection_rate,calibrated_rate,"));
  EXPECT_THAT(shell("shoal run --replicates 5 --studies 7").err, HasSubstr("no effect without --calibrate"));
  EXPECT_THAT(refusal("sweep nulls --set group=region"), HasSubstr("group does not go with `shoal sweep`"));
}

TEST(Interface, BadUsageExitsWithTwoAndAFailedWriteWithOne) {
  EXPECT_THAT(refusal("rnu"), HasSubstr("Did you mean \"run\""));
  EXPECT_THAT(refusal("run --no-such-flag"), HasSubstr("shoal run --help"));
  EXPECT_THAT(refusal("fit"), HasSubstr("DATA"));
  EXPECT_THAT(refusal("run --write-replicates"), HasSubstr("--out"));
  EXPECT_THAT(refusal("run --replicates 0"), HasSubstr("at least 1"));
  EXPECT_THAT(refusal("run --replicates 5 > /dev/full", 1), HasSubstr("standard output"));
}

}  // namespace
}  // namespace shoal::test
