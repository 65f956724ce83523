#include "host/analyses/common/series.hpp"
#include "host/stocks/stocks.hpp"
#include "shoal/inventory.hpp"
#include "tests/support/json.hpp"
#include "tests/support/reading.hpp"

namespace shoal::test {
namespace {

TEST(Layouts, RamViewPrefersTotalBiomassAndIgnoresRatios) {
  const Dataset data = read_text(
      "stockid,stocklong,year,BdivBmsypref,TBbest,TCbest,ERbest,SSB,F,FdivFmsy\n"
      "A,Long A,1990,2,100,6e-4,0.1,50,0.3,9\nB,Long B,1990,2,NA,5,NA,40,NA,9\n");
  EXPECT_EQ(data.sources[0].layout, "RAM Legacy view");
  EXPECT_THAT(data.stocks[0].biomass, values_are({100}));
  EXPECT_THAT(data.stocks[0].fishing_mortality, values_are({0.3}));
  EXPECT_THAT(data.stocks[0].exploitation, values_are({0.1}));
  EXPECT_EQ(data.stocks[1].biomass_kind, BiomassKind::spawning);
}

TEST(Layouts, RamLongTableTakesTheBestSeriesAndItsUnit) {
  const Stock stock = read_text(
                          "assessid,stockid,stocklong,tsid,tsyear,tsvalue\nX-A-1990-1991-Y,A,Whiting IIIa, "
                          "VIId,TB-relative,1990,0.5\n"
                          "X-A-1990-1991-Y,A,W,TB-E03MT,1990,7\nX-A-1990-1991-Y,A,W,TC-1-MT,1990,3\nX-A-1990-"
                          "1991-Y,A,W,TC-E03,1990,1\n"
                          "X-A-1990-1991-Y,A,W,TC-MT,1990,700\n(5 rows)\n")
                          .stocks.at(0);
  EXPECT_THAT(stock.biomass, values_are({7}));
  EXPECT_THAT(stock.catches, values_are({700}));
  EXPECT_EQ(stock.catch_scale, 1e-3);
}

TEST(Layouts, Ram2010ViewChoosesOneAssessmentOfAStock) {
  const std::vector<Stock> stocks =
      read_text(
          "assessid,tsyear,ssb,total,f,catch_landings\n1,DFO-PAC-HER-4-1960-1991-A,1990,1,2,0.1,NA\n"
          "2,DFO-PAC-HER-4-1960-1991-A,1991,1,3,0.1,1\n3,RAM-HER-4-1950-1989-B,1989,1,9,0.1,1\n")
          .stocks;
  ASSERT_EQ(stocks.size(), 1);
  EXPECT_THAT(stocks[0].biomass, values_are({2, 3}));
  EXPECT_THAT(stocks[0].other_assessments, ::testing::ElementsAre("RAM-HER-4-1950-1989-B"));
}

constexpr const char* ices_summary =
    "fishstock,AssessmentYear,Year,low_SSB,SSB,catches,landings,F,Purpose,units,stockSizeDescription,"
    "stockSizeUnits,fishingPressureDescription\n"
    "a,2019,2018,1,10,NA,4,0.2,Bench,tonnes,SSB,tonnes,F\na,2019,2019,1,11,NA,NA,NA,Bench,tonnes,SSB,tonnes,"
    "F\n"
    "a,2019,2018,1,20,NA,5,0.2,Advice,tonnes,SSB,tonnes,F\na,2019,2019,1,21,NA,NA,NA,Advice,tonnes,SSB,"
    "tonnes,F\n"
    "b,2019,2018,1,0.9,3,NA,1.4,Advice,tonnes,B/Bmsy,tonnes,F/"
    "Fmsy\nc,2019,2018,1,8,3,NA,0.3,Advice,tonnes,Biomass Index,kg/h,Harvest rate\n";

TEST(Layouts, IcesLabelsDecideWhatTheColumnsHold) {
  const std::vector<Stock> stocks = read_text(ices_summary).stocks;
  EXPECT_EQ(stocks.at(0).assessment, "Advice");
  EXPECT_THAT(stocks[0].catches, values_are({5, missing}));
  EXPECT_THAT(stocks[0].notes, ::testing::Contains(HasSubstr("2019 is a forecast")));
  EXPECT_EQ(stocks.at(1).biomass_kind, BiomassKind::relative);
  EXPECT_THAT(stocks[1].fishing_mortality, values_are({missing}));
  EXPECT_EQ(stocks.at(2).biomass_kind, BiomassKind::index);
  EXPECT_THAT(stocks[2].exploitation, values_are({0.3}));
}

TEST(Layouts, TheUserCanChooseAssessmentsStocksRowsAndYears) {
  EXPECT_THAT(read_text(ices_summary, reading(&ReadOptions::assessments, {"a=bench"})).stocks[0].biomass,
              values_are({10, 11}));
  EXPECT_EQ(read_text(ices_summary, reading(&ReadOptions::assessments, {"all"})).stocks.at(1).name,
            "a @ Bench");
  EXPECT_THAT(read_text(ices_summary, reading(&ReadOptions::drop_forecast, true)).stocks[0].biomass,
              values_are({20, missing}));
  EXPECT_EQ(read_text(ices_summary, reading(&ReadOptions::stocks, {"[bc]*"})).stocks.size(), 2);
  EXPECT_EQ(read_text(ices_summary, reading(&ReadOptions::excluded, {"A"})).stocks.at(0).name, "b");
  EXPECT_EQ(read_text(ices_summary, reading(&ReadOptions::where, {"purpose=Bench"})).stocks.size(), 1);
  EXPECT_THAT(read_text(ices_summary, reading(&ReadOptions::from_year, 2019)).stocks[0].biomass,
              values_are({21}));
  EXPECT_THAT(reading_error(ices_summary, reading(&ReadOptions::stocks, {"bb"})),
              HasSubstr("nearest is \"b\""));
  EXPECT_THAT(reading_error(ices_summary, reading(&ReadOptions::assessments, {"1999"})),
              HasSubstr("matches no assessment"));
}

TEST(Layouts, IcesDownloadAndOverview) {
  const Dataset download = read_text(
      "AssessmentKey,FishStock,Year,Low_TBiomass,TBiomass,StockSize,High_StockSize,Catches,FishingPressure,"
      "FMSY\n"
      "7,a,1990,1,50,30,99,5,0.2,0.9\n");
  EXPECT_EQ(download.sources[0].layout, "ICES download");
  EXPECT_THAT(download.stocks[0].biomass, values_are({50}));
  const Dataset overview = read_text(
      "Year,StockKeyLabel,F,SSB,landings,catches,AssessmentYear,Flim\n1991,a,0.2,30,4,NA,2019,1\n1990,a,0.2,"
      "31,5,6,2019,1\n");
  EXPECT_EQ(overview.sources[0].layout, "ICES overview");
  EXPECT_THAT(overview.stocks[0].catches, values_are({5, 4}));
}

TEST(Layouts, StockSmartInBothForms) {
  const Dataset wide = read_text(
      "Stock Name,,Cod,Cod,Cod\nAssessment Year,,2005,2005,2005\nParameter,Year,Abundance,Fmort,Catch\n"
      "Description,,Total Biomass,1-SPR,Landings\nUnit,,Thousand Metric Tons,Rate,mt\n,1990,2,0.5,300\n");
  const Dataset narrow = read_text(
      "stock_name,year,value,metric,description,units,assessment_year\nCod,1990,300,Catch,Landings,mt,2005\n"
      "Cod,1990,2,Abundance,Total Biomass,Thousand Metric Tons,2005\nCod,1990,0.5,Fmort,1-SPR,Rate,2005\n");
  EXPECT_EQ(content_hash(wide.stocks), content_hash(narrow.stocks));
  Names warnings;
  EXPECT_THAT(scale_stock(wide.stocks[0], warnings).f, values_are({0.15}));
  EXPECT_THAT(wide.stocks[0].fishing_mortality, values_are({missing}));
}

TEST(Layouts, CmsyBiomassIsAnIndexAndGivesNoFishingRate) {
  const Stock stock =
      read_text("\"Stock\",\"yr\",\"ct\",\"bt\",,\n\"a\",1990,5,\"NA\",,3\n\"a\",1991,6,100,,\n")
          .stocks.at(0);
  EXPECT_EQ(stock.biomass_kind, BiomassKind::index);
  Names warnings;
  EXPECT_THAT(scale_stock(stock, warnings).f, values_are({missing, missing}));
}

TEST(Layouts, CatchOnlyTablesAreSummedAndPointToWhatWorks) {
  const std::vector<Stock> fao =
      read_text(
          "Country (Name),ASFIS species (Name),[1950],S,[1951],S\nX,Tuna,1,,2,E\nY,Tuna,0,...,5,\n"
          "Totals - Tonnes,,1,,7,\nFAO. 2021. Statistics.\n")
          .stocks;
  EXPECT_THAT(fao.at(0).catches, values_are({1, 7}));
  EXPECT_THAT(read_text("year,common_name,gear_type,tonnes\n1950,Tuna,net,1\n1950,Tuna,line,2\n")
                  .stocks.at(0)
                  .catches,
              values_are({3}));
  EXPECT_THAT(error_of([&] { fit(Dataset{fao}); }),
              AllOf(HasSubstr("needs a biomass"), HasSubstr("shoal data-poor")));
}

TEST(Layouts, AnyOtherTableWorksOnceItsColumnsAreNamed) {
  const std::string bytes = "Jahr,Bestand,SSB,total\n1990,5,3,9\n";
  EXPECT_THAT(reading_error(bytes), AllOf(HasSubstr("Jahr"), HasSubstr("--column")));
  const Stock stock =
      read_text(bytes, reading(&ReadOptions::columns, {"year=Jahr", "ssb=Bestand"})).stocks.at(0);
  EXPECT_EQ(stock.name, "input");
  EXPECT_THAT(stock.biomass, values_are({5}));
}

void expect_published_row(const Json& row) {
  const std::string label = text(row["stock"]);
  const std::size_t at = label.find(" @ ");
  const ReadOptions options{.stocks = {label.substr(0, at)},
                            .assessments = {at == std::string::npos ? "all" : label.substr(at + 3)}};
  const Json stocks =
      json_of(inventory(read_stocks({shared_path("data/formats/" + text(row["file"]))}, options)).stocks);
  ASSERT_EQ(stocks.size(), 1) << label;
  for (const char* key : {"first_year", "last_year", "biomass_kind", "n_biomass_years"})
    EXPECT_EQ(stocks[0][key], row[key]) << label << " " << key;
  for (const char* key : {"mean_biomass", "mean_catch"}) {
    EXPECT_THAT(number(stocks[0][key]),
                ::testing::NanSensitiveDoubleNear(number(row[key]), 1e-9 * std::fmax(number(row[key]), 0)))
        << label << " " << key;
  }
}

TEST(Layouts, RealDownloadsGiveEveryExpectedRow) {
  SHOAL_NEEDS_SHARED();
  const Json rows = csv_rows(shared_path("data/formats/expected.csv"));
  ASSERT_GT(rows.size(), 70);
  for (const Json& row : rows) expect_published_row(row);
}

}  // namespace
}  // namespace shoal::test
