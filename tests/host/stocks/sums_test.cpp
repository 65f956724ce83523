// Years that are spread over rows.
#include "tests/support/reading.hpp"

namespace shoal::test {
namespace {

TEST(Sums, CatchAddsUpOverTheNamedColumnsAndTotalsCountOnce) {
  const std::string table =
      "year,quarter,gear,landings\n1990,1,net,1\n1990,1,line,1\n1990,2,net,4\n1990,2,line,\n"
      "1991,1,net,10\n1991,1,line,20\n1991,1,Total,30\n1991,2,net,5\n";
  EXPECT_THAT(read_stock(table, {.sum_over = {"quarter", "gear"}}).catches, values_are({6, 35}));
  EXPECT_THAT(reading_error(table, {.sum_over = {"quarter"}}), HasSubstr("--sum-over gear"));
  EXPECT_THAT(reading_error(table, {.sum_over = {"month"}}), HasSubstr("--sum-over month names no column"));
}

TEST(Sums, DatesAndFractionsOfYearsAddUpOverTheirOwnColumn) {
  EXPECT_THAT(read_stock("date,catch\n1990-03-01,2\n1990-03-01,2\n1990-11-30,3\n1991-01-05,4\n",
                         {.sum_over = {"date"}})
                  .catches,
              values_are({7, 4}));
  EXPECT_THAT(
      read_stock("time,catch\n1981.0,2\n1981.5,3\n1981.9999999999,4\n", {.sum_over = {"time"}}).catches,
      values_are({5, 4}));
  EXPECT_EQ(read_stock("year;cpue\n1981,5;2\n1982*;3\n").first_year, 1981);
}

TEST(Sums, BiomassIsNeverAddedOverTime) {
  const Stock monthly =
      read_stock("year,month,biomass,catch,f\n1990,1,100,3,0.1\n1990,7,80,4,0.2\n", {.sum_over = {"month"}});
  EXPECT_THAT(monthly.catches, values_are({7}));
  EXPECT_THAT(monthly.biomass, values_are({90}));
  EXPECT_THAT(monthly.fishing_mortality, values_are({missing}));
  EXPECT_THAT(monthly.warnings, AllOf(has_text("its mean over the year"), has_text("\"f\" differs")));
  const Stock repeated =
      read_stock("year,fleet,biomass,catch\n1990,a,100,3\n1990,b,100,4\n", {.sum_over = {"fleet"}});
  EXPECT_THAT(repeated.biomass, values_are({100}));
  EXPECT_THAT(repeated.warnings, IsEmpty());
  const Stock unclear =
      read_stock("year,lap,biomass,catch\n1990,a,100,3\n1990,b,80,4\n", {.sum_over = {"lap"}});
  EXPECT_EQ(unclear.biomass_kind, BiomassKind::none);
}

TEST(Sums, AMassAddsUpOverAreasInTheYearsThatHaveThemAll) {
  const std::string rows = "1990,N,10,1\n1990,S,30,2\n1991,N,12,1\n1991,S,,2\n";
  EXPECT_THAT(read_stock("year,area,ssb,catch\n" + rows, {.sum_over = {"area"}}).biomass,
              values_are({40, missing}));
  EXPECT_THAT(read_stock("year,area,cpue,catch\n" + rows, {.sum_over = {"area"}}).biomass,
              values_are({missing, missing}));
}

TEST(Sums, ALastYearThatIsCutShortIsPointedOut) {
  const std::string table = "year,month,catch\n1990,1,1\n1990,2,2\n1991,1,1\n1991,2,2\n1992,1,1\n";
  EXPECT_THAT(read_stock(table, {.sum_over = {"month"}}).warnings, ElementsAre(HasSubstr("--to 1991")));
  EXPECT_THAT(read_stock(table, {.to_year = 1991, .sum_over = {"month"}}).warnings, IsEmpty());
}

TEST(Sums, NestedAreasCountOnceAndWithheldCatchIsSaidToBeMissing) {
  const Stock official = read_stock(
      "Species,Area,Units,Country,2011,2010\nCOD,27.1,TLW,XA,5,0 "
      "c\nCOD,27.1.a,TLW,XA,3,2\nCOD,27.1_NK,TLW,XA,2,0 c\n"
      "COD,27.10,TLW,XA,100,100\nCOD,27.1.a,TLW,XB,1000 F,0 c\n");
  EXPECT_THAT(official.catches, values_are({102, 1105}));
  EXPECT_THAT(official.warnings, ElementsAre(HasSubstr("confidential")));
  const std::string own = "year,division,catch\n1990,IV,9\n1990,IVa,4\n1990,VI,20\n1990,VII,300\n";
  EXPECT_THAT(read_stock(own, {.sum_over = {"division"}}).catches, values_are({329}));
  EXPECT_THAT(read_stock("year,area,catch\n1990,4,1\n1990,4.a,50\n", {.sum_over = {"area"}}).warnings,
              has_text("is less than"));
  EXPECT_THAT(
      read_stock("year,area,catch\n1990,north,1\n1990,north_east,50\n", {.sum_over = {"area"}}).catches,
      values_are({51}));
}

TEST(Sums, OfficialStatisticsSurviveBeingRetyped) {
  EXPECT_THAT(
      read_stock("Species,Area,Country,2010\nCOD,27.4,XA,5\ncod,27.4,XB,6\nSource: the ministry\n").catches,
      values_are({11}));
  EXPECT_THAT(reading_error("Species;Area;Country;2010\nCOD;27.4;XA;1.274\n"), HasSubstr("--decimal"));
}

TEST(Sums, FaosLongTableIsKnownInBothItsForms) {
  const std::string rows =
      "COD,1990,27,578,5,Q_tlw\nCOD,1990,21,578,5,Q_tlw\nCOD,1990,27,352,1,Q_tlw\nCOD,1991,27,352,2,Q_tlw\n"
      "MIW,1990,27,578,300,Q_no_1\n";
  for (const std::string header : {"species,year,area,country,value,measure\n",
                                   "SPECIES.ALPHA_3_CODE,PERIOD,AREA.CODE,COUNTRY.UN_CODE,VALUE,MEASURE\n"}) {
    for (const ReadOptions& options : {ReadOptions(), ReadOptions{.columns = {"catch=value"}}}) {
      EXPECT_THAT(read_stock(header + rows, options).catches, values_are({11, 2}));
      EXPECT_THAT(read_text(header + rows, options).sources[0].warnings, has_text("left out for MIW"));
    }
  }
}

TEST(Sums, OnlyATableOfCatchStatisticsIsTakenForOne) {
  EXPECT_THAT(
      read_stock("species,year,area,value,measure\nCOD,1990,27,5,Q_tlw\nCOD,1990,21,6,Q_tlw\n").catches,
      values_are({11}));
  EXPECT_THAT(read_stock("species,year,area,country,value,measure\nCOD,1990,27,A,5,biomass\n").biomass,
              values_are({5}));
  EXPECT_THAT(reading_error("species,year,area,value,unit\nCOD,1990,27,5,tonnes\n"),
              HasSubstr("--column biomass=value"));
}

}  // namespace
}  // namespace shoal::test
