#include "host/bindings/spelling.hpp"

#include "host/command/options.hpp"
#include "host/core/files.hpp"
#include "tests/support/support.hpp"

namespace shoal::test {
namespace {

using bindings::in_language;
using bindings::Language;

void expect_spellings(const std::string& marked, const std::string& shell, const std::string& python,
                      const std::string& r) {
  EXPECT_EQ(plain_text(marked), shell);
  EXPECT_EQ(in_language(marked, Language::python), python);
  EXPECT_EQ(in_language(marked, Language::r), r);
}

TEST(Spelling, AnOptionBecomesAnArgumentWithItsValue) {
  expect_spellings("Add " + option("--per-stock") + ".", "Add --per-stock.", "Add `per_stock=True`.",
                   "Add `per_stock = TRUE`.");
  expect_spellings(option("--to", "1990"), "--to 1990", "`to_year=1990`", "`to_year = 1990`");
  expect_spellings(option("--to", placeholder("YEAR")), "--to YEAR", "`to_year=YEAR`", "`to_year = YEAR`");
  expect_spellings(option("--steepness", "1,0.7"), "--steepness 1,0.7", "`steepness=[1, 0.7]`",
                   "`steepness = c(1, 0.7)`");
  expect_spellings(option("--backend", "cpu"), "--backend cpu", R"(`backend="cpu"`)", R"(`backend = "cpu"`)");
  expect_spellings(option("--set", "life.max_age", "17"), "--set life.max_age=17",
                   R"(`settings={"life.max_age": 17}`)", "`settings = list(life.max_age = 17)`");
  expect_spellings(option("--where", "sea area", "Zoë's (north)"), R"x(--where 'sea area=Zoë'\''s (north)')x",
                   R"x(`where={"sea area": "Zoë's (north)"}`)x",
                   R"x(`where = list("sea area" = "Zoë's (north)")`)x");
  expect_spellings(option("--missing", "-999"), "--missing=-999", R"(`missing="-999"`)",
                   R"(`missing = "-999"`)");
  expect_spellings(given_option("--stock", "cod"), R"(--stock "cod")", R"(`stock="cod"`)",
                   R"(`stock = "cod"`)");
}

TEST(Spelling, AValueIsNeverConfusedWithTheSentenceOrAPlaceholder) {
  expect_spellings(option("--stock") + " cod", "--stock cod", "`stock` cod", "`stock` cod");
  expect_spellings(option("--exclude", "and"), "--exclude and", R"(`exclude="and"`)", R"(`exclude = "and"`)");
  expect_spellings(option("--column", "year", "YEAR"), "--column year=YEAR", R"(`columns={"year": "YEAR"}`)",
                   R"(`columns = list(year = "YEAR")`)");
  expect_spellings(option("--where", "a=b", "c"), "--where a=b=c", R"(`where={"a=b": "c"}`)",
                   R"(`where = list("a=b" = "c")`)");
}

TEST(Spelling, ACommandBecomesACall) {
  expect_spellings(command_line("sweep", {"nulls"}), "`shoal sweep nulls`", R"(`shoal.sweep("nulls")`)",
                   R"(`shoal_sweep("nulls")`)");
  expect_spellings(command_line("data-poor catch-msy"), "`shoal data-poor catch-msy`", "`shoal.catch_msy()`",
                   "`shoal_catch_msy()`");
  expect_spellings(command_line("data-poor"), "`shoal data-poor`", "`shoal.data_poor`", "`?shoal_data_poor`");
  expect_spellings(command_line("risk", {option("--stock", placeholder("NAME"))}),
                   "`shoal risk --stock NAME`", "`shoal.risk(stock=NAME)`", "`shoal_risk(stock = NAME)`");
  expect_spellings(command_line("stocks", {option("--json")}), "`shoal stocks --json`",
                   "`shoal.stocks().to_dict()`", "`shoal_json(shoal_stocks())`");
  expect_spellings(for_shell("`growth`", command_line("data-poor growth")), "`growth`", "`shoal.growth()`",
                   "`shoal_growth()`");
}

TEST(Spelling, LeavesWhatIsNotMarkedAlone) {
  const std::string cut_short = option("--to", "1990").substr(0, 12);
  for (const std::string& text : Names{"x --to 1990, line 3", "`shoal run`", "--", "\uFDD0", "\uFDD00\uFDD2",
                                       "\uFDD2\uFDD1", cut_short})
    expect_spellings(text, text, text, text);
}

TEST(Spelling, ALineOfATableInMemoryIsARow) {
  expect_spellings(table_rows({1, 3}), "line 1, 3", "row 0, 2", "row 1, 3");
  expect_spellings(table_rows({0}), "line 0", "column names", "column names");
}

TEST(Spelling, AnErrorIsPlainButKeepsItsMarks) {
  const InputError error = input_error("Lower {}.", option("--replicates"));
  EXPECT_STREQ(error.what(), "Lower --replicates.");
  EXPECT_EQ(in_language(message_of(error), Language::r), "Lower `replicates`.");
}

/// Outside the command layer and the engine, whose remedies may be for the shell alone, each option in a
/// string must be marked.
TEST(Spelling, EveryOptionThatTheLibraryNamesIsMarkedAndKnown) {
  std::size_t found = 0;
  for (const char* layer : {"core", "settings", "tables", "stocks", "analyses"}) {
    for (const auto& file : std::filesystem::recursive_directory_iterator(source_path("host/") + layer)) {
      if (file.path().extension() != ".cpp" || file.path().filename() == "command.cpp") continue;
      const std::string source = read_bytes(file.path());
      for (std::size_t at = source.find("--"); at != std::string::npos; at = source.find("--", at + 2)) {
        const std::size_t end = source.find_first_not_of("-abcdefghijklmnopqrstuvwxyz", at);
        const std::string name = source.substr(at, end - at);
        const std::size_t line = source.rfind('\n', at) + 1;
        const bool is_in_text = std::count(&source[line], &source[at], '"') % 2 == 1;
        if (!is_in_text || name.find_first_not_of('-') != 2 || name == "--list") continue;
        EXPECT_TRUE(source[at - 1] == '"' && source[end] == '"')
            << name << " is in a sentence in " << file.path();
        EXPECT_TRUE(find_option(name)) << name << " in " << file.path();
        ++found;
      }
    }
  }
  EXPECT_GT(found, 150);
}

}  // namespace
}  // namespace shoal::test
