#include <iconv.h>

#include <random>

#include "host/stocks/labels/units.hpp"
#include "host/stocks/stocks.hpp"
#include "tests/support/reading.hpp"

namespace shoal::test {
namespace {

std::string encoded(std::string text, const std::string& encoding) {
  std::string bytes(4 * text.size() + 8, '\0');
  char* in = text.data();
  char* out = bytes.data();
  std::size_t left = text.size();
  std::size_t room = bytes.size();
  iconv_t converter = iconv_open(encoding.c_str(), "UTF-8");
  iconv(converter, &in, &left, &out, &room);
  iconv_close(converter);
  EXPECT_EQ(left, 0);
  return bytes.substr(0, bytes.size() - room);
}

constexpr const char* clean_table = "stock,year,biomass,catch\nSíld,1990,1234.5,10\nSíld,1991,2000,\n";

TEST(Dialects, EveryOrdinaryWayOfSavingGivesTheSameStock) {
  const std::map<std::string, std::string> forms{
      {"byte-order mark", "\xEF\xBB\xBF" + std::string(clean_table)},
      {"UTF-16", encoded(clean_table, "UTF-16")},
      {"UTF-16 without a mark", encoded(clean_table, "UTF-16BE")},
      {"Windows-1252", encoded(clean_table, "CP1252")},
      {"decomposed accent", "stock,year,biomass,catch\nSi\u0301ld,1990,1234.5,10\nSíld,1991,2000,\n"},
      {"line ends", "stock,year,biomass,catch\rSíld,1990,1234.5,10\r\nSíld,1991,2000,"},
      {"decimal commas", "stock;year;biomass;catch\nSíld;1990;1.234,5;10\nSíld;1991;2.000;\n"},
      {"thousands", "stock,year,biomass,catch\nSíld,\"1,990\",\"1,234.5\",10\nSíld,1991,\"2,000\",\n"},
      {"spaced thousands",
       "stock\tyear\tbiomass\tcatch\nSíld\t1990\t1\u00A0234,5\t10\nSíld\t1991\t2 000\t\n"},
      {"case and padding", " STOCK , Year ,Biomass ,CATCH\n Síld , 1990 , 1234.5 , 10\nSÍLD,1991,2e3,\n"},
      {"units in the header",
       "Stock,Year,Total biomass (t),catch_tonnes\nSíld,1990,1234.5,10\nSíld,1991,2000,\n"},
      {"a row of units", "stock,year,biomass,catch\n,,t,t\nSíld,1990,1234.5,10\nSíld,1991,2000,\n"},
      {"titles and footers",
       "Herring, all "
       "areas\n\nstock,year,biomass,catch\nSíld,1990,1234.5,10\n,,,\nSíld,1991,2000,\nTotal,,3234.5,"
       "10\nSource: us, 2020\n"},
      {"write.csv",
       "\"\",\"stock\",\"year\",\"biomass\",\"catch\"\n\"1\",\"Síld\",1990,1234.5,10\n\"2\",\"Síld\",1991,"
       "2000,NA\n"},
      {"write.table",
       "\"stock\" \"year\" \"biomass\" \"catch\"\n\"1\" \"Síld\" 1990 1234.5 10\n\"2\" \"Síld\" 1991 2000 "
       "NA\n"},
      {"any order, repeated",
       "catch,biomass,year,stock\n#N/A,2000,1991,Síld\n10,1234.5,1990,Síld\n10,1234.5,1990,Síld\n"},
      {"dates", "stock,year,biomass,catch\nSíld,1990.0,1234.5,10\nSíld,31/12/1991,2000,n/a\n"},
      {"Excel's separator line",
       "sep=;\nstock;year;biomass;catch\nSíld;1990-01-01;1234.5;10\nSíld;1991/92;2000;-\n"},
      {"two files joined",
       "stock,year,biomass,catch\nSíld,1990,1234.5,10\nstock,year,biomass,catch\nSíld,1991,2000,null\n"},
      {"merged cells", "stock,year,biomass,catch,\nSíld,1990,1234.5,10,\n,1991,2000,,\n"}};
  for (const auto& [name, bytes] : forms) {
    const std::vector<Stock> stocks = read_text(bytes).stocks;
    ASSERT_EQ(stocks.size(), 1) << name;
    EXPECT_EQ(content_hash(stocks), content_hash(read_text(clean_table).stocks)) << name;
    EXPECT_EQ(stocks[0].name, "Síld") << name;
    EXPECT_THAT(stocks[0].biomass, values_are({1234.5, 2000})) << name;
    EXPECT_THAT(stocks[0].catches, values_are({10, missing})) << name;
  }
}

TEST(Dialects, ANameIsTheSameWithTypographicDashes) {
  EXPECT_THAT(read_stock("stock,year,ssb\nCod – Smith’s Bank,1990,1\nCod - Smith's Bank,1991,2\n").biomass,
              values_are({1, 2}));
}

TEST(Dialects, AGuessedCodePageIsAnnouncedAndCanBeNamed) {
  const std::string bytes = encoded("stock,year,biomass\nСельдь,1990,5\n", "CP1251");
  EXPECT_THAT(read_text(bytes).sources[0].warnings, ::testing::Contains(HasSubstr("--encoding")));
  EXPECT_EQ(read_text(bytes, reading(&ReadOptions::encoding, "CP1251")).stocks[0].name, "Сельдь");
}

TEST(Dialects, ANamedEncodingNeverFallsBack) {
  const std::string bytes = encoded(clean_table, "CP1252");
  for (const std::string name : {"UTF-8", "utf8", "ASCII"}) {
    const ReadOptions options = reading(&ReadOptions::encoding, name);
    EXPECT_THAT(reading_error(bytes, options), HasSubstr("line 2: the text is not valid " + name));
    EXPECT_THAT(reading_error("\xEF\xBB\xBF" + bytes, options),
                HasSubstr("line 2: the text is not valid UTF-8"));
  }
  EXPECT_THAT(reading_error(encoded(clean_table, "UTF-16LE"), reading(&ReadOptions::encoding, "UTF-8")),
              HasSubstr("not valid UTF-8"));
  EXPECT_THAT(reading_error(bytes, reading(&ReadOptions::encoding, "Elvish")), HasSubstr("is unknown"));
}

TEST(Dialects, AByteOrderMarkOutranksANamedEncoding) {
  for (const std::string& bytes : {encoded(clean_table, "UTF-16"), "\xEF\xBB\xBF" + std::string(clean_table)})
    EXPECT_EQ(read_text(bytes, reading(&ReadOptions::encoding, "CP1251")).stocks.at(0).name, "Síld");
}

TEST(Dialects, ByDefaultOnlyTheBytesThatAreNotUtf8AreReadAsWindows1252) {
  const Dataset data = read_text("stock,year,biomass\nSíld \xE9\x81\xE9,1990,5\n");
  EXPECT_EQ(data.stocks.at(0).name, "Síld é%81é");
  EXPECT_THAT(data.sources.at(0).warnings, ElementsAre(HasSubstr("line 2 is not UTF-8")));
}

TEST(Dialects, ASeparatorThatCouldBeEitherAsksForTheFlag) {
  const std::string bytes = "year;biomass\n1990;1.234\n1991;5\n";
  EXPECT_THAT(reading_error(bytes), AllOf(HasSubstr("line 2"), HasSubstr("1.234"), HasSubstr("--decimal")));
  EXPECT_EQ(read_text(bytes, reading(&ReadOptions::decimal, "comma")).stocks[0].biomass[0], 1234);
  EXPECT_EQ(read_text(bytes, reading(&ReadOptions::decimal, "point")).stocks[0].biomass[0], 1.234);
}

TEST(Dialects, BadInputNamesTheFileLineValueAndRemedy) {
  const std::string start = "stock,year,biomass,catch\nA,1990,5.5,1\n";
  const std::vector<std::array<std::string, 3>> cases{{"A,1991,-7,1\n", "-7", "--missing"},
                                                      {"A,1991,about 7,1\n", "about 7", "--missing"},
                                                      {"A,1991,inf,1\n", "inf", "not a number"},
                                                      {"A,19x1,7,1\n", "19x1", "--column year"},
                                                      {"A,1990,6,1\n", "line 2", "Remove one"},
                                                      {"A,1991,7,1,5\n", "5 fields", "quotes"},
                                                      {"A,1991,\"7,5\",1\n", "7,5", "one decimal mark"},
                                                      {"\"A,1991,7,1\n", "quote", "Close it"}};
  for (const auto& [row, value, remedy] : cases) {
    EXPECT_THAT(reading_error(start + row),
                AllOf(HasSubstr("input.csv, line 3"), HasSubstr(value), HasSubstr(remedy)));
  }
  EXPECT_THAT(reading_error(""), HasSubstr("empty"));
  EXPECT_THAT(reading_error("stock,year,biomass\n"), HasSubstr("no rows"));
  EXPECT_THAT(
      reading_error("year,biomass,Biomass \n1990,1,2\n", reading(&ReadOptions::columns, {"biomass=BIOMASS"})),
      HasSubstr("could both be"));
  EXPECT_THAT(reading_error("year,biomass\n1990,12,5\n1991,13,5\n"), HasSubstr("3 fields"));
  EXPECT_THAT(
      read_text(start + "A,1991,-999.0,1\n", reading(&ReadOptions::missing, {"-999"})).stocks[0].biomass,
      values_are({5.5, missing}));
}

TEST(Cells, UnitsOfMassAreUnderstood) {
  for (const char* unit :
       {"1000 mt", "mt x 1,000", "Thousand Metric Tons", "E03MT", "kt", "'000 t", "10³ tonnes"})
    EXPECT_EQ(tonnes_per(unit), 1000) << unit;
  EXPECT_NEAR(tonnes_per("Million Pounds").value_or(0), 453.59237, 1e-9);
  for (const char* unit : {"E03", "E06eggs", "Number x 1,000", "kg/tow", ""})
    EXPECT_FALSE(tonnes_per(unit)) << unit;
}

class RandomDialect {
 public:
  explicit RandomDialect(unsigned seed) : random_(seed) {}

