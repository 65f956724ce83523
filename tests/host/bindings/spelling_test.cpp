#include "host/bindings/spelling.hpp"

#include "host/bindings/parameters.hpp"
#include "host/core/files.hpp"
#include "host/stocks/remedies.hpp"
#include "tests/support/support.hpp"

namespace shoal::test {
namespace {

using bindings::Language;
using bindings::Wording;

void expect_words(const std::string& shell, const std::string& python, const std::string& r) {
  EXPECT_EQ(Wording{Language::python}(shell), python);
  EXPECT_EQ(Wording{Language::r}(shell), r);
}

TEST(Wording, AnOptionBecomesAnArgumentWithItsValue) {
  expect_words("Add --per-stock.", "Add `per_stock=True`.", "Add `per_stock = TRUE`.");
  expect_words("use --to 1990, or --to YEAR", "use `to_year=1990`, or `to_year=YEAR`",
               "use `to_year = 1990`, or `to_year = YEAR`");
  expect_words("try --steepness 1,0.7.", "try `steepness=[1, 0.7]`.", "try `steepness = c(1, 0.7)`.");
  expect_words("Use --backend cpu.", "Use `backend=\"cpu\"`.", "Use `backend = \"cpu\"`.");
  expect_words("--set life.max_age=17,", "`settings={\"life.max_age\": 17}`,",
               "`settings = list(life.max_age = 17)`,");
  expect_words(option("--where", "sea area", "Zoë's (north)"), "`where={\"sea area\": \"Zoë's (north)\"}`",
               "`where = list(\"sea area\" = \"Zoë's (north)\")`");
  expect_words(option("--missing", "-999") + " says so", "`missing=\"-999\"` says so",
               "`missing = \"-999\"` says so");
  expect_words(option("--exclude", "cod") + " leaves it", "`exclude=\"cod\"` leaves it",
               "`exclude = \"cod\"` leaves it");
}

TEST(Wording, TheNextWordOfASentenceIsNoValue) {
  expect_words("--stock and --to ends it; --sheet chooses", "`stock` and `to_year` ends it; `sheet` chooses",
               "`stock` and `to_year` ends it; `sheet` chooses");
}

TEST(Wording, ACommandBecomesACall) {
  expect_words("`shoal sweep nulls` tries", "`shoal.sweep(\"nulls\")` tries",
               "`shoal_sweep(\"nulls\")` tries");
  expect_words("`shoal data-poor catch-msy`", "`shoal.catch_msy()`", "`shoal_catch_msy()`");
  expect_words("`shoal risk --stock NAME`", "`shoal.risk(stock=NAME)`", "`shoal_risk(stock = NAME)`");
  expect_words("`shoal stocks --json`", "`shoal.stocks().to_dict()`", "`shoal_json(shoal_stocks())`");
}

TEST(Wording, LeavesTheUsersTextAndOtherProgramsAlone) {
  for (const char* text :
       {R"(the cell "x --to 1990" is bad)", "`iconv --list` gives them", "a--b -- c", "5\" net `", "--"})
    expect_words(text, text, text);
}

TEST(Wording, ALineOfATableInMemoryIsARow) {
  const std::string message = "data, line 3: as is line 1, 2 and 4 more";
  EXPECT_EQ((Wording{Language::python, {"data"}}(message)), "data, row 2: as is row 0, 1 and 4 more");
  EXPECT_EQ((Wording{Language::r, {"data"}, true}(message)), "data, row 3: as is row 1, 2 and 4 more");
  EXPECT_EQ((Wording{Language::r, {"data"}, true}("data.csv, line 3")), "data.csv, line 3");
}

TEST(Wording, KnowsEveryOptionThatTheLibraryNames) {
  const Names of_program{"--json", "--out", "--resume", "--shard", "--list"};
  std::size_t found = 0;
  for (const char* layer : {"core", "input", "analyses", "output", "commands"}) {
    for (const auto& file : std::filesystem::recursive_directory_iterator(source_path("host/") + layer)) {
      if (file.path().extension() != ".cpp") continue;
      const std::string source = read_bytes(file.path());
      for (std::size_t at = source.find("--"); at != std::string::npos; at = source.find("--", at + 2)) {
        const std::string name =
            source.substr(at, source.find_first_not_of("-abcdefghijklmnopqrstuvwxyz", at) - at);
        const std::size_t line = source.rfind('\n', at) + 1;
        const bool is_in_text = std::count(&source[line], &source[at], '"') % 2 == 1;
        if (!is_in_text || name.find_first_not_of('-') != 2 || is_among(of_program, name)) continue;
        EXPECT_TRUE(bindings::parameter_for(name)) << name << " in " << file.path();
        ++found;
      }
    }
  }
  EXPECT_GT(found, 200);
}

}  // namespace
}  // namespace shoal::test
