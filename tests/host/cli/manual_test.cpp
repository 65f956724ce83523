// The commands that the README, the docs and --help show.
#include <set>
#include <sstream>

#include "host/cli/parser.hpp"
#include "host/core/files.hpp"
#include "host/report/references.hpp"
#include "tests/support/every_command.hpp"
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

/// Runs each `$ ` line of the page's console blocks, and looks for the lines under it in what it prints.
void expect_real_output(const std::string& page, const Checkout& checkout) {
  std::istringstream lines(fenced_blocks(read_bytes(source_path(page)), "console"));
  std::string output;
  std::size_t shown = 0;
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with("$ ")) {
      const Finished finished = checkout.run("COLUMNS=80 " + line.substr(2));
      EXPECT_EQ(finished.status, 0) << line << finished.err;
      output = "\n" + finished.out;
    } else if (line != "...") {
      EXPECT_THAT(output, HasSubstr("\n" + line + "\n"));
      ++shown;
    }
  }
  EXPECT_GT(shown, 10);
}

TEST(Manual, TheReadmeShowsRealOutput) { expect_real_output("README.md", Checkout()); }

TEST(Manual, TheTutorialShowsRealOutput) {
  SHOAL_NEEDS_SHARED();
  const Checkout checkout;
  std::filesystem::copy_file(forage(), checkout.path / "allforagedata.csv");
  expect_real_output("docs/tutorial.md", checkout);
}

TEST(Manual, ListsEveryWorkThatAReportCites) {
  const std::string page = read_bytes(source_path("docs/references.md"));
  for (const Reference& work : references()) EXPECT_THAT(page, HasSubstr(work.in_full));
}

/// Those of a document and of all within it, but for the names that the user's data or settings give.
void gather_fields(const Json& value, const std::string& parent, std::set<std::string>& names) {
  if (is_among({"config", "preset_changes", "columns", "why_not", "axes", "ranges", "settings", "counts"},
               parent))
    return;
  if (!value.is_structured()) return;
  for (const auto& entry : value.items()) {
    if (value.is_object() && parent != "frequency") names.insert(entry.key());
    gather_fields(entry.value(), value.is_object() ? entry.key() : parent, names);
  }
}

/// A family of fields is listed by its two parts, such as `aicc_` and `mixed`.
bool is_listed_in(const std::string& page, const std::string& name) {
  const auto has = [&](const std::string& part) { return contains(page, "`" + part + "`"); };
  for (std::size_t at = name.find('_'); at != std::string::npos; at = name.find('_', at + 1)) {
    if (has(name.substr(0, at + 1)) && has(name.substr(at + 1))) return true;
    if (has(name.substr(0, at)) && has(name.substr(at))) return true;
  }
  return has(name);
}

TEST(Manual, DefinesEveryJsonField) {
  std::set<std::string> names;
  for (const std::string& job : every_command()) {
    // The fields that `classify` names for a definition or a decline are listed by one example.
    const std::string only = job.starts_with("classify") ? " --set classify.declines=70" : "";
    gather_fields(Json::parse(shell(fmt::format("shoal {}{} --json", job, only)).out), "", names);
  }
  const Json classified = shoal_json("classify --set classify.declines=70 " + example("series"));
  for (const Json& row : classified["definitions"]) names.erase(text(row["definition"]));
  const std::string page = read_bytes(source_path("docs/fields.md"));
  EXPECT_GT(names.size(), 400);
  for (const std::string& name : names) EXPECT_TRUE(is_listed_in(page, name)) << name;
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
