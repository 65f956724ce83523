// A download of many stocks: which series and assessments are used, and how a bad stock is left out.
#include "shoal/analyses.hpp"
#include "tests/support/reading.hpp"
#include "tests/support/shell.hpp"

namespace shoal::test {
namespace {

constexpr const char* smart_header = "stock_name,assessment_year,year,metric,description,units,value\n";

TEST(Downloads, ASeriesThatIsNotUsedIsNotChecked) {
  const Dataset data = read_text(
      std::string(smart_header) +
      "Ray,2020,2000,Abundance,Total Biomass,mt,50\nRay,2020,2000,Fmort,Trend,% Change,-12\n"
      "Ray,2020,2000,Abundance,Spawning Biomass,mt,n.e.\nRay,2020,2000,Recruitment,Deviation,log,-1\n"
      "Ray,2010,2000,Abundance,Total Biomass,mt,-5\n");
  EXPECT_THAT(data.stocks.at(0).biomass, values_are({50}));
  EXPECT_THAT(data.left_out, IsEmpty());
  EXPECT_THAT(data.sources[0].unused_columns, ElementsAre("Fmort", "Recruitment"));
}

TEST(Downloads, OfSeveralSizesTheBestIsUsedAndNamed) {
  const Names rows{"Ray,2020,2000,Abundance,Recruits - Age 1,Number x 1000,1\n",
                   "Ray,2020,2000,Abundance,Spawning Output,Million Eggs,2\n",
                   "Ray,2020,2000,Abundance,Exploitable Biomass,Pounds,3\n",
                   "Ray,2020,2000,Abundance,Mature Biomass,mt,4\n",
                   "Ray,2020,2000,Abundance,Summary Biomass,mt,5\n"};
  std::string rising = rows[0];
  std::string falling = rows[0];
  for (std::size_t best = 1; best < rows.size(); ++best) {
    rising += rows[best];
    falling.insert(0, rows[best]);
    for (const std::string& table : {rising, falling}) {
      const Stock stock = read_stock(smart_header + table);
      EXPECT_THAT(stock.biomass, values_are({static_cast<double>(best + 1)}));
      EXPECT_EQ(stock.warnings.size(), best);
    }
  }
}

TEST(Downloads, ALabelThatIsTypedTwoWaysIsOneSeries) {
  const std::string rows =
      "Ray,2020,2000,ABUNDANCE,Total Biomass,mt,1\nRay,2020,2001,Abundance,total "
      "biomass.,MT,2\nRay,2020,2002,Abundance,Total Biomass,mt,3\n";
  EXPECT_THAT(read_stock(smart_header + rows).biomass, values_are({1, 2, 3}));
}

TEST(Downloads, ABadStockIsLeftOutByNameAndTheRestAreRead) {
  const std::string rows =
      "good,1990,5,1\nminus,1990,-5,1\nwordy,1990,5,ca. 7\ntwice,1990,5,1\ntwice,1990,6,1\nundated,19x0,5,1\n"
      "long,1990,5,1\nlong,9190,5,1\n";
  const Dataset data = read_text("StockKeyLabel,Year,SSB,catches\n" + rows);
  EXPECT_THAT(names_in(data.stocks), ElementsAre("good"));
  const std::map<std::string, std::string> reasons{{"minus", "line 3, column \"SSB\": \"-5\" is negative"},
                                                   {"wordy", "\"ca. 7\" is not a number"},
                                                   {"twice", "line 6: twice has SSB 6 in 1990"},
                                                   {"undated", "\"19x0\" is not a year"},
                                                   {"long", "limit of 2048 years"}};
  EXPECT_EQ(data.left_out.size(), reasons.size());
  for (const auto& [stock, reason] : reasons) EXPECT_THAT(data.left_out.at(stock), HasSubstr(reason));
  EXPECT_THAT(reading_error("StockKeyLabel,Year,SSB,catches\n" + rows, {.stocks = {"minus"}}),
              HasSubstr("is negative"));
  EXPECT_THAT(reading_error("stock,Year,SSB,catches\ngood,1990,5,1\nminus,1990,-5,1\n"),
              HasSubstr("is negative"));
}

TEST(Downloads, ABadNewAssessmentIsNotQuietlyReplacedByAnOldOne) {
  const std::string table =
      "fishstock,AssessmentYear,Year,SSB\na,2020,1990,-1\na,2010,1990,7\nb,2020,1990,3\n";
  EXPECT_THAT(read_text(table).left_out.at("a"), HasSubstr("--assessment a=2010"));
  EXPECT_THAT(read_text(table, {.assessments = {"a=2010"}}).stocks.at(0).biomass, values_are({7}));
}

TEST(Downloads, AJobNamesTheUnreadStockEvenWhenMergedFromShards) {
  const Scratch scratch;
  std::string table = synthetic_table(8, 40) + "bad,1990,-1,1\n";
  table.replace(0, table.find(','), "StockKeyLabel");
  const std::string job = fmt::format("run {} --replicates 40", scratch.write("ices.csv", table));
  const Json whole = shoal_json(job);
  EXPECT_EQ(whole["left_out"][0]["stock"], "bad");
  for (const int shard : {0, 1})
    ASSERT_EQ(
        shell(fmt::format("shoal {} --shard {}/2 --out {}{}", job, shard, scratch / "shard", shard)).status,
        0);
  EXPECT_EQ(shoal_json(fmt::format("merge {0}0 {0}1", scratch / "shard")), whole);
}

TEST(Downloads, ComponentsAreStocksAndEachHasItsAssessments) {
  const std::string table =
      "FishStock,AssessmentComponent,AssessmentYear,Year,SSB\ncod,Viking,2023,2000,1\ncod,Viking,2024,2000,"
      "2\n"
      "cod,South,2024,2000,3\ncod,NA,2021,2000,4\nhake,Whole,2024,2000,5\n";
  const std::vector<Stock> stocks = read_text(table).stocks;
  EXPECT_THAT(names_in(stocks), ElementsAre("cod", "cod South", "cod Viking", "hake"));
  EXPECT_THAT(stocks.at(2).biomass, values_are({2}));
  EXPECT_EQ(read_stock(table, {.stocks = {"*viking"}}).name, "cod Viking");
  EXPECT_EQ(read_text(table, {.stocks = {"cod"}}).stocks.size(), 3);
}

TEST(Downloads, AMistypedPurposeIsJoinedButAnotherPurposeIsNot) {
  const auto with_purpose = [](const std::string& purpose) {
    return read_text(
        fmt::format("fishstock,Purpose,Year,SSB\na,Advice,1990,1\na,{},1991,2\na,Advice,1992,3\n", purpose));
  };
  for (const char* slip : {"Advise", "advice", "Adivce", ""}) {
    EXPECT_THAT(with_purpose(slip).stocks.at(0).biomass, values_are({1, 2, 3})) << slip;
    EXPECT_THAT(with_purpose(slip).sources[0].warnings, has_text("was read as \"Advice\"")) << slip;
  }
  EXPECT_THAT(with_purpose("Bench").stocks.at(0).biomass, values_are({1, missing, 3}));
}

}  // namespace
}  // namespace shoal::test