  template <class Value>
  Value pick(std::initializer_list<Value> choices) {
    return choices.begin()[random_() % choices.size()];
  }

  /// Adds the stocks' values to `expected`, by name and year.
  std::string write(std::map<std::pair<std::string, int>, double>& expected) {
    std::vector<std::string> lines;
    for (const std::string name : {"Sardine \"Nord\", Å", "a;b", "cod 4"}) {
      for (int year = 1995; year < 2003; ++year) {
        const bool absent = year != 1995 && random_() % 6 == 0;
        const double value = expected[{name, year}] =
            absent ? missing : static_cast<double>(random_() % 100'000'000) / 4;
        const std::string date = fmt::format(fmt::runtime(pick({"{}", "{}-07-01", "1/7/{}"})), year);
        lines.push_back(row({name, date, absent ? pick({"", "NA", "NaN", "n/a"}) : number(value)}));
      }
    }
    std::shuffle(lines.begin(), lines.end(), random_);
    lines.insert(lines.begin(), row({pick({"stock", "Stock name"}), pick({"year", "YEAR"}),
                                     pick({"biomass", "Total Biomass [t]"})}));
    lines.insert(lines.begin(), pick({"", "Stock assessment export"}));
    lines.emplace_back(pick({"", "(24 rows)"}));
    return encoded(joined(lines, pick({"\n", "\r\n", "\r"})),
                   pick({"UTF-8", "UTF-16", "UTF-16LE", "CP1252"}));
  }

