// The files that assessment programs write.
#include "host/tables/words.hpp"
#include "tests/support/reading.hpp"

namespace shoal::test {
namespace {

/// Two areas, two seasons and two growth patterns, in the form of version 3.24.
constexpr const char* two_area_report = R"(#V3.24U
X TIME_SERIES
TIME_SERIES
Dynamic_Bzero

CATCH
Fleet Name Yr Seas kill_bio
1 NET 1990 1 999

TIME_SERIES    BioSmry_age:_1  Continuous_F
Area Yr Era Seas Bio_all Bio_smry SpawnBio dead(B):_1 retain(B):_1 dead(B):_2 SPB_vir_LH
1 1989 INIT 1 900 800 400 7 7 7 1
1 1990 TIME 1 100 90 40 1 1 2 1
1 1990 TIME 2 120 95 _ 3 2 4 1
1 1991 TIME 1 80 70 30 5 5 0 1
1 1991 TIME 2 85 70 _ 1 1 0 1
2 1990 TIME 1 50 45 20 10 9 0 1
2 1990 TIME 2 55 45 _ 0 0 0 1
2 1991 TIME 1 4e+001 35 10 0 0 2 1
2 1991 TIME 2 45 35 _ 0 0 0 1

Dynamic_Bzero
Spawning_Biomass_Report_2 With_fishery
Yr Area: 1 1 2 2
xxxx GP: 1 2 1 2
1989 INIT 200 200 0 0
1990 TIME 25 15 12 8
1991 TIME 20 10 6 4

Dynamic_Bzero
Spawning_Biomass_Report_1 No_fishery_for_Z=M_and_dynamic_Bzero
Yr Area: 1 1 2 2
xxxx GP: 1 2 1 2
1989 INIT 500 500 0 0
1990 TIME 50 30 20 10
1991 TIME 55 35 25 15

)";

std::string with(std::string text, const std::string& from, const std::string& to) {
  replace_all(text, from, to);
  return text;
}

TEST(Programs, AReportGivesItsTimeSeriesAndItsSeriesWithoutFishing) {
  for (const std::string& report : {std::string(two_area_report), with(two_area_report, "\n", "\r\n"),
                                    with(two_area_report, "NET", "R\xC9G")}) {
    const Dataset data = read_text(report);
    const Stock& stock = data.stocks.at(0);
    EXPECT_EQ(data.sources[0].layout, "Stock Synthesis report");
    EXPECT_THAT(stock.biomass, values_are({150, 120}));
    EXPECT_THAT(stock.catches, values_are({20, 8}));
    EXPECT_EQ(stock.no_fishing.kind, BiomassKind::spawning);
    EXPECT_THAT(stock.no_fishing.fished, values_are({60, 40}));
    EXPECT_THAT(stock.no_fishing.unfished, values_are({110, 130}));
    EXPECT_THAT(stock.warnings, IsEmpty());
    EXPECT_THAT(data.sources[0].warnings, IsEmpty());
  }
  EXPECT_THAT(read_stock(two_area_report, {.where = {"Area=2"}}).no_fishing.unfished, values_are({30, 40}));
}

TEST(Programs, AReportThatIsNotWholeSaysSo) {
  const std::string report = two_area_report;
  EXPECT_THAT(reading_error(report.substr(0, report.find(" 35 10"))),
              HasSubstr("line 19: the row has 5 values"));
  EXPECT_THAT(read_text(report.substr(0, report.find("2 1991 TIME 2"))).sources[0].warnings,
              has_text("ends inside TIME_SERIES"));
  EXPECT_THAT(reading_error(with(report, " 100 90 ", " -nan(ind) 90 ")),
              HasSubstr("line 13, column \"Bio_all\""));
  EXPECT_THAT(reading_error("#V3.30.21\n1971 #_StartYr\n"), HasSubstr("Give the Report.sso"));
  EXPECT_THAT(reading_error(report + report), HasSubstr("a second TIME_SERIES"));
  const Dataset other = read_text(with(report, "25 15 12 8", "20 15 12 8"));
  EXPECT_EQ(other.stocks.at(0).no_fishing.kind, BiomassKind::none);
  EXPECT_THAT(other.sources[0].warnings, has_text("does not match TIME_SERIES"));
}

TEST(Programs, ATableMayHaveASeriesWithoutFishing) {
  const Stock r4ss = read_stock("Yr,Era,SSB,SSB_nofishing\n1989,VIRG,9,9\n1990,TIME,5,8\n1991,TIME,4,9\n");
  EXPECT_THAT(r4ss.no_fishing.unfished, values_are({8, 9}));
  EXPECT_THAT(r4ss.no_fishing.fished, values_are({5, 4}));
  const Stock named =
      read_stock("year,biomass (t),F0 (kt)\n1990,500,8\n1991,400,9\n", {.columns = {"unfished_biomass=F0"}});
  EXPECT_EQ(named.no_fishing.kind, BiomassKind::total);
  EXPECT_THAT(named.no_fishing.unfished, values_are({8000, 9000}));
  // Neither a constant B0 nor a fault in the series stops the stock from being read.
  for (const std::string second : {"8", "-1"})
    EXPECT_EQ(read_stock("year,biomass,unfished biomass\n1990,5,8\n1991,4," + second).no_fishing.kind,
              BiomassKind::none);
}

TEST(Programs, FlrsSlotsHaveFlrsMeanings) {
  const std::string header = "slot,age,year,unit,season,area,iter,data,units\n";
  for (const std::string empty : {"NA", "0"}) {
    const Stock stock = read_stock(
        fmt::format("{}catch,all,1990,unique,all,unique,1,{},t\nlandings,all,1990,unique,all,unique,1,5,t\n"
                    "stock,all,1990,unique,all,unique,1,50,t\nharvest,all,1990,unique,all,unique,1,0.1,hr\n",
                    header, empty));
    EXPECT_THAT(stock.catches, values_are({5}));
    EXPECT_THAT(stock.biomass, values_are({50}));
    EXPECT_THAT(stock.exploitation, values_are({0.1}));
  }
  std::string divided = header;
  for (const char* part : {"F,1", "M,1", "F,2", "M,2"})
    divided += fmt::format("stock,all,1990,{0},unique,1,{1},t\ncatch,all,1990,{0},unique,1,2,t\n", part,
                           part[2] == '1' ? 50 : 70);
  EXPECT_THAT(read_stock(divided).biomass, values_are({100}));
  EXPECT_THAT(read_stock(divided).catches, values_are({8}));
  EXPECT_THAT(names_in(read_text("slot,year,data,cname\nstock,1990,5,a\nstock,1990,6,b\n").stocks),
              ElementsAre("a", "b"));
}

TEST(Programs, SpictsVectorsAreReadHoweverTheyWereSaved) {
  for (const char* text :
       {"$obsC\n[1] 5 4\n\n$timeC\n[1] 1990 1991\n\n$obsI\n$obsI[[1]]\n[1] 0.5\n[2] 0.4\n\n$obsI[[2]]\n[1] "
        "9\n\n"
        "$timeI\n$timeI[[1]]\n[1] 1991.5 1992.5\n\n$timeI[[2]]\n[1] 1990\n\n$ini\n$ini$logr\n[1] -1.2\n",
        "$obsI\n$obsI$trawl\n[1] 0.5 0.4\n\n$obsI$acoustic\n[1] 9\n\n$timeI\n$timeI$trawl\n[1] 1991 1992\n\n"
        "$timeI$acoustic\n[1] 1990\n\n$obsC\n[1] 5 4\n\n$timeC\n[1] 1990 1991\n",
        "list(obsC = c(5, 4), timeC = 1990:1991, obsI = list(c(0.5,\n0.4), c(9, NA)), timeI = "
        "list(1991:1992, 1990:1991), dteuler = 1/16)",
        "inp <- list()\ninp$obsC <- c(5L, 4L) # in tonnes\ninp$timeC <- 1990:1991\ninp$obsI[[1]] <- c(5e-1, "
        ".4)\n"
        "inp$timeI[[1]] <- c(1991, 1992)\nfit <- fit.spict(inp)\n",
        "timeC 1990 1991\nobsC 5 4\ntimeI 1991 1992\nobsI 0.5 0.4\n",
        "\"timeC\",1990,1991,\n\"obsC\",5,4,\n\"timeI\",1990,1991,1992\n\"obsI\",,0.5,0.4\n",
        "timeC;1990;1991\nobsC;5;4\ntimeI;1991;1992\nobsI;0,5;0,4\n",
        "# timeC\n1990\n1991\n# obsC\n5\n4\n# timeI\n1991\n1992\n# obsI\n0.5\n0.4\n"}) {
    const Stock stock = read_stock(text);
    EXPECT_THAT(stock.catches, values_are({5, 4, missing})) << text;
    EXPECT_THAT(stock.biomass, values_are({missing, 0.5, 0.4})) << text;
  }
  EXPECT_THAT(reading_error("timeC 1990 1991 1992\nobsC 5 4\n"),
              HasSubstr("line 2: SPiCT's obsC has 2 values, but its timeC has 3"));
  EXPECT_THAT(reading_error("timeC 1990 1991\nobsC\n5\n-4\n"), HasSubstr("line 4"));
  for (const std::string code : {"c(5, 4) / 1000", "rep(5, 2)", "c(5, 4) * k"})
    EXPECT_THAT(reading_error("timeC <- 1990:1991\nobsC <- " + code), HasSubstr("line 2: this is R code"))
        << code;
}

TEST(Programs, SpictsCatchesCoverTheirIntervals) {
  const Dataset data = read_text("timeC,obsC,dtc\n1990,8,2\n1992,1,0.5\n1992.5,2,0.5\n1993,1,0.25\n");
  EXPECT_THAT(data.stocks.at(0).catches, values_are({4, 4, 3, 1}));
  EXPECT_THAT(data.sources[0].warnings,
              ElementsAre(HasSubstr("start in 1990 cover more"), HasSubstr("in 1993 do not add up")));
  EXPECT_THAT(read_stock("timeC 1990 1992\nobsC 8 6\ndtc 2\n", {.from_year = 1991}).catches,
              values_are({4, 3, 3}));
}

TEST(Programs, AspicsSeriesAreCatchesIndicesAndEfforts) {
  const std::string start =
      "ASPIC-V7\n\"Ling\" # title\nFIT 102\nLOGISTIC YLD SSE\n# years, series\n2 3\n0 20000\nDATA\n";
  const std::string series =
      "\"Trawl\"\nCE\n1990 10 5\n1991 -1 4.0d0\n\"Line\"\nCC\n1990 7 1\n1991 8 -1\n\"Survey\"\nI1\n1990 "
      "3\n1991 2\n";
  const Stock stock = read_stock(start + series);
  EXPECT_EQ(stock.name, "Ling");
  EXPECT_THAT(stock.biomass, values_are({0.5, missing}));
  EXPECT_THAT(stock.catches, values_are({6, 4}));
  EXPECT_THAT(stock.warnings, has_text("1991 (Line"));
  EXPECT_THAT(read_stock(start + series, {.columns = {"index=obsI3"}}).biomass, values_are({3, 2}));
  EXPECT_THAT(read_stock(start + with(series, "1990 10", "1990 -1")).biomass, values_are({7, 8}));
  EXPECT_THAT(reading_error(start + series.substr(0, series.rfind("1991"))),
              HasSubstr("ends before the last year"));
  EXPECT_THAT(reading_error(start + series + "1992 1\n"), HasSubstr("line 21: this is more data"));
  EXPECT_THAT(reading_error("FIT\n\"Ling\"\nLOGISTIC YLD SSE\n"), HasSubstr("an ASPIC file, but not"));
}

TEST(Programs, IcessXmlIsReadAsItsDownloadIs) {
  const std::string xml =
      "<?xml version='1.0' encoding='ISO-8859-1'?>\n<Assessment>\n<StockCode>a&amp;b</StockCode>"
      "<StockSizeDescription>Biomass "
      "index</StockSizeDescription><CatchesLandingsUnits>t</CatchesLandingsUnits>\n"
      "<Fish_Data><Year>1991</Year><StockSize/><Landings>4</Landings></Fish_Data>\n"
      "<Fish_Data><Landings> 5 "
      "</Landings><StockSize>0.5</StockSize><Catches></Catches><Year>1990</Year></Fish_Data>\n</Assessment>";
  const Stock stock = read_stock(xml);
  EXPECT_EQ(stock.name, "a&b");
  EXPECT_EQ(stock.biomass_kind, BiomassKind::index);
  EXPECT_THAT(stock.biomass, values_are({0.5, missing}));
  EXPECT_THAT(stock.catches, values_are({5, 4}));
  EXPECT_THAT(reading_error(with(xml, " 5 ", "five")), HasSubstr("line 5, column \"Landings\""));
  EXPECT_THAT(reading_error(xml.substr(0, xml.size() - 20)),
              HasSubstr("line 5: the XML is damaged or cut short"));
  EXPECT_THAT(reading_error(with(xml, "<StockSize/>", "<Landings>3</Landings>")),
              HasSubstr("a second Landings"));
  EXPECT_THAT(reading_error("<?xml version='1.0'?><Workbook/>"), HasSubstr("XML with the root \"Workbook\""));
}

TEST(Programs, EachLimitIsRefusedByName) {
  std::string fields;
  std::string indices = "timeI 1990\n";
  std::string report = "#V3.30\nTIME_SERIES\nArea";
  for (std::size_t i = 0; i <= limits::xml_fields; ++i) fields += fmt::format("<f{}/>", i);
  for (std::size_t i = 0; i <= limits::program_series; ++i) indices += "obsI 1\n";
  std::string ranges = "obsC = 1\ntimeC = c(";
  for (std::size_t i = 0; i <= limits::program_rows / 9999; ++i) ranges += "1:9999,";
  std::string row = "\n1";
  for (int i = 1; i < 1000; ++i) row += " 1";
  report += row.substr(2);
  for (std::size_t i = 0; i <= limits::report_cells / 1000; ++i) report += row;
  for (const std::string& text : {"<Assessment><Fish_Data>" + fields + "</Fish_Data></Assessment>", indices,
                                  ranges, report, std::string("ASPIC-V7\nt\nFIT\nFOX\n1e9 1\n")})
    EXPECT_THAT(reading_error(text), HasSubstr(" over ")) << text.substr(0, 30);
}

}  // namespace
}  // namespace shoal::test
