#include "tests/support/reading.hpp"
#include "tests/support/shell.hpp"
#include "tests/support/workbooks.hpp"

namespace shoal::test {
namespace {

std::string workbook(const std::string& sheet_data) {
  const std::map<std::string, std::string> parts{
      {"xl/workbook.xml",
       R"(<workbook><sheets><sheet name="Notes" r:id="a"/><sheet name="Data" r:id="b"/></sheets></workbook>)"},
      {"xl/_rels/workbook.xml.rels",
       R"(<R><Relationship Id="a" Target="one.xml"/><Relationship Id="b" Target="/xl/two.xml"/></R>)"},
      {"xl/sharedStrings.xml",
       "<sst><si><t>year</t></si><si><r><t>bio</t></r><r><t>mass</t></r><rPh><t>x</t></rPh></si></sst>"},
      {"xl/styles.xml",
       R"(<s><cellStyleXfs><xf numFmtId="14"/></cellStyleXfs><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs></s>)"},
      {"xl/one.xml", R"(<w><row><c t="inlineStr"><is><t>Read me</t></is></c></row></w>)"},
      {"xl/two.xml", sheet_data}};
  return zipped(parts);
}

constexpr const char* two_years =
    R"(<w><dimension ref="A1"/><row r="3"><c r="B3" t="s"><v>0</v></c><c r="D3" t="s"><v>1</v></c></row>
<row r="4"><c r="B4" s="1"><v>32874</v></c><c r="D4"><f>1+1</f><v>2.125</v></c></row>
<row r="6"><c r="B6"><v>1991</v></c><c r="D6" t="e"><v>#N/A</v></c></row></w>)";

TEST(Workbook, FindsTheSheetAndReadsSparseCellsDatesAndFormulas) {
  const Stock stock = read_text(workbook(two_years)).stocks.at(0);
  EXPECT_EQ(stock.first_year, 1990);
  EXPECT_THAT(stock.biomass, values_are({2.125, missing}));
  EXPECT_THAT(reading_error(workbook(two_years), reading(&ReadOptions::sheet, "notes")),
              HasSubstr("Read me"));
  EXPECT_THAT(reading_error(workbook(two_years), reading(&ReadOptions::sheet, "Other")),
              HasSubstr("Notes, Data"));
}

TEST(Workbook, DamageAndEntitiesAreRefused) {
  EXPECT_THAT(reading_error(workbook(two_years).substr(0, 200)), HasSubstr("cut short"));
  EXPECT_THAT(reading_error(workbook(R"(<w><row><c t="s"><v>9</v></c></row></w>)")), HasSubstr("not there"));
  EXPECT_THAT(reading_error(workbook(R"(<!DOCTYPE w [<!ENTITY a "b">]><w/>)")), HasSubstr("damaged"));
  EXPECT_THAT(reading_error("\xD0\xCF\x11\xE0 old"), HasSubstr("Save the table as CSV"));
}

TEST(Workbook, MalformedXmlAndWrongChecksumsAreRefused) {
  for (const char* xml : {"", "<w><row>", "<w><row></w>", "<w><row><c><v>\xE9</v></c></row></w>",
                          "<w><row><c><v>&#xD800;</v></c></row></w>"})
    EXPECT_THAT(reading_error(workbook(xml)), HasSubstr("xl/two.xml is damaged")) << xml;
  // In a zip file's directory, a part's checksum starts 30 bytes before its name.
  std::string book = workbook(two_years);
  book[book.rfind("xl/two.xml") - 30] ^= 1;
  EXPECT_THAT(reading_error(book), HasSubstr("xl/two.xml is damaged"));
}

TEST(Workbook, ReadsPrefixesEscapesAndSpacesAtAnyDepth) {
  std::string xml = R"(<x:row><x:c t="inlineStr"><x:is><x:r><x:t>a&amp;<![CDATA[<]]>b</x:t></x:r>
<x:r><x:t> </x:t></x:r><x:r><x:t>&#233;</x:t></x:r></x:is></x:c></x:row>)";
  std::string opening;
  for (int level = 0; level < 200'000; ++level) {
    opening += "<row>";
    xml += "</row>";
  }
  Document document("book", workbook(opening + xml), reading(&ReadOptions::sheet, "Data"));
  EXPECT_EQ(document.peek()->cell(0, 0), "a&<b é");
}

TEST(Workbook, AnErrorDescribesTheSheetOfDataAndNamesTheOthers) {
  const std::string book =
      workbook_of({{"About", {{"Version", "2"}, {"Esc", "fish that spawned"}}},
                   {"Counts", {{"Table 4"}, {"Year", "Esc"}, {"1990", "5"}, {"1991", "7"}}},
                   {"Contacts", {{"Ask the office"}}}});
  EXPECT_THAT(reading_error(book), AllOf(HasSubstr("sheet \"Counts\", line 2"), HasSubstr("Year, Esc"),
                                         HasSubstr("About, Counts, Contacts")));
  EXPECT_THAT(read_text(book, {.columns = {"ssb=Esc"}}).stocks.at(0).biomass, values_are({5, 7}));
}

TEST(Containers, RDataAndOtherBinaryFilesAreNamedWithoutTheirBytes) {
  using namespace std::string_literals;
  EXPECT_THAT(reading_error("X\n\0\0\0\3\0\4\2\2\xFE"s),
              AllOf(HasSubstr("R data"), HasSubstr("readRDS(\"input.csv\")")));
  EXPECT_THAT(reading_error("A\n3\n262658\n"), HasSubstr("readRDS"));
  EXPECT_THAT(reading_error(shell(R"(printf 'RDX3\nX\n' | gzip)").out), HasSubstr("load(\"input.csv\")"));
  EXPECT_THAT(error_of([] { const Document packed("stocks.RData", "\xFD\x37zXZ", {}); }),
              HasSubstr("R data"));
  EXPECT_EQ(reading_error("\1\2\3\4,\xF0\5\6\n\7\x8A,\1\2"),
            "input.csv: this is not a text file. Save the table as CSV or .xlsx.");
}

TEST(Containers, GzipStandardInputAndSeveralFilesGiveTheSameStocks) {
  const Scratch scratch;
  const std::string file = example("series");
  const Json expected = shoal_json("stocks " + file)["stocks"];
  const Finished packed =
      shell(fmt::format("(head -200 {0} | gzip; tail -n +201 {0} | gzip) | shoal stocks - --json", file));
  EXPECT_EQ(Json::parse(packed.out)["stocks"], expected);
  shell(fmt::format("grep -v south {0} > {1}; grep -e south -e region {0} > {2}", file, scratch / "a.csv",
                    scratch / "b.csv"));
  EXPECT_EQ(shoal_json(fmt::format("stocks {} {}", scratch / "b.csv", scratch / "a.csv"))["stocks"],
            expected);
  EXPECT_THAT(shell(fmt::format("gzip < {} | head -c 900 | shoal stocks -", file)).err,
              HasSubstr("cut short"));
}

TEST(Containers, ADamagedLaterGzipMemberIsAnErrorAndPaddingIsNot) {
  const std::string first = shell("printf 'year,biomass\\n1990,1\\n' | gzip").out;
  const std::string second = shell("printf '1991,2\\n' | gzip").out;
  for (const std::string& damaged : {"x" + second.substr(1), second.substr(0, 1), '\0' + second.substr(1)})
    EXPECT_THAT(reading_error(first + damaged), HasSubstr("gzip data is damaged"));
  EXPECT_THAT(read_text(first + second + std::string(512, '\0')).stocks.at(0).biomass, values_are({1, 2}));
}

TEST(Containers, ACodePageThatHoldsLettersBackKeepsTheLastOne) {
  const auto name_in = [](const std::string& encoding, const std::string& name) {
    const std::string text = "year,biomass,stock\n1990,1," + name;
    return read_text(text, reading(&ReadOptions::encoding, encoding)).stocks.at(0).name;
  };
  EXPECT_EQ(name_in("CP1255", "\xE3\xE2"), "\u05D3\u05D2");
  EXPECT_EQ(name_in("CP1258", "c\xE1 thu"), "c\u00E1 thu");
}

TEST(Limits, AreRefusedByName) {
  const Scratch scratch;
  std::filesystem::resize_file(scratch.write("large.csv", ""), limits::file_bytes + 1);
  EXPECT_THAT(error_of([&] { read_stocks({scratch / "large.csv"}); }), HasSubstr("limit of 1024 MiB"));
  const std::string member = shell("head -c 16M /dev/zero | gzip").out;
  std::string packed;
  for (int i = 0; i < 65; ++i) packed += member;
  EXPECT_THAT(reading_error(packed), HasSubstr("once unpacked"));
  EXPECT_THAT(reading_error("year,biomass\n1990,1\n9190,1\n"), HasSubstr("limit of 2048 years"));
  std::string many = "stock,year,biomass\n";
  for (std::size_t stock = 0; stock <= limits::stocks; ++stock) many += fmt::format("s{},1990,1\n", stock);
  EXPECT_THAT(reading_error(many), HasSubstr("200,000 stocks"));
}

}  // namespace
}  // namespace shoal::test
