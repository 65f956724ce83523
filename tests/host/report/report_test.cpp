#include <regex>

#include "host/core/files.hpp"
#include "tests/support/every_command.hpp"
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

/// The example stocks, each with a long common name that has markup in it.
std::string with_common_names(const Scratch& scratch) {
  std::string table =
      std::regex_replace(read_bytes(example("series")), std::regex("^stock,"), "stock,stocklong,");
  table = std::regex_replace(table, std::regex("synthetic ([0-9]+),"),
                             "$&<b>Herring</b> of the western banks in Area $1,");
  return scratch.write("common.csv", table);
}

TEST(Report, NamesStocksInWordsAndPutsResultsBeforePagesOfPanels) {
  const Scratch out;
  shoal_json(fmt::format("history {} --out {}", with_common_names(out), out / "history"));
  const std::string page = read_bytes(out / "history/report.html");
  EXPECT_THAT(page, AllOf(HasSubstr("&lt;b&gt;Herring"), Not(HasSubstr("<b>Herring")),
                          HasSubstr("Fishing amplifies forage fish population collapses")));
  EXPECT_LT(page.find("<h2>Method"), page.find("series-1.svg"));
  EXPECT_THAT(read_bytes(out / "history/series-1.svg"), Not(HasSubstr("synthetic")));
}

TEST(Report, ItsFiguresComeAtAJournalsWidths) {
  const Scratch out;
  shoal_json("run --replicates 20 --figure-width single --out " + out.path.string());
  EXPECT_THAT(read_bytes(out / "curve-minimum.svg"), HasSubstr(R"(width="85mm")"));
  EXPECT_EQ(shell("shoal report --figure-width 120mm " + out.path.string()).status, 0);
  EXPECT_THAT(read_bytes(out / "curve-minimum.svg"), HasSubstr(R"(width="120mm")"));
  EXPECT_THAT(refusal("report --figure-width 8.5cm " + out.path.string()),
              HasSubstr("75 to 300 millimetres"));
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
  const Scratch input;
  for (const std::string& job : every_command(with_common_names(input))) {
    const Scratch out;
    shoal_json(job + " --out " + out.path.string());
    const std::string enter = fmt::format("shopt -s nullglob; cd {} && ", out.path.string());
    const std::string drawn = shell(enter + "cat report.html *.svg && rm report.html *.svg").out;
    EXPECT_THAT(drawn,
                AllOf(HasSubstr("<h2>Method</h2>"), HasSubstr("To repeat this"), Not(HasSubstr("src="))))
        << job;
    EXPECT_EQ(contains(drawn, "<b>Figure 1.</b>"), contains(drawn, "<svg")) << job;
    EXPECT_TRUE(shell(enter + "shoal report . >/dev/null && cat report.html *.svg").out == drawn) << job;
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

/// What layout.js makes of the page at this width.
std::string layout_in_chromium(const std::string& html, int width) {
  const Scratch scratch;
  const std::string script = read_bytes(source_path("tests/host/report/layout.js"));
  const std::string page = scratch.write("page.html", fmt::format("{}<script>{}</script>", html, script));
  const Finished browser = shell(fmt::format(
      "chromium --headless --no-sandbox --disable-gpu --disable-background-networking --user-data-dir={} "
      "--host-resolver-rules='MAP * ~NOTFOUND' --window-size=1400,900 --dump-dom 'file://{}#{}'",
      scratch / "profile", page, width));
  const std::size_t start = browser.out.find("data-layout=");
  return start == std::string::npos ? browser.err
                                    : browser.out.substr(start, browser.out.find('>', start) - start);
}

TEST(Report, LoadsInChromiumWithNoTextOverlappingOrCutOff) {
  if (shell("command -v chromium").status != 0) GTEST_SKIP() << "chromium is not installed";
  const Scratch scratch;
  shoal_json(fmt::format("run {} --replicates 200 --out {}", awkward_names(scratch), scratch / "out"));
  for (const int width : {1280, 360}) {
    EXPECT_THAT(layout_in_chromium(read_bytes(scratch / "out/report.html"), width),
                HasSubstr(R"(data-layout="8 figures, 1 script, problems: ")"));
  }
}

TEST(Report, NoFigureOfAnyCommandHasTextOverlappingAtAnyWidth) {
  if (shell("command -v chromium").status != 0) GTEST_SKIP() << "chromium is not installed";
  const Scratch input;
  std::string reports;
  for (const std::string& job : every_command(with_common_names(input))) {
    const Scratch out;
    shoal_json(job + " --out " + out.path.string());
    reports += read_bytes(out / "report.html");
    for (const char* width : {"75", "single", "double"})
      reports += shell(fmt::format("cat $(shoal report {} --figure-width {})", out.path.string(), width)).out;
  }
  EXPECT_THAT(layout_in_chromium(reports, 1280),
              ::testing::ContainsRegex(R"("[0-9]{3} figures, 1 script, problems: ")"));
}

}  // namespace
}  // namespace shoal::test
