// The files of tests/field-cases-2, read through the program. Other files of each kind are in the other tests
// of this folder and of ../tables.
#include "host/core/files.hpp"
#include "tests/support/remedies.hpp"
#include "tests/support/shell.hpp"

namespace shoal::test {
namespace {

/// Where expected.json allows either a reading or a refusal, only these are refused.
constexpr std::array refused_cases{
    "41a_bam.rdat",       "43a_stacked_quantities.csv", "43a_stacked_stocks.csv",
    "46a_rival_runs.csv", "46a_unknown_biomass.csv",    "58a_coded_measures.csv"};

bool has_pattern(const std::string& message, const Json& pattern) {
  return std::regex_search(message, std::regex(text(pattern), std::regex::icase));
}

/// The expected values are rounded to six decimals, or to six figures if they are fitted.
bool fits(const Json& found, const Json& expected, double share = 1e-6) {
  if (expected.is_array())
    return std::any_of(expected.begin(), expected.end(), [&](const Json& each) { return fits(found, each); });
  if (!expected.is_number() || !found.is_number()) return found == expected;
  return std::abs(number(found) - number(expected)) <= share * number(expected);
}

void expect_result(const Json& result, const Json& expected) {
  for (const Json& wanted : expected.value("stocks", Json::array())) {
    const auto is_it = [&](const Json& stock) {
      const auto fields = wanted.items();
      return std::all_of(fields.begin(), fields.end(),
                         [&](const auto& field) { return fits(stock[field.key()], field.value()); });
    };
    EXPECT_EQ(result["stocks"].size(), expected["stocks"].size());
    EXPECT_TRUE(std::any_of(result["stocks"].begin(), result["stocks"].end(), is_it)) << result["stocks"];
  }
  const Json values = expected.value("values", Json::object());
  for (const auto& [path, value] : values.items()) {
    std::string pointer = "/" + path;
    std::replace(pointer.begin(), pointer.end(), '.', '/');
    const Json& found = result.at(Json::json_pointer(pointer));
    EXPECT_TRUE(fits(found, value, 1e-5)) << path << " is " << found;
  }
}

TEST(SecondCases, EveryCaseOfExpectedJsonHolds) {
  const Json cases = Json::parse(read_bytes(source_path("tests/field-cases-2/expected.json")));
  ASSERT_EQ(cases.size(), 44);
  const Scratch scratch;
  for (const Json& expected : cases) {
    const std::string file = text(expected["file"]);
    SCOPED_TRACE(file);
    // The file's own name could match the pattern of a warning.
    const std::string copy = scratch.write("input" + file.substr(file.rfind('.')),
                                           read_bytes(source_path("tests/field-cases-2/" + file)));
    const std::string command =
        fmt::format("shoal {} {} {} --json ", joined(expected["args"].get<Names>(), " "), copy,
                    joined(expected["flags"].get<Names>(), " "));
    Finished run = shell(command);
    if (std::count(refused_cases.begin(), refused_cases.end(), file) > 0) {
      EXPECT_EQ(run.status, 2);
      EXPECT_TRUE(has_pattern(run.err, expected["may_refuse"])) << run.err;
      if (!expected.contains("follow_remedy")) continue;
      run = shell(command + remedies_in(run.err).at(0));
    }
    ASSERT_EQ(run.status, 0) << run.err;
    expect_result(Json::parse(run.out), expected);
    EXPECT_TRUE(!expected.contains("warns") || has_pattern(run.err, expected["warns"])) << run.err;
  }
}

TEST(SecondCases, EveryAnalysisOfSeriesRepeatsTheDoubts) {
  const std::map<std::string, std::string> doubts{
      {"34a_zero_for_no_survey.csv --stock cedar*", "biomass is zero in 1991, 2003"},
      {"49a_ssb_above_total.csv", "exceeds total biomass"},
      {"50a_fleet_missing_in_sum.csv --column catch=Trawl+Line", "2000 (Trawl), 2001 (Trawl)"},
      {"52a_biomass_spike.csv", "biomass in 2003 differs"},
      {"54a_not_yet_calculated.xlsx", "have no stored value"}};
  for (const auto& [input, doubt] : doubts) {
    for (const char* command : {"stocks", "fit", "history", "classify", "regimes", "data-poor status",
                                "run --per-stock --replicates 5", "risk --replicates 5"}) {
      const std::string line =
          fmt::format("shoal {} {}", command, source_path("tests/field-cases-2/" + input));
      EXPECT_THAT(shell(line).err, HasSubstr(doubt)) << line;
    }
  }
}

}  // namespace
}  // namespace shoal::test
