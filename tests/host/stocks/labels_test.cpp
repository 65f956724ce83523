#include "host/stocks/labels/meaning.hpp"
#include "tests/support/reading.hpp"

namespace shoal::test {
namespace {

TEST(Labels, EachUnitIsOfOneKind) {
  const std::map<UnitKind, Names> units{
      {UnitKind::none, {"", "ages 3+", "Median", "2-4", "unique"}},
      {UnitKind::mass,
       {"TLW", "Q_tlw", "Tonnes - live weight", "t/yr", "miles de toneladas", "milliers de tonnes",
        "t × 1000"}},
      {UnitKind::count, {"Number x 1,000", "Million Recruits", "Adult Fish", "N"}},
      {UnitKind::density, {"kg / tow", "Kilograms per hook", "n/h", "kg h-1", "Individuals Per Mile"}},
      {UnitKind::percent, {"%", "Percent", "percentage", "per cent", "% Change"}},
      {UnitKind::ratio, {"ratio", "proportion"}},
      {UnitKind::rate, {"Year-1", "1/yr", "per year", "Rate"}},
      {UnitKind::derived, {"CV", "lower 95%", "log t", "97.5%", "SE"}},
      {UnitKind::unknown, {"quintals", "千t", "thousands", "'000", "‰", "boxes"}}};
  for (const auto& [kind, spellings] : units) {
    for (const std::string& unit : spellings) EXPECT_EQ(kind_of_unit(unit), kind) << unit;
  }
  EXPECT_EQ(tonnes_per("miles de toneladas"), 1000);
}

TEST(Labels, AUnitIsFoundAmongOtherRemarks) {
  for (const char* name :
       {"Biomass (age 1+) (kt)", "Biomass (spawning, kt)", "Biomass (t, thousands)", "biomass_1000t"})
    EXPECT_EQ(tonnes_per(Heading(name).unit), 1000) << name;
  EXPECT_FALSE(tonnes_per(Heading("Biomass (log, t)").unit));
}

TEST(Labels, DescriptionAndUnitTogetherGiveTheKindOfBiomass) {
  const std::vector<std::tuple<std::string, std::string, BiomassKind>> cases{
      {"SSB/B45cm", "tonnes", BiomassKind::spawning},
      {"SSB/B45cm", "", BiomassKind::spawning},
      {"SSB / TSB", "thousand tonnes", BiomassKind::spawning},
      {"Operational Model Spawning Biomass", "mt", BiomassKind::spawning},
      {"Total Biomass, Immature and Grown", "mt", BiomassKind::total},
      {"Spawning Biomass (50% mature at age 3)", "mt", BiomassKind::spawning},
      {"Spawning Stock Abundance", "mt", BiomassKind::spawning},
      {"B/Bmsy", "tonnes", BiomassKind::relative},
      {"SSB/SSB0", "", BiomassKind::relative},
      {"SSB/B40%", "tonnes", BiomassKind::relative},
      {"SSB", "ratio", BiomassKind::relative},
      {"Total Biomass", "kg per hour", BiomassKind::index},
      {"Count of Total Returns", "Adult Fish", BiomassKind::other},
      {"Total Abundance", "", BiomassKind::other},
      {"Something New", "tonnes", BiomassKind::other}};
  for (const auto& [description, unit, kind] : cases) {
    const Label label{
        .role = Role::spawning, .kind = BiomassKind::spawning, .description = description, .unit = unit};
    EXPECT_EQ(meaning_of(label).kind, kind) << description << " in " << unit;
  }
}

Meaning pressure(const std::string& description, const std::string& unit) {
  return meaning_of({.role = Role::mortality, .name = "F", .description = description, .unit = unit});
}

TEST(Labels, OnlyAPressureThatIsKnownToBeARateIsUsed) {
  const std::vector<std::tuple<std::string, std::string, int, double>> rates{
      {"Fbar (ages 2-6)", "ratio", Role::mortality, 1},
      {"Fishing Pressure", "Year-1", Role::mortality, 1},
      {"Max F @ Age", "Apical F", Role::mortality, 1},
      {"", "", Role::mortality, 1},
      {"HR", "ratio", Role::exploitation, 1},
      {"Catch / Biomass", "Exploitation Rate", Role::exploitation, 1},
      {"Harvest rate, at 50% selectivity", "", Role::exploitation, 1},
      {"Harvest rate", "%", Role::exploitation, 100},
      {"Harvest rate (%)", "", Role::exploitation, 100},
      {"Fishing pressure", "percentage", Role::exploitation, 100}};
  for (const auto& [description, unit, role, divisor] : rates) {
    const Meaning meaning = pressure(description, unit);
    EXPECT_TRUE(meaning.is_usable) << description;
    EXPECT_EQ(meaning.role, role) << description;
    EXPECT_EQ(meaning.divisor, divisor) << description;
  }
  const std::vector<std::pair<std::string, std::string>> others{{"Fproxy", ""},
                                                                {"Total mortality rate", "Year-1"},
                                                                {"F proxy", ""},
                                                                {"Frel", ""},
                                                                {"Relative harvest rate", ""},
                                                                {"HR/HRmsy", "ratio"},
                                                                {"Fishing pressure", "ratio"},
                                                                {"", "ratio"},
                                                                {"Yield/SSB", ""},
                                                                {"1-SPR", "Rate"},
                                                                {"Effort", "days"},
                                                                {"Lmean/LF=M", ""},
                                                                {"Reported Catch", "Number"},
                                                                {"F", "per mille"},
                                                                {"Harvest rate", "t / index"},
                                                                {"Something New", ""},
                                                                {"F/Flim", ""}};
  for (const auto& [description, unit] : others)
    EXPECT_FALSE(pressure(description, unit).is_usable) << description << " in " << unit;
}

TEST(Labels, EachStockOfADownloadHasLabelsOfItsOwn) {
  const std::vector<Stock> stocks =
      read_text(
          "FishStock,Year,StockSize,StockSizeDescription,StockSizeUnits,FishingPressure,"
          "FishingPressureDescription,FishingPressureUnits\n"
          "a,2000,9,SSB/B25cm,tonnes,12,Harvest Rate,%\nb,2000,9,SSB,t,0.3,Harvest Rate,ratio\n"
          "a,2001,9,,,25,,\nc,2000,9,Biomass,t,-0.4,Fproxy,\n")
          .stocks;
  EXPECT_EQ(stocks.at(0).biomass_kind, BiomassKind::spawning);
  EXPECT_THAT(stocks.at(0).exploitation, values_are({0.12, 0.25}));
  EXPECT_THAT(stocks.at(0).notes, has_text("were read as \"Harvest Rate\" in \"%\""));
  EXPECT_THAT(stocks.at(1).exploitation, values_are({0.3}));
  EXPECT_THAT(stocks.at(2).fishing_mortality, values_are({missing}));
  EXPECT_THAT(stocks.at(2).notes, has_text("\"Fproxy\" is not a fishing rate"));
}

TEST(Labels, TheNamesOfOtherProgramsAndLanguagesAreKnown) {
  for (const char* header :
       {"Año,Biomasa desovante (t),Desembarques,Mortalidad por pesca",
        "Année,Biomasse féconde,Débarquements,Mortalité par pêche", "Ano,Biomassa desovante,Capturas,F",
        "Year,TOTSPBIO,LANDINGS,FBAR 3-7", "year,SSB,Total Mortality (mt),Fbar.2.4."}) {
    const Stock stock = read_stock(std::string(header) + "\n1990,50,7,0.2\n");
    EXPECT_EQ(stock.biomass_kind, BiomassKind::spawning) << header;
    EXPECT_THAT(stock.catches, values_are({7})) << header;
    EXPECT_THAT(stock.fishing_mortality, values_are({0.2})) << header;
  }
}

TEST(Labels, ANameThatOnlyLooksKnownIsListedAsUnused) {
  const Dataset data = read_text(
      "index,Year,Land,CPUE,Total Mortality,F40,Total,Discards\n0,1990,Norge,5,0.6,0.3,9,1\n"
      "1,1991,Norge,6,0.6,0.3,9,1\n2,1992,Norge,7,0.6,0.3,9,1\n3,1993,Norge,8,0.6,0.3,9,1\n");
  EXPECT_THAT(data.stocks.at(0).biomass, values_are({5, 6, 7, 8}));
  EXPECT_THAT(present_values(data.stocks[0].catches), IsEmpty());
  EXPECT_THAT(data.sources[0].unused_columns,
              ElementsAre("index", "Total Mortality", "F40", "Total", "Discards"));
  EXPECT_THAT(data.sources[0].warnings, has_text("\"Total\" does not say of what"));
  EXPECT_THAT(reading_error("Year,A,B,C\n1990,1,2,3\n"), HasSubstr("--stock-columns"));
}

TEST(Labels, ATotalOfLandingsAndDiscardsIsNoBiomass) {
  const std::string table = "Year,Landings,Discards,TOTAL (t)\n1990,10,2,12\n";
  EXPECT_EQ(read_stock(table).biomass_kind, BiomassKind::none);
  EXPECT_THAT(read_text(table).sources[0].warnings, has_text("--column catch=Landings+Discards"));
  EXPECT_THAT(read_stock(table, {.columns = {"catch=Landings+Discards"}}).catches, values_are({12}));
}

TEST(Labels, WhatStandsInBracketsIsReadOrSaidNotToBe) {
  EXPECT_EQ(read_stock("year,Biomass (%)\n1990,40\n").biomass_kind, BiomassKind::relative);
  EXPECT_THAT(read_stock("year,ssb,ER_pct\n1990,9,40\n").exploitation, values_are({0.4}));
  EXPECT_THAT(read_stock("year,ssb,harvest rate\n,t,%\n1990,9,40\n").exploitation, values_are({0.4}));
  const Stock logged = read_stock("year,SSB (log),Catch (% of TAC),F (F/Fmsy)\n1990,9,80,1.2\n");
  EXPECT_EQ(logged.biomass_kind, BiomassKind::none);
  EXPECT_THAT(logged.catches, values_are({missing}));
  EXPECT_THAT(logged.fishing_mortality, values_are({missing}));
  const Stock boxed = read_stock("year,Biomass (t),Catch (boxes)\n1990,900,80\n");
  EXPECT_FALSE(present(boxed.catch_scale));
  EXPECT_THAT(boxed.warnings, has_text("\"boxes\" of \"Catch (boxes)\" is no unit"));
  for (const std::string names :
       {"Biomass (age 1+),Catch (all fleets)", "Total biomass (TB),Total catch (TC)",
        "Biomass (adults),Catch (no discards)"})
    EXPECT_EQ(read_stock("year," + names + "\n1990,900,80\n").catch_scale, 1) << names;
  EXPECT_THAT(read_stock("year,ssb,Landings ($)\n1990,900,80\n").warnings,
              has_text("is not an amount caught"));
  const Stock remarked = read_stock("year,ssb,F (run 7b)\n1990,900,0.2\n");
  EXPECT_THAT(remarked.fishing_mortality, values_are({0.2}));
  EXPECT_THAT(remarked.warnings, has_text("\"run 7b\" of"));
}

TEST(Labels, AUnitThatChangesIsConvertedRowByRow) {
  const std::string header = "year,biomass,catch,unit\n";
  for (const std::string rows :
       {"1990,2,0.5,kt\n1991,1900000,400000,kg\n", "1991,1900000,400000,kg\n1990,2,0.5,kt\n"}) {
    const Stock stock = read_stock(header + rows);
    EXPECT_THAT(stock.biomass, values_are({2000, 1900}));
    EXPECT_THAT(stock.catches, values_are({500, 400}));
    EXPECT_EQ(stock.biomass_unit, "tonnes");
    EXPECT_THAT(stock.warnings, has_text("changes between rows"));
  }
  EXPECT_THAT(reading_error("year,catch,catch_unit\n1990,5,t\n1991,900,Number\n"),
              AllOf(HasSubstr("line 3"), HasSubstr("\"Number\" here, but in \"t\"")));
  EXPECT_THAT(reading_error(header + "1990,2,1,kt\n1991,2,1,\n1992,2,1,t\n"),
              AllOf(HasSubstr("line 3"), HasSubstr("no unit")));
  const Stock joined =
      read_texts({{"a.csv", "stock,year,catch\nx,1990,1\n"}, {"b.csv", "stock,year,Catch (t)\nx,1991,2\n"}})
          .stocks.at(0);
  EXPECT_THAT(joined.catches, values_are({1, 2}));
  EXPECT_THAT(joined.warnings, has_text("is taken to be in \"t\""));
  EXPECT_EQ(read_stock("year,catch,unit,ssb,unit\n1990,900,t,5,kt\n").catch_scale, 1e-3);
  EXPECT_EQ(read_stock(header + "1990,2,1,FU6\n").biomass_unit, "");
}

}  // namespace
}  // namespace shoal::test
