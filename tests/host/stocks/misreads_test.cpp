// Tables that a reader could misread without noticing, in other forms than those of tests/field-cases-2.
#include "host/stocks/plausibility.hpp"
#include "tests/support/reading.hpp"

namespace shoal::test {
namespace {

/// Expects biomass 50, 40 and 30 and catch 5, 4 and 3, from 1990.
void expect_usual_stock(const std::string& table, const ReadOptions& options = {}) {
  const Stock stock = read_stock(table, options);
  EXPECT_EQ(stock.first_year, 1990) << table;
  EXPECT_THAT(stock.biomass, values_are({50, 40, 30})) << table;
  EXPECT_THAT(stock.catches, values_are({5, 4, 3})) << table;
}

constexpr const char* usual_rows = "\n1990,50,5\n1991,40,4\n1992,30,3\n";

TEST(Misreads, RowsWithAnotherSeparatorAreReadOrRefusedByLine) {
  for (const char* table : {"year,biomass,catch\n1990,50,5\n1991\t40\t4\n1992,30,3\n",
                            "year;biomass;catch\n1990;50;5\n1991,40,4\n1992;30;3\n",
                            "year\tbiomass\tcatch\n1990\t50\t5\n1991\t40   4\n1992\t30\t3\n",
                            "year,biomass,catch\n1990,50,5\n1991,40,4\n1992 30 3,,\n",
                            "year biomass catch\n1990\t50\t5\n1991\t40\t4\n1992\t30\t3\n",
                            "year;biomass;catch\n1990,50,5\n1991,40,4\n1992,30,3\n",
                            "year;\tbiomass;\tcatch\n1990;\t50;\t5\n1991;\t40;\t4\n1992;\t30;\t3\n",
                            "stock\tyear\tssb\tcatch\ncod\t1990\t50\t5\ncod 1991 40 4\ncod\t1992\t30\t3\n"})
    expect_usual_stock(table);
  for (const char* row : {"1991 40", "1991 40 4 7", "north cod 1991 40 4"}) {
    EXPECT_THAT(reading_error(fmt::format("year\tssb\tcatch\n1990\t50\t5\n{}\n1992\t30\t3\n", row)),
                AllOf(HasSubstr("line 3"), HasSubstr("looks like a row of data")));
  }
  expect_usual_stock(std::string("year,ssb,catch") + usual_rows + "From ICES 2019 2020\n");
  // A short row is not split at a decimal comma, or at a space that groups digits.
  EXPECT_THAT(read_stock("year;ssb;catch\n1990;50,5;5\n1991;40,5\n1992;30;3\n").biomass,
              values_are({50.5, 40.5, 30}));
  EXPECT_THAT(read_stock("year;ssb;catch\n1990;50 000;5\n1991;40 500\n1992;30;3\n").biomass,
              values_are({50000, 40500, 30}));
}

TEST(Misreads, PopulationsAreNotCatchStatistics) {
  const std::vector<Stock> stocks = read_text(
                                        "ID,Binomial,Species,Country,Units,X1990,X1991\n7,Aus_bus,bus,XA,"
                                        "tonnes,5,6\n8,Aus_bus,bus,XB,count,NULL,9\n")
                                        .stocks;
  EXPECT_THAT(names_in(stocks), ElementsAre("Aus bus 7", "Aus bus 8"));
  EXPECT_THAT(stocks.at(0).biomass, values_are({5, 6}));
  EXPECT_THAT(stocks.at(0).catches, values_are({missing, missing}));
  for (const char* table : {"Species,Country,Method,1990,1991\nCod,XA,trawl,5,6\n",
                            "Biomass estimates\nSpecies,Country,1990,1991\nCod,XA,5,6\n"})
    EXPECT_THAT(reading_error(table), HasSubstr("--stock-columns biomass"));
  EXPECT_THAT(read_text("Species,Country,1990,1991\nCod,XA,5,6\n").sources[0].warnings,
              has_text("read as catches"));
}

TEST(Misreads, EquilibriaAreNotYears) {
  for (const char* table :
       {"Yr,era,biomass,catch\n1988,virg,99,0\n1989,Init,88,9\n1990,time,50,5\n1991,time,40,4\n1992,time,30,"
        "3\n",
        "Yr,Era,biomass,catch\n1989,Initial,88,9\n1990,Main,50,5\n1991,Main,40,4\n1992,Late,30,3\n",
        ",Yr,ssb,catch\nSSB_Virgin,1989,99,0\nSSB_1990,1990,50,5\nSSB_1991,1991,40,4\nSSB_1992,1992,30,3\n",
        "Yr,ssb,catch\nVIRG,99,0\nINIT,88,9\n1990,50,5\n1991,40,4\n1992,30,3\n"})
    expect_usual_stock(table);
  const std::string header = "Fleet,Yr,vuln_bio,dead_bio\n";
  const std::string later = "1,1990,70,3\n2,1990,60,2\n";
  EXPECT_THAT(read_stock(header + later + "1,1989,0,9\n2,1989,0,9\n").catches, values_are({5}));
  EXPECT_THAT(read_stock(header + later + "1,1989,80,9\n2,1989,0,0\n").catches, values_are({9, 5}));
  EXPECT_EQ(read_stock("year,status,catch\n1990,final,5\n1991,initial,4\n").catches.size(), 2);
}

TEST(Misreads, ASeriesGoesByItsOwnYears) {
  for (const char* header :
       {"Year,Catch,Year.1,CPUE", "Year,Catch,Year,CPUE", "Year...1,Catch,Year...3,CPUE",
        "yr,catch,survey year,index", "catch_year,catch,cpue_year,cpue", "year,landings,YearIndex,index"}) {
    const Stock stock = read_stock(std::string(header) + "\n1990,5,1991,0.5\n1991,4,1992,0.4\n,,1993,0.3\n");
    EXPECT_THAT(stock.catches, values_are({5, 4, missing, missing})) << header;
    EXPECT_THAT(stock.biomass, values_are({missing, 0.5, 0.4, 0.3})) << header;
  }
  EXPECT_THAT(read_stock("catch,year,index,year\n5,1990,0.5,1991\n4,1991,0.4,1992\n").biomass,
              values_are({missing, 0.5, 0.4}));
  EXPECT_THAT(read_stock("year,catch,year.1,sst\n1990,5,1991,8\n1991,4,,\n", {.covariates = {"sst"}})
                  .covariates.at("sst"),
              values_are({missing, 8}));
  expect_usual_stock(
      "year,year2,biomass,catch,year class\n1990,1991,50,5,1988\n1991,1992,40,4,1989\n1992,1993,30,3,1990\n");
  EXPECT_THAT(read_text("year,catch,cruise year,index\n1990,5,1995,1\n1991,4,1996,2\n").sources[0].warnings,
              has_text("\"cruise year\" holds other years"));
}

TEST(Misreads, OtherYearsApplyOnlyToTheirOwnSeries) {
  expect_usual_stock("year,ssb,catch,survey_year\n1990,50,5,1989\n1991,40,4,1990\n1992,30,3,1991\n");
  expect_usual_stock("year,catch,year.1,cpue,ssb\n1990,5,1995,1,50\n1991,4,1996,2,40\n1992,3,,,30\n");
  expect_usual_stock("year,catch,survey_year,index\n1990,5,1989,50\n1991,4,1989,40\n1992,3,1989,30\n");
  const std::string unclear = "year,catch,year.1,ssb\n1990,5,1991,50\n1991,4,1992,40\n1992,3,1993,30\n";
  EXPECT_THAT(read_text(unclear).sources[0].warnings,
              has_text("\"ssb\" by column 3; --column year=year dates all"));
  expect_usual_stock(unclear, {.columns = {"year=year"}});
  EXPECT_THAT(read_stock("year,catch,Survey,index\n1990,5,1991,1\n1991,4,1992,2\n1992,3,1993,3\n").biomass,
              values_are({missing, 1, 2, 3}));
}

TEST(Misreads, BracketsNeverDisplaceAPlainName) {
  expect_usual_stock(
      "year,SSB,Landings,Recreational (catch),Prey (biomass)\n1990,50,5,1,9\n1991,40,4,1,9\n1992,30,3,1,9\n");
  expect_usual_stock(
      "Year,1990,1991,1992\nSSB,50,40,30\nPrey (biomass),9,9,9\nLandings,5,4,3\nUnallocated (catch),1,1,1\n");
  expect_usual_stock(std::string("year,TSB (tonnes),Catch (biomass)") + usual_rows);
  expect_usual_stock(std::string("year,Adult.fish..SSB.,catch") + usual_rows);
  EXPECT_THAT(read_stock(std::string("year,ssb,Fangst (catch)") + usual_rows).warnings,
              has_text("as its brackets suggest"));
}

TEST(Misreads, LongFormsOfPopulationsAndOfLabelsAreKnown) {
  const Dataset populations = read_text(
      "ID,Binomial,Country,year,value\n7,Aus_bus,XA,1990,5\n8,Aus_bus,XB,1990,9\n7,Aus_bus,XA,1991,6\n");
  EXPECT_THAT(populations.stocks.at(0).biomass, values_are({5, 6}));
  EXPECT_THAT(populations.stocks.at(1).biomass, values_are({9}));
  EXPECT_THAT(read_stock("Yr,Label,value\n1989,SSB_Virgin,99\n1990,SSB_1990,50\n1991,SSB_1991,40\n").biomass,
              values_are({50, 40}));
  EXPECT_THAT(reading_error(",,catch\ncod,1990,5\nling,1990,6\n"), HasSubstr("column 1, which has no name"));
}

TEST(Misreads, YearsWithNoNameAreFoundAnywhere) {
  for (const std::string name : {"", "...1", "Unnamed: 0", "X", "V1", "Column1"})
    expect_usual_stock(name + ",biomass,catch\n1992,30,3\n1990,50,5\n1991,40,4\n");
  expect_usual_stock(",biomass,catch,Unnamed: 3\n0,50,5,1990\n1,40,4,1991\n2,30,3,1992\n");
  expect_usual_stock("Stock name,,ssb,catch\na,1990,50,5\na,1991,40,4\na,1992,30,3\n");
  EXPECT_THAT(reading_error(",,biomass\n1990,1995,5\n1991,1996,6\n"),
              HasSubstr("no column was recognised as the year"));
}

TEST(Misreads, StackedTablesDoNotRunTogether) {
  const std::string first = std::string("North\nyear,biomass,catch") + usual_rows;
  for (const char* second :
       {"year,catch,biomass\n1993,2,20\n", "Yr,Landings\n1980,2\n", ",Catch,Effort\n1980,2,7\n",
        "year,biomass (kt),catch\n1993,2,20\n", "South\nyear,biomass,catch\n1970,20,2\n",
        "year,biomass,catch\n1990,20,2\n", "South\n1990,20,2\n"})
    EXPECT_THAT(reading_error(first + second), HasSubstr("several tables")) << second;
  EXPECT_THAT(reading_error("North,1990,1991,1992\nCatch,1,2,3\nSouth,1991,1992,1993\nCatch,4,5,6\n"),
              HasSubstr("several tables"));
  for (const char* second :
       {"year,biomass,catch\n1993,20,2\n", "Table 1, continued\nyear,biomass,catch\n1993,20,2\n"})
    EXPECT_THAT(read_stock(first + second).biomass, values_are({50, 40, 30, 20}));
  EXPECT_EQ(read_text("A\nstock,year,ssb\na,1990,5\nB\nstock,year,ssb\nb,1990,6\n").stocks.size(), 2);
  EXPECT_THAT(read_text("year,recruits\n1990,7\n1991,8\n" + first).sources[0].warnings,
              has_text("another table above"));
}

TEST(Misreads, ARowOfDataIsNotTakenForTheHeader) {
  const Dataset data = read_text(
      "label,estimate,year,era\nbiomass,99,NA,time\nbiomass,50,1990,time\ncatch,5,1990,time\nbiomass,7,1989,"
      "init\nsteepness,0.7,,\n");
  EXPECT_THAT(data.stocks.at(0).biomass, values_are({50}));
  EXPECT_THAT(data.sources[0].warnings, has_text("no year: line 2, 6"));
  EXPECT_THAT(read_stock("label,estimate,year,fleet\nbiomass,50,1990,NA\nlandings_weight,3,1990,a\nlandings_"
                         "weight,2,1990,b\n")
                  .catches,
              values_are({5}));
}

TEST(Misreads, BracketsMayNameTheQuantity) {
  for (const std::string header :
       {"year,Gytebestand (SSB),Catch biomass", "year,\"Spawning stock (SSB, t)\",Biomass (landings)",
        "year,Biomass (t),\"Biomass (catch, t)\"", "year,Stock (TSB),Landed weight (t)"})
    expect_usual_stock(header + usual_rows);
  expect_usual_stock("Year,1990,1991,1992\nAdults (SSB),50,40,30\nBiomass (catch),5,4,3\n");
  for (const std::string name :
       {"CV (SSB)", "log(SSB)", "Temperature (B)", "Recruitment (index)", "Biomass (discards)"})
    EXPECT_EQ(read_stock("year," + name + ",catch" + usual_rows).biomass_kind, BiomassKind::none) << name;
  expect_usual_stock(std::string("year,Adults (SSB),catch") + usual_rows, {.columns = {"biomass=Adults"}});
}

TEST(Misreads, AColumnOfAmountsIsNotAColumnOfStocks) {
  expect_usual_stock(std::string("year,Stock (t),catch") + usual_rows);
  EXPECT_EQ(read_stock("year,stock\n1990,5\n1991,5\n1992,10\n1993,10\n1994,15\n1995,15\n1996,20\n1997,20\n")
                .biomass.size(),
            8);
  expect_usual_stock(std::string("year,population,catch") + usual_rows);
  const Stock flr = read_stock("year,stock,harvest,landings\n1990,50,0.1,5\n1991,40,0.2,4\n1992,30,0.3,3\n");
  EXPECT_THAT(flr.catches, values_are({5, 4, 3}));
  EXPECT_THAT(flr.fishing_mortality, values_are({0.1, 0.2, 0.3}));
  expect_usual_stock(std::string("year,stock,harvest") + "\n1990,50,5\n1991,40,4\n1992,30,3\n");
  EXPECT_THAT(
      names_in(read_text("year,stock,catch\n1990,7,1\n1991,7,1\n1992,7,1\n1990,8,1\n1991,8,1\n").stocks),
      ElementsAre("7", "8"));
}

TEST(Misreads, SalmonAreCountedAndNotWeighed) {
  const auto kind = [](const std::string& label) {
    return read_stock("stock,year,metric,value,description,units\na,1990,Abundance,5," + label + "\n")
        .biomass_kind;
  };
  EXPECT_EQ(kind("Spawning escapement,Adults"), BiomassKind::other);
  EXPECT_EQ(kind("Natural spawners,"), BiomassKind::other);
  EXPECT_EQ(kind("Spawner abundance,Redds/km"), BiomassKind::index);
  EXPECT_EQ(kind("Spawners,Metric Tons"), BiomassKind::spawning);
}

TEST(Misreads, CodesForUnitsAreNotAddedInSilence) {
  const std::string rows = "\n1990,a,1,5\n1990,b,2,6\n";
  const ReadOptions summed{.sum_over = {"fleet"}};
  EXPECT_THAT(reading_error("year,fleet,catch_units,catch" + rows, summed),
              HasSubstr("is in \"1\" here, but in \"2\""));
  EXPECT_THAT(read_stock("year,fleet,units,catch" + rows, summed).warnings, has_text("both \"1\" and \"2\""));
  const Stock same = read_stock("year,fleet,catch_units,catch\n1990,a,1,5\n1990,b,1,6\n", summed);
  EXPECT_THAT(same.catches, values_are({11}));
  EXPECT_THAT(same.warnings, IsEmpty());
}

TEST(Misreads, ImpossibleValuesAreNamedWithTheirYears) {
  const auto warnings = [](const std::string& header, const Names& values) {
    std::string table = header + "\n";
    for (std::size_t t = 0; t < values.size(); ++t) table += fmt::format("{},{}\n", 1990 + t, values[t]);
    return plausibility_warnings(read_stock(table));
  };
  EXPECT_THAT(warnings("year,catch", {"50", "60", "55000", "40", "70"}), has_text("catch in 1992 differs"));
  EXPECT_THAT(warnings("year,ssb", {"50", "60", "0.055", "40", "70"}), has_text("biomass in 1992 differs"));
  EXPECT_THAT(warnings("year,catch", {"50", "60", "40", "70", "55000"}), has_text("catch in 1994 differs"));
  EXPECT_THAT(warnings("year,catch", {"50", "60", "0.055", "40", "70"}), has_text("catch in 1992 differs"));
  EXPECT_THAT(warnings("year,catch", {"50", "60", "0.1", "0.05", "40", "70"}), IsEmpty());
  EXPECT_THAT(warnings("year,ssb", {"50000", "60", "55", "40", "70"}),
              ElementsAre(HasSubstr("biomass in 1990 differs")));
  EXPECT_THAT(warnings("year,catch", {"0.1", "60", "40", "70", "55"}), IsEmpty());
  EXPECT_THAT(warnings("year,ssb", {"5000", "900", "100", "9", "80", "700", "4000"}), IsEmpty());
  EXPECT_THAT(warnings("year,ssb,catch", {"50,5", "0,5", "40,5"}), has_text("zero in 1991"));
  EXPECT_THAT(warnings("year,biomass (t),ssb (kt)", {"500,0.2", "500,0.7"}),
              has_text("total biomass \"biomass (t)\" in 1991,"));
  EXPECT_THAT(warnings("year,biomass (kt),ssb (t)", {"5,700"}), IsEmpty());
  EXPECT_THAT(warnings("Yr,Bio_all,SpawnBio", {"5,700"}), IsEmpty());
}

TEST(Misreads, EveryRowIsUsedOrHasAReason) {
  const Source source =
      read_text(
          "Title\nstock,year,variable,value\nunits,,,t\na,1989,ssb,1\na,1990,ssb,1\na,1990,biomass,2\n"
          "a,1991,biomass,\na,1990,recruits,3\nb,1990,biomass,4\na,,biomass,5\n",
          {.excluded = {"b"}, .from_year = 1990})
          .sources[0];
  std::map<std::string, std::vector<std::size_t>> lines;
  for (const Source::UnusedRows& rows : source.unused_rows) lines[rows.reason] = rows.lines;
  const std::map<std::string, std::vector<std::size_t>> expected{
      {"above the column names", {1}},
      {"of units, notes or summaries", {3}},
      {"of stocks, years or values that the options leave out", {4, 9}},
      {"of a series, assessment or stock that was not chosen", {5}},
      {"with no value in a column that is used", {7}},
      {"of a quantity that is not used", {8}},
      {"with no year", {10}}};
  EXPECT_EQ(lines, expected);
  EXPECT_EQ(source.used_rows, 1);
}

}  // namespace
}  // namespace shoal::test
