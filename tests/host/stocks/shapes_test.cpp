// The shapes in which people, and their assessment programs, keep series.
#include "tests/support/reading.hpp"

namespace shoal::test {
namespace {

TEST(Shapes, DlmtoolsFileGivesItsNameUnitAndSeriesButNotItsSingleValues) {
  const Dataset data = read_text(
      "Name,Data,,\nName,Red porgy,,\nUnits,thousand pounds,,\nYear,1990,1991,1992\nCatch,5,6,7\nCV "
      "Catch,0.1,0.1,0.1\n"
      "Abundance index,NA,1.5,1\nDepletion,0.3,,\nM,0.2,,\nCAL_bins,10,20,30,40,50\n");
  const Stock& stock = data.stocks.at(0);
  EXPECT_EQ(stock.name, "Red porgy");
  EXPECT_EQ(stock.catch_unit, "thousand pounds");
  EXPECT_THAT(stock.catches, values_are({5, 6, 7}));
  EXPECT_THAT(stock.biomass, values_are({missing, 1.5, 1}));
  EXPECT_THAT(data.sources[0].unused_columns, ElementsAre("CAL_bins", "CV Catch"));
}

TEST(Shapes, YearsThatCountFromOneAreToldFromAges) {
  EXPECT_THAT(read_stock("Name,Ray\nYear,1,2,3\nCatch,5,6,7\n").catches, values_are({5, 6, 7}));
  EXPECT_THAT(reading_error("Year,1,2,3+\n1990,5,6,7\n"), HasSubstr("If these are ages"));
}

TEST(Shapes, YearsMayRunAcrossForSeveralStocksAndInSeveralBlocks) {
  const std::vector<Stock> stocks = read_text(
                                        "Summary\nstock;variable;unit;X1991;X1990;Mean\na;SSB;kt;2,5;2;2,"
                                        "25\na;Landings;t;400;300;350\nb;TSB;t;9;8;8,5\n")
                                        .stocks;
  EXPECT_THAT(stocks.at(0).biomass, values_are({2, 2.5}));
  EXPECT_EQ(stocks.at(0).catch_scale, 1e-3);
  EXPECT_EQ(stocks.at(1).biomass_kind, BiomassKind::total);
  const Stock blocks =
      read_stock("YEAR,1990,1991\nTOTSPBIO,1,2\nFbar 3-6,0.1,0.2\nYEAR,1992,1993\nTOTSPBIO,3,4\n");
  EXPECT_THAT(blocks.biomass, values_are({1, 2, 3, 4}));
  EXPECT_THAT(blocks.fishing_mortality, values_are({0.1, 0.2, missing, missing}));
}

TEST(Shapes, EachOfSeveralTablesInOneSheetKeepsItsNameUnitAndYears) {
  const std::vector<Stock> stocks = read_text(
                                        "Name,a\nYear,1990,1991\nCatch,1,2\nYear,1992\nCatch,3\nUnits,"
                                        "kg\nName,b\nYear,1990,1991\nCatch,4,5\nUnits,kt\n")
                                        .stocks;
  EXPECT_THAT(stocks.at(0).catches, values_are({1, 2, 3}));
  EXPECT_EQ(stocks.at(0).catch_unit, "kg");
  EXPECT_EQ(stocks.at(1).first_year, 1990);
  EXPECT_EQ(stocks.at(1).catch_unit, "kt");
  const std::string rivers = "River,1990,1991\nEel,1,2\nRiver,1992,1993\nEel,3,4\n";
  EXPECT_THAT(read_stock(rivers, {.where = {"River=Eel"}, .stock_columns = {"catch"}}).catches,
              values_are({1, 2, 3, 4}));
}

TEST(Shapes, AFleetOfMostlyBadCellsIsNotPassedOver) {
  EXPECT_THAT(reading_error("Year,Net,Line\n1990,9,<1\n1991,9,<1\n1992,9,2\n",
                            {.stock_columns = {"catch"}, .name = "x"}),
              HasSubstr("\"<1\" is not a number"));
}

TEST(Shapes, RowsUnderYearsMayBeStocksOrFleets) {
  const std::string table = "Landings (t),1990,1991\nNorway,1,2\nFaroes,10,20\nTotal,11,22\n";
  const std::vector<Stock> stocks = read_text(table, {.stock_columns = {"catch"}}).stocks;
  EXPECT_THAT(names_in(stocks), ElementsAre("Faroes", "Norway"));
  EXPECT_EQ(stocks.at(0).catch_unit, "t");
  EXPECT_THAT(read_stock(table, {.stock_columns = {"catch"}, .name = "ling"}).catches, values_are({11, 22}));
  EXPECT_THAT(read_stock(table, {.columns = {"catch=Total"}}).catches, values_are({11, 22}));
}

TEST(Shapes, ColumnsMayBeStocksOrFleets) {
  const std::string table =
      "\"\",Year,Cod (kt),Hake (north),Remarks,All species\n1,1990,1,30,,31\n2,1991,NA,40,storm,40\n";
  const std::vector<Stock> stocks = read_text(table, {.stock_columns = {"ssb"}}).stocks;
  EXPECT_THAT(names_in(stocks), ElementsAre("Cod", "Hake (north)"));
  EXPECT_EQ(stocks.at(0).biomass_unit, "kt");
  EXPECT_EQ(stocks.at(1).biomass_kind, BiomassKind::spawning);
  EXPECT_THAT(stocks.at(1).biomass, values_are({30, 40}));

  const std::string fleets =
      "Year,Biomass,Trawl,Long line,Effort,Total\n1990,100,1,2,900,3\n1991,90,,4,900,4\n";
  const Stock summed =
      read_stock(fleets, {.excluded = {"Effort"}, .stock_columns = {"catch"}, .name = "ling"});
  EXPECT_THAT(summed.catches, values_are({3, 4}));
  EXPECT_THAT(summed.biomass, values_are({100, 90}));
  EXPECT_THAT(read_stock(fleets, {.columns = {"catch=Trawl+Long line"}}).catches, values_are({3, 4}));
}

TEST(Shapes, EachFileMayHoldOneQuantityOfEveryStock) {
  const std::vector<Stock> stocks =
      read_texts({{"b.csv", "year,x,y\n1990,10,20\n"}, {"c.csv", "year,y,x\n1990,2,1\n"}},
                 {.stock_columns = {"biomass", "catch"}})
          .stocks;
  EXPECT_THAT(stocks.at(1).biomass, values_are({20}));
  EXPECT_THAT(stocks.at(1).catches, values_are({2}));
}

TEST(Shapes, JabbasFilesBecomeOneStock) {
  const std::vector<std::pair<std::string, std::string>> files{
      {"catch.csv", "Yr,JP,ES,Total\n1990,1,2,3\n1991,2,2,4\n"},
      {"cpue.csv", "Year,JP,BR_early\n1991,0.5,7\n1992,0.4,NA\n"}};
  for (const ReadOptions& options :
       {ReadOptions{.columns = {"catch=Total", "index=cpue.csv:JP"}, .name = "SWO"},
        ReadOptions{.columns = {"index=cpue.csv:JP"}, .stock_columns = {"catch"}, .name = "SWO"}}) {
    const Dataset data = read_texts(files, options);
    ASSERT_EQ(data.stocks.size(), 1);
    EXPECT_EQ(data.stocks[0].name, "SWO");
    EXPECT_THAT(data.stocks[0].catches, values_are({3, 4, missing}));
    EXPECT_THAT(data.stocks[0].biomass, values_are({missing, 0.5, 0.4}));
    EXPECT_THAT(data.sources.at(1).unused_columns, ElementsAre("BR_early"));
  }
  const auto error_with = [&](const ReadOptions& options) {
    return error_of([&] { read_texts(files, options); });
  };
  EXPECT_THAT(error_with({.stock_columns = {"catch"}, .name = "SWO"}), HasSubstr("would apply to each"));
  EXPECT_THAT(error_with({.columns = {"catch=Total", "index=JP"}, .name = "SWO"}),
              HasSubstr("--column index=cpue.csv:JP"));
  EXPECT_THAT(error_with({.columns = {"catch=Total", "index=BR_early", "f=Typo"}, .name = "SWO"}),
              HasSubstr("f=Typo names no column"));
  EXPECT_THAT(error_with({.columns = {"catch=JP", "catch=ES"}}), HasSubstr("gives the role catch twice"));
}

TEST(Shapes, ANameDoesNotMergeTheStocksOfOneFile) {
  const std::string table = "stock,year,ssb\na,1990,1\nb,1991,2\n";
  EXPECT_THAT(reading_error(table, {.name = "x"}), HasSubstr("--stock a"));
  EXPECT_EQ(read_stock(table, {.stocks = {"b"}, .name = "x"}).name, "x");
}

TEST(Shapes, SpictsCatchAndIndexKeepTheirOwnTimes) {
  const Stock stock = read_stock(
      "timeC,obsC,timeI,obsI\n1990,1,1991.75,0.5\n1990.5,2,1992.75,0.4\n1991,3,NA,NA\n1991.5,4,NA,NA\n");
  EXPECT_EQ(stock.first_year, 1990);
  EXPECT_THAT(stock.catches, values_are({3, 7, missing}));
  EXPECT_THAT(stock.biomass, values_are({missing, 0.5, 0.4}));
  const std::string two =
      "obsC,timeC,obsI1,timeI1,obsI2,timeI2\n1,1990,5,1990.2,8,1991.8\n2,1991,6,1991.2,,\n";
  EXPECT_THAT(read_stock(two).biomass, values_are({5, 6}));
  EXPECT_THAT(read_stock(two, {.columns = {"index=obsI2"}}).biomass, values_are({missing, 8}));
}

constexpr const char* r4ss_timeseries =
    "Area,Yr,Era,Seas,Bio_all,Bio_smry,SpawnBio,dead(B):_1,retain(B):_1,dead(N):_1,F:_1,dead(B):_2\n"
    "1,1988,VIRG,1,999,9,9,0,0,0,0,0\n1,1989,INIT,1,999,9,9,7,7,7,0,7\n"
    "1,1990,TIME,1,100,90,40,1,1,50,0.1,2\n1,1990,TIME,2,120,95,_,3,2,50,0.1,4\n"
    "2,1990,TIME,1,100,90,40,10,9,50,0.1,0\n2,1990,TIME,2,130,95,_,0,0,0,0,0\n"
    "1,1991,FORE,1,80,70,30,5,5,50,0.1,0\n2,1991,FORE,1,70,60,30,5,5,50,0.1,0\n";

TEST(Shapes, R4ssGivesTheBiomassAtTheStartOfEachYearAndAllThatDied) {
  const Stock stock = read_stock(r4ss_timeseries);
  EXPECT_EQ(stock.first_year, 1990);
  EXPECT_THAT(stock.biomass, values_are({200, 150}));
  EXPECT_THAT(stock.catches, values_are({20, 10}));
  EXPECT_THAT(stock.warnings, has_text("from 1991 on is a forecast"));
  EXPECT_THAT(read_stock(r4ss_timeseries, {.drop_forecast = true}).biomass, values_are({200}));
}

TEST(Shapes, R4ssHasOtherTablesToo) {
  const Stock per_recruit = read_stock("Yr,Era,Bio_all,YPR,SSB,Dead_Catch_B\n1990,TIME,999,0.2,40,5\n");
  EXPECT_THAT(per_recruit.biomass, values_are({40}));
  EXPECT_THAT(per_recruit.catches, values_are({5}));
  EXPECT_THAT(
      read_stock("Fleet,Fleet_Name,Yr,Seas,Obs,kill_bio\n1,net,1990,1,2,3\n2,line,1990,1,4,5\n").catches,
      values_are({8}));
  const Stock derived = read_stock(
      "Label,Value,StdDev\nSSB_Virgin,99,1\nSSB_1990,50,1\nSSB_1991,40,1\nF_1990,1.3,1\nRecr_1990,7,1\n");
  EXPECT_THAT(derived.biomass, values_are({50, 40}));
  EXPECT_THAT(derived.fishing_mortality, values_are({missing, missing}));
}

TEST(Shapes, TheSummariesOfTafSamAndVpaNeedNoFlag) {
  const std::map<std::string, std::string> tables{
      {"TAF",
       "Year,Rec,Rec_lo,SSB,SSB_lo,SSB_hi,Catch,Landings,Discards,Fbar,Fbar_lo\n1990,9,8,50,1,99,7,6,1,0.2,0."
       "1\n1991,9,8,40,1,99,8,7,1,0.3,0.1\n"},
      {"SAM by write.csv",
       "\"\",\"R(age "
       "1)\",\"Low\",\"SSB\",\"Low\",\"Fbar(2-4)\",\"Catch\"\n\"1990\",9,8,50,1,0.2,7\n\"1991\",9,8,40,1,0.3,"
       "8\n"},
      {"SAM by write.table", "\"SSB\" \"Fbar(2-4)\" \"Catch\"\n\"1990\" 50 0.2 7\n\"1991\" 40 0.3 8\n"},
      {"VPA",
       "Table 16 Summary\n,RECRUITS,TOTSPBIO,LANDINGS,YIELD/SSB,FBAR 3- 7\n,Age "
       "1,,,,\n1990,9,50,7,0.14,0.2\n1991,9,40,8,0.2,0.3\n"
       "Arith.,,,,,\nMean,9,45,7.5,0.17,0.25\n0 Units,(Thousands),(Tonnes),(Tonnes),,\n"},
      {"FLR",
       "age,year,unit,season,data,qname\nall,1990,unique,all,50,SSB\nall,1991,unique,all,40,SSB\nall,1990,"
       "unique,all,7,Catch\n"
       "all,1991,unique,all,8,Catch\n3-6,1990,unique,all,0.2,F\n3-6,1991,unique,all,0.3,F\n1,1990,unique,all,"
       "9,Rec\n"},
      {"footers",
       "Year,SSB,Catch,F\n1990,50,7,0.2\n1991,40,8,0.3\nGM 1990-91,45,7,0.2\n1990-91 "
       "average,45,7,0.2\nAM 90-91,45,,\nBlim,20,,\n"}};
  for (const auto& [name, table] : tables) {
    const Stock stock = read_stock(table);
    EXPECT_EQ(stock.first_year, 1990) << name;
    EXPECT_THAT(stock.biomass, values_are({50, 40})) << name;
    EXPECT_THAT(stock.catches, values_are({7, 8})) << name;
    EXPECT_THAT(stock.fishing_mortality, values_are({0.2, 0.3})) << name;
  }
  EXPECT_THAT(reading_error("Year,SSB\n1990,50\nn/k,45\n1992,40\n"), HasSubstr("is not a year"));
}

TEST(Shapes, ATidyTableGivesQuantitiesAndCovariates) {
  const std::string table = "stock,year,name,value\na,1990,biomass,9\na,1990,taken,2\na,1990,sst,-1\n";
  const Stock stock = read_stock(table, {.columns = {"catch=taken"}, .covariates = {"sst"}});
  EXPECT_THAT(stock.biomass, values_are({9}));
  EXPECT_THAT(stock.catches, values_are({2}));
  EXPECT_THAT(stock.covariates.at("sst"), values_are({-1}));
}

TEST(Shapes, AFlagThatCannotActSaysSo) {
  const std::string smart = "stock,year,metric,description,value\na,1990,Catch,Total,5\n";
  const ReadOptions options{
      .sheet = "2", .columns = {"ssb=x"}, .excluded = {"b"}, .stock_columns = {"catch"}};
  const Names warnings = read_text(smart, options).sources[0].warnings;
  for (const char* flag : {"--sheet", "--column ssb=x", "--exclude b", "--stock-columns"})
    EXPECT_THAT(warnings, has_text(flag));
}

}  // namespace
}  // namespace shoal::test
