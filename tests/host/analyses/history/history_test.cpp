#include "shoal/history.hpp"

#include "tests/support/json.hpp"

namespace shoal::test {
namespace {

/// Every field of `expected` is in `actual`. Lists of stocks are matched by name.
void expect_fields(const Json& actual, const Json& expected, double tolerance,
                   const std::string& where = "") {
  if (expected.is_array() && expected[0].is_object()) {
    ASSERT_EQ(actual.size(), expected.size()) << where;
    const auto rows = by_key(actual, "stock");
    for (const Json& row : expected)
      expect_fields(rows.at(text(row["stock"])), row, tolerance, where + "/" + text(row["stock"]));
  } else if (expected.is_structured()) {
    for (const auto& entry : expected.items()) {
      expect_fields(actual.at(Json::json_pointer("/" + entry.key())), entry.value(), tolerance,
                    where + "/" + entry.key());
    }
  } else if (expected.is_number_float()) {
    EXPECT_NEAR(number(actual), number(expected), tolerance) << where;
  } else {
    EXPECT_EQ(actual, expected) << where;
  }
}

TEST(History, MatchesTheReferenceOnTheForageStocks) {
  SHOAL_NEEDS_SHARED();
  ReadOptions options;
  HistorySettings().add_columns(options);
  expect_fields(json_of(history(read_stocks({forage()}, options))),
                json_file(shared_path("reference/history/forage.json")), 1e-5);
}

TEST(History, ItsTestsGiveSciPysAnswersForTheExamples) {
  expect_fields(json_of(history(example_series(), {.region = "region"})),
                json_file(source_path("tests/answers/answers.json"))["history"], 1e-9);
}

TEST(History, AWorkedCase) {
  // The mean is 100. The stock is fished hard in 1992 and 1993, and collapses in 1994.
  const Table table{.columns = {{"year", std::vector<double>{1990, 1991, 1992, 1993, 1994, 1995, 1996, 1997}},
                                {"biomass", std::vector<double>{160, 140, 100, 50, 20, 60, 130, 140}},
                                {"catch", std::vector<double>{16, 14, 50, 25, 2, 6, 13, 14}}}};
  const HistoryResult result =
      history(make_dataset(table), {.min_years = 8, .fishing_years = 8, .closure_years = 3});
  const LeadUp& lead_up = result.anatomy.stocks.at(0);
  EXPECT_EQ(lead_up.year, 1994);
  EXPECT_NEAR(lead_up.f, 0.5, 1e-12);
  EXPECT_NEAR(lead_up.sp, -0.025, 1e-12);
  EXPECT_NEAR(lead_up.actual, 0.2, 1e-12);
  EXPECT_NEAR(lead_up.unfished, 0.95, 1e-12);
  // Closed in 1993 and 1994, the stock goes 0.5, 0.45, 0.87, and is then fished at 0.1.
  const ReplayedStock& replayed = result.closure.at(0).stocks.at(0);
  EXPECT_EQ(replayed.start, 1993);
  EXPECT_NEAR(replayed.rule_minimum, 0.45, 1e-12);
  EXPECT_NEAR(replayed.catch_change, (0.087 - 0.33) / 1.4, 1e-12);
  EXPECT_EQ(row_with(result.frequency, &CollapseFrequency::name, std::string("0.25")).collapsed, 1);
  EXPECT_EQ(row_with(result.frequency, &CollapseFrequency::name, std::string("0.15")).collapsed, 0);
}

}  // namespace
}  // namespace shoal::test
