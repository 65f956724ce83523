#include <regex>

#include "host/core/files.hpp"
#include "tests/support/shell.hpp"

namespace shoal::test {
namespace {

/// The example stocks, three of them under names that markup or a spreadsheet would act on.
std::string awkward_names(const Scratch& scratch) {
  std::string table = read_bytes(example("series"));
  for (const auto& [from, to] : {std::pair("synthetic 01", "<script>"),
                                 {"synthetic 02", "=1+1"},
                                 {"synthetic 03", "\"Sardine \"\"Nord\"\", Å\""}}) {
    table = std::regex_replace(table, std::regex(from), to);
  }
  return scratch.write("names.csv", table);
}

TEST(Report, UsersTextStaysTextInThePageTheSvgAndTheCsv) {
  const Scratch scratch;
  const std::string input = awkward_names(scratch);
  for (const std::string command :
       {"history", "run --per-stock --replicates 20",
        "run --replicates 20 --group stock --set fixed.beta=0 --set fixed.sigma=0.1", "classify", "regimes",
        "warming", "data-poor status"}) {
    const Scratch out;
    shoal_json(fmt::format("{} {} --out {}", command, input, out.path.string()));
    for (const std::string kind : {"html", "svg"}) {
      const std::string markup = shell("cat " + out / ("*." + kind)).out;
      EXPECT_THAT(markup, AllOf(HasSubstr("&lt;script&gt;"), HasSubstr("Sardine &quo"),
                                Not(HasSubstr("<script")), Not(HasSubstr("nan"))))
          << command;
    }
    EXPECT_THAT(shell("cat " + out / "*.csv").out, AllOf(HasSubstr("'=1+1,"), Not(HasSubstr("\n=1+1")),
                                                         HasSubstr("\"Sardine \"\"Nord\"\", Å\"")))
        << command;
  }
  const std::string table = scratch.write("fits.csv", shell("shoal fit " + input).out);
  EXPECT_EQ(shoal_json("run --per-stock --replicates 9 " + table)["per_stock"][1]["stock"], "=1+1");
}

TEST(Report, IsDrawnAgainByteForByteFromTheStoredResult) {
  const std::string series = example("series");
  for (const std::string& job :
       {"run --replicates 50 " + series, "history " + series, std::string("risk --replicates 200"),
        std::string("sweep collapse-map --replicates 2"),
        std::string("calibrate --studies 5 --replicates 19"),
        std::string("power --studies 3 --replicates 19"),
        std::string("sweep nulls --replicates 5 --calibrate --studies 2 --set study_replicates=5"),
        "run --per-stock --replicates 9 --calibrate --studies 3 " + series,
        "run --group region --set density.min_stocks=3 --set noise=ar1 --calibrate --studies 3 " + series,
        "warming --group region --nulls 2 --against region " + series}) {
    const Scratch out;
    shoal_json(job + " --out " + out.path.string());
    const std::string drawn =
        shell(fmt::format("cd {} && cat report.html *.svg && rm report.html *.svg", out.path.string())).out;
    EXPECT_THAT(drawn, AllOf(HasSubstr("<svg"), HasSubstr("To repeat this"), Not(HasSubstr("src="))));
    EXPECT_TRUE(
        shell(fmt::format("cd {} && shoal report . >/dev/null && cat report.html *.svg", out.path.string()))
            .out == drawn)
        << job;
  }
  const Scratch broken;
  std::ignore = broken.write("summary.json", R"({"format_version": 1, "command": "run"})");
  std::ignore = broken.write("figures.json", R"({"format_version": 1})");
  EXPECT_THAT(refusal("report " + broken.path.string()), HasSubstr("not whole"));
}

TEST(Report, ASweepWhosePointHasLostOrGainedASettingIsRefused) {
  const Scratch scratch;
  const std::string plan = scratch.write("plan.toml", "samples = 4\n[ranges]\nthreshold = [0.1, 0.3]\n");
  shoal_json(fmt::format("sweep {} --replicates 2 --out {}", plan, scratch / "out"));
  Json summary = json_file(scratch / "out/summary.json");
  summary["points"][1]["settings"].erase("threshold");
  std::ignore = scratch.write("out/summary.json", summary.dump());
  EXPECT_THAT(refusal("report " + scratch / "out"), AllOf(HasSubstr("not whole"), HasSubstr("threshold")));
  summary["points"][1]["settings"] = {{"threshold", 0.2}, {"surplus", 1}};
  std::ignore = scratch.write("out/summary.json", summary.dump());
  EXPECT_THAT(refusal("report " + scratch / "out"), AllOf(HasSubstr("not whole"), HasSubstr("surplus")));
}

TEST(Report, ItsSettingsFileRepeatsTheRun) {
  const Scratch out;
  const Json result = shoal_json(
      "run --preset script --seed 8 --replicates 30 --set 'filter.cv=[0.2,inf]' --out " + out.path.string());
  EXPECT_EQ(shoal_json("run --config " + out / "settings.toml"), result);
}

TEST(Report, LoadsInChromiumWithNoTextOverlappingOrCutOff) {
  if (shell("command -v chromium").status != 0) GTEST_SKIP() << "chromium is not installed";
  const Scratch scratch;
  shoal_json(fmt::format("run {} --replicates 200 --out {}", awkward_names(scratch), scratch / "out"));
  const std::string page =
      scratch.write("page.html", read_bytes(scratch / "out/report.html") + "<script>" +
                                     read_bytes(source_path("tests/host/output/layout.js")) + "</script>");
  for (const int width : {1280, 360}) {
    const Finished browser = shell(fmt::format(
        "chromium --headless --no-sandbox --disable-gpu --disable-background-networking --user-data-dir={} "
        "--host-resolver-rules='MAP * ~NOTFOUND' --window-size=1400,900 --dump-dom 'file://{}#{}'",
        scratch / "profile", page, width));
    EXPECT_THAT(browser.out, HasSubstr(R"(data-layout="7 figures, 1 script, problems: ")"))
        << browser.out.substr(0, 600) << browser.err;
  }
}

}  // namespace
}  // namespace shoal::test
