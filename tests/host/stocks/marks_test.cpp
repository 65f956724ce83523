// The internal readers mark the options in their messages. The marks must not reach users or stored data.
#include "host/stocks/input_warnings.hpp"
#include "host/stocks/plausibility.hpp"
#include "host/stocks/stocks.hpp"
#include "host/stocks/test_data.hpp"
#include "tests/support/reading.hpp"

namespace shoal::test {
namespace {

const auto is_marked = ::testing::Truly([](const std::string& message) { return has_marks(message); });

/// A download in which stock A has a note and a warning that name an option, and stock B has a bad cell.
constexpr const char* download_text =
    "FishStock,AssessmentYear,Year,Type,SSB\nA,2001,2000,,5\nA,2001,2001,forecast,6\nB,2001,2000,,-9\n";

Table download_table() {
  return {.columns = {{"FishStock", Names{"A", "A", "B"}},
                      {"AssessmentYear", Names(3, "2001")},
                      {"Year", Names{"2000", "2001", "2000"}},
                      {"Type", Names{"", "forecast", ""}},
                      {"SSB", Names{"5", "6", "-9"}}}};
}

/// The note, the warning and the reason that the download gives.
Names messages_in(const TestData& data) {
  return {data.stocks.at(0).notes.at(0), data.stocks.at(0).warnings.at(0), data.left_out.at("B")};
}

/// Shows the numbers of a table's lines as a package might, and leaves every other span as in the shell.
std::string with_rows(const std::string& message) {
  return spelled(message, [](const MarkedSpan& span) {
    return span.kind == MarkedSpan::Kind::rows ? "row " + joined(span.parts, ", ") : span.in_shell;
  });
}

TEST(ReaderMarks, OnlyTheInternalReadersReturnThem) {
  const Table table = download_table();
  EXPECT_THAT(messages_in(read_dataset({Document(table)}, {})), ::testing::Each(is_marked));
  EXPECT_THAT(messages_in(test_data_from({Document(table)}, {})), ::testing::Each(is_marked));

  const Scratch scratch;
  const std::string path = scratch.write("download.csv", download_text);
  const std::vector<TestData> public_reads{read_stocks({path}), read_test_data({path}), make_dataset(table),
                                           make_test_data(table)};
  for (const TestData& data : public_reads) {
    EXPECT_THAT(messages_in(data), ::testing::Each(::testing::Not(is_marked)));
    EXPECT_THAT(messages_in(data), ElementsAre(HasSubstr("which --drop-forecast leaves out"),
                                               HasSubstr("which --drop-forecast leaves out"),
                                               HasSubstr("--missing=-9 says so")));
  }
}

TEST(ReaderMarks, TheyReachNeitherAHashNorAStoredJob) {
  const TestData marked = test_data_from({Document(download_table())}, {});
  const TestData plain = make_test_data(download_table());
  EXPECT_EQ(input_hash(marked), input_hash(plain));
  const TestData restored = restored_test_data(stored_test_data(marked));
  EXPECT_EQ(restored.stocks.at(0).warnings, plain.stocks.at(0).warnings);
  EXPECT_EQ(restored.left_out, plain.left_out);
}

TEST(ReaderMarks, ADeferredErrorKeepsThemBesideItsPlainText) {
  try {
    make_dataset({.columns = {{"year", Names{"1990", "1991"}}, {"catch", Names{"5", "many"}}}});
    ADD_FAILURE() << "the table was read";
  } catch (const InputError& error) {
    EXPECT_FALSE(has_marks(error.what()));
    EXPECT_EQ(plain_text(message_of(error)), error.what());
    EXPECT_THAT(with_rows(message_of(error)), HasSubstr("table, row 2, column \"catch\""));
  }
}

TEST(ReaderMarks, ASourceKeepsBothFormsOfAWarningAndListsAtMostEightLines) {
  Names years(10, "total");
  years.insert(years.begin(), "1990");
  const Table table{.columns = {{"year", years}, {"catch", Names(years.size(), "5")}}};
  const Source source = make_dataset(table).sources.at(0);
  EXPECT_THAT(source.warnings,
              ElementsAre("skipped as units, notes or totals: line 2, 3, 4, 5, 6, 7, 8, 9 and 2 more"));
  EXPECT_THAT(with_rows(source.marked_warnings.at(0)), HasSubstr(": row 2, 3, 4, 5, 6, 7, 8, 9 and 2 more"));
}

TEST(ReaderMarks, TheyDoNotChangeTheOrderOrTheGroupingOfMessages) {
  const std::string marked = option("--to") + " helps";
  EXPECT_EQ(plain_text(reasons_for({{"A", "too short"}, {"B", marked}, {"C", plain_text(marked)}})),
            "B, C (--to helps); A (too short)");
  const std::vector<Stock> stocks{{.name = "A", .warnings = {"too short", marked}}};
  EXPECT_THAT(plausibility_warnings(stocks), ElementsAre("A: " + marked, "A: too short"));
}

}  // namespace
}  // namespace shoal::test