 private:
  std::string number(double value) {
    std::string digits = fmt::format("{:.2f}", value);
    digits[digits.size() - 3] = decimal_;
    for (std::ptrdiff_t at = std::ssize(digits) - 6; at > 0; at -= 3) digits.insert(at, grouping_);
    return digits;
  }

  std::string row(std::vector<std::string> cells) {
    std::rotate(cells.begin(), cells.begin() + rotation_, cells.end());
    for (std::string& cell : cells) {
      if (quotes_all_ || cell.find_first_of(std::string("\"") + delimiter_) != std::string::npos) {
        for (std::size_t at = cell.find('"'); at != std::string::npos; at = cell.find('"', at + 2))
          cell.insert(at, "\"");
        cell = fmt::format("\"{}\"", cell);
      }
      cell.insert(0, padding_);
    }
    return joined(cells, std::string(1, delimiter_));
  }

  std::mt19937 random_;
  char delimiter_ = pick({',', ';', '\t', '|'});
  char decimal_ = pick({'.', ','});
  std::string grouping_ = pick({"", " ", "\u00A0", "'", decimal_ == '.' ? "," : "."});
  std::string padding_ = pick({"", " "});
  bool quotes_all_ = pick({true, false});
  int rotation_ = pick({0, 1, 2});
};

TEST(Dialects, TablesWrittenInRandomDialectsReadBackEqual) {
  for (unsigned seed = 0; seed < 1000; ++seed) {
    std::map<std::pair<std::string, int>, double> expected;
    const std::vector<Stock> stocks = read_text(RandomDialect(seed).write(expected)).stocks;
    ASSERT_EQ(stocks.size(), 3) << "seed " << seed;
    for (const Stock& stock : stocks) {
      std::vector<double> values;
      for (int year = 1995; year < 2003; ++year) values.push_back(expected.at({stock.name, year}));
      ASSERT_THAT(stock.biomass, values_are(values)) << "seed " << seed;
    }
  }
}

}  // namespace
}  // namespace shoal::test
