// What `attribute` makes of its input and settings, and what it says.
#include "host/core/files.hpp"
#include "tests/host/analyses/attribution/invented_stocks.hpp"
#include "tests/support/reading.hpp"
#include "tests/support/shell.hpp"

namespace shoal::test {
namespace {

std::string attribution_text(const AttributionResult& result) { return conclusion_of(output_of(result)); }

TEST(Attribution, LeavesOutWhatItCannotReplayWithAReasonAndARemedy) {
  std::vector<Stock> stocks{overfished_stock("good")};
  const auto add = [&](const char* name) -> Stock& { return stocks.emplace_back(overfished_stock(name)); };
  add("spawners").biomass_kind = BiomassKind::spawning;
  add("index").biomass_kind = BiomassKind::index;
  add("catch gap").catches[4] = missing;
  add("biomass gap").biomass[5] = missing;
  add("extinct").biomass[8] = 0;
  add("no catch").catches.assign(12, missing);
  add("numbers").catch_scale = missing;
  add("percent").covariates["natural_mortality"].assign(12, 40);
  add("overflow").catch_scale = 1e40;
  stocks.push_back(fished_stock("short", {3, 2, 1}, {1, 1, 1}));
  const AttributionResult result = attribution_of(stocks);
  EXPECT_EQ(result.stocks.size(), 1);
  EXPECT_EQ(result.years.size(), 12);
  for (const auto& [stock, reason, remedy] :
       {std::tuple("spawners", "only spawning biomass", "--column biomass=NAME"),
        {"index", "only an index", "--column biomass=NAME"},
        {"catch gap", "catch is missing in 2004", "--from and --to"},
        {"biomass gap", "biomass is missing or 0 in 2005", "--from and --to"},
        {"extinct", "biomass is missing or 0 in 2008", "a value above 0"},
        {"no catch", "no catch", "--column catch=NAME"},
        {"numbers", "units that cannot be compared", "both as a mass"},
        {"percent", "natural_mortality is 40 in 2000", "from 0.001 to 10"},
        {"overflow", "too large to compute", "check the units"},
        {"short", "fewer than 5 years", "attribution.min_years"}})
    EXPECT_THAT(of_stock(result.left_out, stock).reason, AllOf(HasSubstr(reason), HasSubstr(remedy)));
  for (const Stock& stock : std::span(stocks).subspan(1))
    EXPECT_THAT(error_of([&] { attribution_of({stock}); }),
                HasSubstr(of_stock(result.left_out, stock.name).reason));
}

TEST(Attribution, SaysWhichYearsItCouldNotUse) {
  Stock late = overfished_stock("late");
  late.catches[0] = late.catches[10] = late.catches[11] = missing;
  Stock early = overfished_stock("early");
  early.biomass[0] = missing;
  // No biomass depends on the last year's catch.
  Stock open = overfished_stock("open");
  open.catches.back() = missing;
  const AttributionResult result = attribution_of({early, late, open, overfished_stock("whole")});
  EXPECT_THAT(result.warnings, AllOf(Contains(::testing::EndsWith("are replayed: late (2001 to 2010)")),
                                     Contains(::testing::EndsWith("stands in for it: early"))));
  EXPECT_EQ(of_stock(result.stocks, "open").last_depletion.median,
            of_stock(result.stocks, "whole").last_depletion.median);

  EXPECT_THAT(attribution_of({late}, {"attribution.from_year=1990"}).warnings, has_text("begin after 1990"));
  const AttributionResult ended = attribution_of({late}, {"attribution.from_year=2010"});
  EXPECT_THAT(ended.warnings, has_text("changes nothing"));
  EXPECT_EQ(ended.scenarios.at(0).last_gain.upper, 0);
  EXPECT_THAT(attribution_text(ended), HasSubstr("starts too late"));
}

TEST(Attribution, AStocksOwnColumnWinsOverTheSetting) {
  Stock own = overfished_stock("own");
  own.covariates["natural_mortality"].assign(12, missing);
  own.covariates["natural_mortality"][0] = 0.5;
  own.covariates["natural_mortality"][1] = 1;
  own.covariates["spawner_share"].assign(12, 0.6);
  const AttributionResult result =
      attribution_of({overfished_stock("other"), own}, {"attribution.mortality=0.2"});
  EXPECT_THAT(column_of(result.stocks, &StockAttribution::natural_mortality), ElementsAre(0.2, 0.75));
  EXPECT_THAT(result.warnings, AllOf(has_text("so its mean is used: own"), has_text("no effect on 1 stock")));
  const AttributionResult same =
      attribution_of({overfished_stock()}, {"attribution.mortality=0.75", "attribution.spawner_share=0.6"});
  EXPECT_EQ(result.stocks.at(1).depletion.median, same.stocks.at(0).depletion.median);

  own.catches[0] = missing;
  EXPECT_EQ(attribution_of({own}).stocks.at(0).natural_mortality, 1);
  own.catches[1] = missing;
  EXPECT_EQ(attribution_of({own}).stocks.at(0).natural_mortality, 0.75);
}

TEST(Attribution, APriorIsANumberOrARange) {
  const auto steepness = [](const std::string& value) {
    const NumberOrRange range =
        settings_with<AttributionSettings>({"attribution.steepness=" + value}).steepness;
    return std::pair(range.low, range.high);
  };
  for (const char* fixed : {"0.7", "[0.7]", "[0.7,0.7]"}) EXPECT_EQ(steepness(fixed), std::pair(0.7, 0.7));
  EXPECT_EQ(steepness(".7"), std::pair(0.7, 0.7));
  EXPECT_EQ(steepness("[.6, .75]"), std::pair(0.6, 0.75));
  EXPECT_EQ(steepness("[0.6,1]"), std::pair(0.6, 1.0));
  for (const char* wrong : {"[0.9,0.6]", "[0.5,0.6,0.7]", "0.1", "[]", "\"high\""}) {
    EXPECT_THAT(error_of([&] { steepness(wrong); }),
                HasSubstr("Give a number of at least 0.2 and at most 1, or two as [low, high]"));
  }
  EXPECT_THAT(error_of([] {
                attribute({.stocks = {overfished_stock()}}, {.length = {0.9, 0.5}});
              }),
              HasSubstr("attribution.length"));
}

TEST(Attribution, TheConclusionGivesTheSizeInTheStocksUnitAndItsDoubts) {
  Stock stock = overfished_stock();
  stock.biomass_unit = "kt";
  const AttributionResult result = attribution_of({stock}, {"attribution.from_year=2005"});
  const PriorInterval& share = result.stocks.at(0).fishing_share;
  const std::string said = attribution_text(result);
  for (const std::string& part :
       Names{"herring fell from 820 kt in 2002 to 60.0 kt in 2008.", " kt (90% interval ",
             fmt::format("Fishing caused {:.0f}% ({:.0f}% to {:.0f}%)", 100 * share.median, 100 * share.lower,
                         100 * share.upper),
             "in some year of the record, to under 100 kt", "With no catch from 2005 on",
             "given up 275 kt from 2005 to the start of 2011", "a model's answer",
             "depends most on natural mortality M", "M was not given", "known bias"})
    EXPECT_THAT(said, HasSubstr(part));

  EXPECT_THAT(
      attribution_text(attribution_of({overfished_stock("light", 0.1)}, {"attribution.mortality=0.5"})),
      AllOf(Not(HasSubstr("not given")), Not(HasSubstr("known bias")), Not(HasSubstr("100 times"))));
  EXPECT_THAT(attribution_text(attribution_of({stock}, {"attribution.steepness=0.9"})),
              Not(HasSubstr("known bias")));
  EXPECT_THAT(attribution_text(attribution_of({overfished_stock("heavy", 20)})),
              HasSubstr("passes 100 times"));
  EXPECT_THAT(attribution_text(attribution_of({fished_stock("rising", {2, 3, 4, 5, 6}, {1, 1, 1, 1, 1})})),
              AllOf(HasSubstr("no fall to attribute"), HasSubstr("did not collapse"), Not(HasSubstr("n/a"))));
}

TEST(Attribution, WarnsOfAnAssessmentsSeriesThatIsPartialOrInAnotherUnit) {
  Stock stock = overfished_stock();
  stock.no_fishing = {BiomassKind::total, std::vector<double>(12, missing), stock.biomass};
  stock.no_fishing.unfished[10] = 800;
  stock.no_fishing.unfished[11] = 900;
  const AttributionResult partial = attribution_of({stock});
  EXPECT_THAT(partial.warnings, has_text("covers only some of the replayed years"));
  EXPECT_THAT(attribution_text(partial), HasSubstr("in 2010, its lowest from 2010 to 2011, was 28%"));

  for (double& value : stock.no_fishing.unfished) value /= 1000;
  const AttributionResult other_unit = attribution_of({stock});
  EXPECT_THAT(other_unit.warnings, has_text("give both in one unit"));
  EXPECT_THAT(other_unit.assessments, IsEmpty());
  EXPECT_FALSE(present(other_unit.years.back().assessment_unfished));
}

TEST(Attribution, TheExampleIsTheDeepestFallThatCanBeReliedOn) {
  Stock deep = overfished_stock("deep", 0.5);
  deep.biomass[8] = 40;
  Stock absurd = overfished_stock("absurd", 20);
  absurd.biomass[8] = 20;
  EXPECT_THAT(attribution_text(attribution_of({absurd, overfished_stock("b"), deep})),
              HasSubstr("As an example, deep fell from 820 in 2002 to 40.0 in 2008"));
}

TEST(Attribution, WarnsOfFewDraws) {
  EXPECT_THAT(attribution_of({overfished_stock()}, {"attribution.draws=1"}).warnings,
              has_text("unreliable with 1 draw"));
  EXPECT_THAT(attribution_of({overfished_stock()}).warnings, Not(has_text("unreliable")));
}

TEST(Attribution, LeadsWithTheAssessmentsOwnSeriesEvenFromASecondFile) {
  const Scratch scratch;
  const std::string series = scratch.write(
      "series.csv",
      "stock,year,biomass,catch\ncod,1,80,9\ncod,2,90,30\ncod,3,40,20\ncod,4,20,2\ncod,5,30,2\n");
  const std::string header = "stock,year,SSB,SSB_nofishing\n";
  const std::string spawners = scratch.write(
      "spawners.csv", header + "cod,1,40,50\ncod,2,32,50\ncod,3,16,40\ncod,4,8,30\ncod,5,4,25\n");
  const Json result = shoal_json(fmt::format("attribute {} {} --out {}", series, spawners, scratch / "out"));
  const Json& own = result["assessments"].at(0);
  EXPECT_EQ(own["kind"], "spawning");
  EXPECT_EQ(own["low_year"], 5);
  EXPECT_DOUBLE_EQ(number(own["depletion"]), 0.16);
  EXPECT_NEAR(number(own["fishing_share"]), 1 - std::log(2) / std::log(10), 1e-12);
  EXPECT_TRUE(own["collapsed"] == true && own["collapsed_unfished"] == false);
  EXPECT_THAT(numbers(result["years"], "assessment_unfished"), ElementsAre(50, 50, 40, 30, 25));
  const std::string report = read_bytes(scratch / "out/report.html");
  EXPECT_THAT(report, HasSubstr("<div class=\"conclusion\">\n<p>By the assessment's own run"));
  EXPECT_THAT(report, HasSubstr("<b>Figure 1.</b> The real history of cod"));
  EXPECT_THAT(read_bytes(scratch / "out/history.svg"),
              AllOf(HasSubstr("the assessment's own"), HasSubstr("Spawning biomass"), HasSubstr("Catch (")));

  const Json alone = shoal_json("attribute " + series);
  EXPECT_EQ(alone["stocks"], result["stocks"]);
  EXPECT_NE(alone["input_hash"], result["input_hash"]);
  const std::string unpaired =
      scratch.write("unpaired.csv", "stock,year,SSB_nofishing\ncod,1,50\ncod,2,40\n");
  EXPECT_THAT(shell(fmt::format("shoal attribute {} {}", unpaired, series)).err,
              HasSubstr("a column called SSB"));
  EXPECT_THAT(refusal("attribute " + unpaired), HasSubstr("no column was recognised as biomass or catch"));
}

}  // namespace
}  // namespace shoal::test
