#include "shoal/classify.hpp"

#include "tests/support/json.hpp"
#include "tests/support/reading.hpp"

namespace shoal::test {
namespace {

TEST(Classify, MatchesEveryReferenceState) {
  SHOAL_NEEDS_SHARED();
  ReadOptions options;
  ClassifySettings().add_columns(options);
  std::map<std::string, Json> states;
  for (const YearState& row :
       classify(read_stocks({shared_path("reference/definitions/inputs.csv")}, options)).states)
    states[fmt::format("{} {}", row.stock, row.year)] = json_of(row);
  const Json expected = csv_rows(shared_path("reference/definitions/states.csv"));
  ASSERT_EQ(states.size(), expected.size());
  for (const Json& row : expected) {
    const Json& got = states.at(fmt::format("{} {}", text(row["stock"]), number(row["year"])));
    for (const auto& entry : row.items())
      ASSERT_EQ(got.at(entry.key()), entry.value()) << row << " " << entry.key();
    ASSERT_EQ(got["state"], row["state70"]);
  }
}

Verdict verdict_on(const ClassifyResult& result, const std::string& stock, const std::string& definition) {
  const ByDefinition<Verdict>& verdicts = of_stock(result.verdicts, stock).verdicts;
  return verdicts.values.at(std::find(verdicts.names->begin(), verdicts.names->end(), definition) -
                            verdicts.names->begin());
}

TEST(Classify, TakesInputsFromATableAndNeverCallsTheUnknownNotCollapsed) {
  const Scratch scratch;
  std::string table = "stock,year,biomass\nshort,1990,1\n";
  for (int t = 0; t < 12; ++t)
    table += fmt::format("a,{0},{1}\nb,{0},{1}\nflat,{0},3\n", 1990 + t, t >= 4 && t < 9 ? 10 : 100);
  ReadOptions options{.stock_table = scratch.write("b.csv", "stock,generation_time,bmsy\na,2,60\n")};
  ClassifySettings().add_columns(options);
  const ClassifyResult result = classify(read_text(table, options));
  for (const char* name : {"process70", "iucn90", "bmsy20"}) {
    EXPECT_EQ(verdict_on(result, "a", name), Verdict::collapsed);
    EXPECT_EQ(verdict_on(result, "b", name), Verdict::not_applicable);
  }
  EXPECT_EQ(verdict_on(result, "a", "catch10"), Verdict::not_applicable);
  EXPECT_EQ(result.collapses.at(0).onset, 1994);
  EXPECT_EQ(result.collapses.at(0).baseline_year, 1993);
  EXPECT_EQ(result.collapses.at(0).duration, 4);
  EXPECT_EQ(result.status.at(0).status, ProcessState::potentially_recovered);
  EXPECT_EQ(result.left_out.size(), 2);
}

TEST(Classify, TakesBmsyFromBpaOnlyWhereItFitsTheBiomass) {
  const auto classified = [](const std::string& biomass, const std::string& points,
                             const ClassifySettings& settings = {}) {
    std::string table = fmt::format("year,{},Bpa,bmsy\n", biomass);
    for (int t = 0; t < 6; ++t) table += fmt::format("{},{},{}\n", 2000 + t, t == 3 ? 39 : 100 + t, points);
    ReadOptions options;
    settings.add_columns(options);
    return classify(read_text(table, options), settings);
  };
  const auto by_bmsy = [](const ClassifyResult& result) {
    return row_with(result.definitions, &DefinitionCount::definition, "bmsy20");
  };
  for (const char* biomass : {"SSB", "biomass"}) {
    const ClassifyResult result = classified(biomass, "100,");
    EXPECT_EQ(by_bmsy(result).collapsed, 1);
    EXPECT_EQ(result.bmsy_from_bpa.at(0).bmsy, 200);
  }
  EXPECT_EQ(by_bmsy(classified("SSB", "100,", {.bpa_ratio = 1.9})).not_collapsed, 1);
  EXPECT_EQ(by_bmsy(classified("SSB", "100,150")).not_collapsed, 1);
  const ClassifyResult total = classified("total biomass", "100,");
  EXPECT_EQ(by_bmsy(total).not_applicable, 1);
  EXPECT_THAT(total.warnings, Contains(HasSubstr("--column ssb=NAME")));
  EXPECT_EQ(by_bmsy(classified("total biomass", ",", {.bpa = 100})).collapsed, 1);
}

}  // namespace
}  // namespace shoal::test
