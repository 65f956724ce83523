// What a workbook says of a cell beyond its text.
#include "tests/support/reading.hpp"
#include "tests/support/workbooks.hpp"

namespace shoal::test {
namespace {

/// A cell is text unless it starts with "<c". The styles are 1 for a percentage, 2 for a date, and 3 for a
/// number that is followed by a literal percent sign.
std::string styled_workbook(const std::vector<std::pair<std::string, TextRows>>& sheets) {
  std::map<std::string, std::string> parts;
  std::string names;
  std::string targets;
  for (const auto& [attributes, rows] : sheets) {
    const std::size_t id = parts.size();
    names += fmt::format(R"(<sheet name="s{0}" r:id="{0}" {1}/>)", id, attributes);
    targets += fmt::format(R"(<Relationship Id="{0}" Target="{0}.xml"/>)", id);
    std::string xml;
    for (const Names& row : rows) {
      xml += "<row>";
      for (const std::string& cell : row)
        xml +=
            cell.starts_with("<c") ? cell : fmt::format(R"(<c t="inlineStr"><is><t>{}</t></is></c>)", cell);
      xml += "</row>";
    }
    parts[fmt::format("xl/{}.xml", id)] = "<w>" + xml + "</w>";
  }
  parts["xl/workbook.xml"] = "<workbook><sheets>" + names + "</sheets></workbook>";
  parts["xl/_rels/workbook.xml.rels"] = "<R>" + targets + "</R>";
  parts["xl/styles.xml"] =
      R"(<s><numFmt numFmtId="164" formatCode="0.0%"/><numFmt numFmtId="165" formatCode="0&quot;%&quot;"/>)"
      R"(<cellXfs><xf/><xf numFmtId="164"/><xf numFmtId="14"/><xf numFmtId="165"/></cellXfs></s>)";
  return zipped(parts);
}

std::string stored(double value, int style = 0) {
  return fmt::format(R"(<c s="{}"><v>{}</v></c>)", style, value);
}

Dataset read_sheet_of(const TextRows& rows, const ReadOptions& options = {}) {
  return read_text(styled_workbook({{"", rows}}), options);
}

TEST(Worksheets, ANumberIsTakenAsStoredAmongTextWithDecimalCommas) {
  for (const std::string text : {"38,5", "38,500"}) {
    const TextRows rows{{"year", "ssb"}, {"1990", stored(12.371)}, {"1991", text}};
    EXPECT_THAT(read_sheet_of(rows).stocks[0].biomass, values_are({12.371, 38.5})) << text;
    EXPECT_THAT(read_sheet_of(rows, {.decimal = "comma"}).stocks[0].biomass, values_are({12.371, 38.5}));
  }
  EXPECT_THAT(
      read_sheet_of({{"year", "ssb"}, {"1990", stored(41000.5)}, {"1991", "38,500"}}).stocks[0].biomass,
      values_are({41000.5, 38500}));
}

TEST(Worksheets, APercentageIsDividedOnce) {
  const TextRows rows{{"year", "Harvest rate (%)"},
                      {"1990", stored(0.25, 1)},
                      {"1991", stored(25)},
                      {"1992", stored(25, 3)},
                      {"1993", "25%"}};
  EXPECT_THAT(read_sheet_of(rows).stocks[0].exploitation, values_are({0.25, 0.25, 0.25, 0.25}));
  EXPECT_THAT(read_stock("year;exploitation rate\n1990;12,5 %\n").exploitation, values_are({0.125}));
  EXPECT_THAT(reading_error("year,catch\n1990,12%\n"), HasSubstr("is not a number"));
}

TEST(Worksheets, AHiddenSheetIsReadOnlyAsALastResort) {
  const TextRows old{{"year", "ssb"}, {"1990", "1"}};
  const std::string book =
      styled_workbook({{R"(state="veryHidden")", old}, {"", {{"year", "ssb"}, {"1990", "2"}}}});
  EXPECT_THAT(read_stock(book).biomass, values_are({2}));
  EXPECT_THAT(read_stock(book, {.sheet = "1"}).biomass, values_are({1}));
  EXPECT_THAT(read_text(styled_workbook({{R"(state="hidden")", old}, {"", {{"notes"}}}})).sources[0].warnings,
              has_text("is hidden"));
}

TEST(Worksheets, EscapesAreDecoded) {
  const Dataset data = read_sheet_of(
      {{"stock", "year", "Total_x000D__x000a_catch"}, {"a_x00E9_ _x005F_x0041_ _x12", "1990", "5"}});
  EXPECT_EQ(data.stocks[0].name, "aé _x0041_ _x12");
  EXPECT_THAT(data.stocks[0].catches, values_are({5}));
}

TEST(Worksheets, FormulasThatWereNeverCalculatedAreNamed) {
  const auto warnings = [](const std::string& cell) {
    return read_sheet_of({{"year", "ssb", "catch"}, {"1990", "9", cell}, {"1991", "9", cell}})
        .sources[0]
        .warnings;
  };
  EXPECT_THAT(warnings("<c><f>A1</f></c>"), has_text("formulas on line 2, 3 have no stored value"));
  EXPECT_THAT(warnings("<c><f>A1</f><v>0</v></c>"), has_text("every formula is 0"));
  EXPECT_THAT(warnings(R"(<c t="str"><f>A1</f><v/></c>)"), IsEmpty());
  EXPECT_THAT(error_of([] {
                read_sheet_of({{"year", "ssb"}, {"1990", "9"}, {"<c><f>A2+1</f></c>", "9"}});
              }),
              HasSubstr("formulas on line 3"));
}

TEST(Worksheets, AYearUnderADateFormatIsAYearUnlessTheDatesAreRealOnes) {
  EXPECT_EQ(
      read_sheet_of({{"year", stored(1990, 2), stored(1991, 2)}, {"catch", "1", "2"}}).stocks[0].first_year,
      1990);
  const TextRows early{
      {"date", "catch"}, {stored(1462, 2), "1"}, {stored(1828, 2), "2"}, {stored(2193, 2), "3"}};
  EXPECT_EQ(read_sheet_of(early).stocks[0].first_year, 1904);
  EXPECT_THAT(read_sheet_of(early).stocks[0].catches, values_are({1, 2, 3}));
}

TEST(Worksheets, SpictsVectorsMayBeRows) {
  const TextRows rows{
      {"timeC", "1990", "1991"}, {"obsC", "5", "4"}, {"timeI", "1991"}, {"obsI", stored(0.5)}};
  EXPECT_THAT(read_sheet_of(rows).stocks[0].biomass, values_are({missing, 0.5}));
}

}  // namespace
}  // namespace shoal::test
