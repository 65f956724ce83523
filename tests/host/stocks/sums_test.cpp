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

/// Three gears over four years, with a further row in each year whose catch `further` gives.
Stock with_further_row(const std::string& label, const std::function<int(int, int, int)>& further) {
  std::string table = "year,gear,catch\n";
  int year = 1990;
  for (const auto& [otter, beam, line] :
       {std::array{412, 207, 96}, {655, 130, 171}, {298, 344, 58}, {520, 96, 233}}) {
    table += fmt::format("{0},{1},{2}\n{0},Otter trawl,{3}\n{0},Beam trawl,{4}\n{0},Line,{5}\n", year++,
                         label, further(otter, beam, line), otter, beam, line);
  }
  return read_stock(table, {.sum_over = {"gear"}});
}

TEST(Sums, ATotalCountsOnceWhateverItIsCalled) {
  const auto once = values_are({715, 956, 700, 849});
  for (const char* label :
       {"", "NA", "Combined", "World", "All gears", "Total catch", "North Sea total", "Gesamt"})
    EXPECT_THAT(with_further_row(label, [](int a, int b, int c) { return a + b + c; }).catches, once)
        << label;
  for (const char* label : {"", "Trawl total", "Subtotal", "All trawls", "Towed"})
    EXPECT_THAT(with_further_row(label, [](int a, int b, int) { return a + b; }).catches, once) << label;
  EXPECT_THAT(with_further_row("Towed", [](int a, int b, int) { return a + b; }).warnings,
              has_text("\"Towed\" equals the sum of Beam trawl, Otter trawl"));
}

TEST(Sums, APartThatOnlyLooksLikeATotalIsAdded) {
  for (const char* label : {"", "Pot total", "Combined gears"}) {
    const Stock stock = with_further_row(label, [](int, int, int) { return 10; });
    EXPECT_THAT(stock.catches, values_are({725, 966, 710, 859}));
    EXPECT_THAT(stock.warnings, has_text("is no sum of other parts"));
  }
  std::string shares = "year,country,catch\n";
  for (const int year : {1990, 1991, 1992, 1993})
    shares += fmt::format("{0},A,{1}\n{0},B,{2}\n{0},C,{3}\n", year, 50 * year, 30 * year, 20 * year);
  EXPECT_EQ(read_stock(shares, {.sum_over = {"country"}}).catches[0], 199000);
}

TEST(Sums, AnAreaIncludesItsSubareasAndATotalStandsForItsAreas) {
  const ReadOptions by_area{.sum_over = {"area"}};
  EXPECT_THAT(
      read_stock("year,area,catch\n1990,Area 27,20\n1990,Subarea 4,9\n1990,Subarea 7,5\n", by_area).catches,
      values_are({20}));
  const std::string rows = "\n1990,North,9\n1990,South,5\n1990,Coast total,15\n";
  for (const std::string name : {"ssb", "cpue"})
    EXPECT_THAT(read_stock(fmt::format("year,area,{}{}", name, rows), by_area).biomass, values_are({15}))
        << name;
}

TEST(Sums, AStockIsNotDroppedForAWordInItsName) {
  EXPECT_THAT(names_in(read_text("year,All Saints Bay,Cod combined,Coast total\n1990,1,2,3\n",
                                 {.stock_columns = {"catch"}})
                           .stocks),
              ElementsAre("All Saints Bay", "Cod combined"));
}

TEST(Sums, ATotalIsCheckedAgainstItsParts) {
  const Stock more =
      with_further_row("Total", [](int a, int b, int c) { return a + b + c + (c == 58 ? 100 : 0); });
  EXPECT_EQ(more.catches[2], 800);
  EXPECT_THAT(more.warnings, ElementsAre(HasSubstr("more than the sum of its parts in 1992 (Total)")));
  const Stock less = with_further_row("Trawl total", [](int a, int b, int c) { return c == 58 ? a : a + b; });
  EXPECT_EQ(less.catches[0], 715);
  EXPECT_THAT(less.warnings, has_text("less than the sum of its parts in 1992 (Trawl total)"));
}

TEST(Sums, TotalsThatCrossCountOnce) {
  const std::string margins =
      "year,quarter,gear,catch\n1990,1,Total,3\n1990,2,Total,7\n1990,All,net,4\n1990,All,line,6\n";
  const ReadOptions options{.sum_over = {"quarter", "gear"}};
  EXPECT_THAT(read_stock(margins, options).catches, values_are({10}));
  EXPECT_THAT(
      read_stock(margins + "1990,1,net,1\n1990,1,line,2\n1990,2,net,3\n1990,2,line,4\n", options).catches,
      values_are({10}));
  EXPECT_THAT(
      read_stock("year,quarter,gear,catch\n1990,1,net,1\n1990,2,line,4\n1990,Total,,5\n", options).catches,
      values_are({5}));
}

TEST(Sums, ASumSaysWhatItAddedAndWhatItLacks) {
  const Stock rows = read_stock(
      "year,fleet,catch\n1990,a,1\n1990,b,2\n1991,a,3\n1992,a,NA\n1992,b,4\n1993,a,5\n1993,Total,9\n",
      {.sum_over = {"fleet"}});
  EXPECT_THAT(rows.notes, has_text("sum of its parts: Total, a, b"));
  EXPECT_THAT(rows.warnings, ElementsAre(HasSubstr("in 1991 (b), 1992 (a);")));
  const std::string units = "year,Net,Line\n,t,\n1990,1,2\n";
  EXPECT_THAT(read_stock(units, {.stock_columns = {"catch"}, .name = "x"}).catches, values_are({3}));
  const std::string tidy = "year,variable,unit,value\n1990,landings,t,5\n1990,discards,,1\n";
  EXPECT_THAT(read_stock(tidy, {.columns = {"catch=landings+discards"}}).catches, values_are({6}));
  EXPECT_THAT(reading_error(tidy, {.columns = {"catch=landings+discard"}}),
              HasSubstr("adds \"discard\", but no row"));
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
