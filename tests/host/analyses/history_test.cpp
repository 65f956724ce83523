#include "tests/support/support.hpp"

namespace shoal::test {
namespace {

/// Every field of `expected` is in `actual`. Lists of stocks are matched by name.
void expect_fields(const Json& actual, const Json& expected, const std::string& where) {
  if (expected.is_array() && expected[0].is_object()) {
    ASSERT_EQ(actual.size(), expected.size()) << where;
    const auto rows = by_key(actual, "stock");
    for (const Json& row : expected)
      expect_fields(rows.at(text(row["stock"])), row, where + "/" + text(row["stock"]));
  } else if (expected.is_structured()) {
    for (const auto& entry : expected.items())
      expect_fields(actual.at(Json::json_pointer("/" + entry.key())), entry.value(),
                    where + "/" + entry.key());
  } else if (expected.is_number_float()) {
    EXPECT_NEAR(number(actual), number(expected), 1e-5) << where;
  } else {
    EXPECT_EQ(actual, expected) << where;
  }
}

TEST(History, MatchesTheReferenceOnTheForageStocks) {
  SHOAL_NEEDS_SHARED();
  expect_fields(shoal_json("history " + forage()), json_file(shared_path("reference/history/forage.json")),
                "");
}

TEST(History, AWorkedCase) {
  // The mean is 100. The stock is fished hard in 1992 and 1993, and collapses in 1994.
  const std::vector<std::array<int, 2>> years{{160, 16}, {140, 14}, {100, 50}, {50, 25},
                                              {20, 2},   {60, 6},   {130, 13}, {140, 14}};
  std::string table = "year,biomass,catch\n";
  for (std::size_t t = 0; t < years.size(); ++t)
    table += fmt::format("{},{},{}\n", 1990 + t, years[t][0], years[t][1]);
  const Scratch scratch;
  const Json result =
      shoal_json("history --set min_years=8 --set history.fishing_years=8 --set history.closure_years=3 " +
                 scratch.write("a.csv", table));
  expect_fields(result["anatomy"]["stocks"][0],
                {{"year", 1994}, {"f", 0.5}, {"sp", -0.025}, {"actual", 0.2}, {"unfished", 0.95}}, "anatomy");
  // Closed in 1993 and 1994, the stock goes 0.5, 0.45, 0.87, and is then fished at 0.1.
  expect_fields(result["closure"]["production"]["stocks"][0],
                {{"start", 1993}, {"rule_minimum", 0.45}, {"catch_change", (0.087 - 0.33) / 1.4}}, "replay");
  EXPECT_EQ(result["frequency"]["0.25"]["collapsed"], 1);
  EXPECT_EQ(result["frequency"]["0.15"]["collapsed"], 0);
}

TEST(Risk, RateZeroTakesNothingAndAConstantRateSettlesWhereTheoryHasIt) {
  for (const std::string backend : {"cpu", "reference"}) {
    const Json rules =
        shoal_json(fmt::format("risk --backend {} --replicates 50 --set fixed.beta=0 --set fixed.sigma=0.001 "
                               "--set fixed.mortality=0.4 --set 'filter.cv=[0,inf]' "
                               "--set 'filter.beta=[-inf,inf]' --set risk.lag=0 --set risk.observation_sd=0 "
                               "--set 'risk.rules=[{{kind=\"constant\",rate=[0,0.25]}}]'",
                               backend))["rules"];
    EXPECT_EQ(rules[0]["mean_catch"], 0);
    EXPECT_EQ(rules[0]["share_closed"], 1);
    EXPECT_NEAR(number(rules[1]["mean_catch"]), 0.25 * 0.4 / 0.65, 1e-4);
    EXPECT_NEAR(number(rules[1]["mean_catch_difference"]), number(rules[1]["mean_catch"]), 1e-9);
  }
}

TEST(Risk, TheBestRuleHasTheMostCatchUnderTheCeiling) {
  const Json result = shoal_json("risk --replicates 2000 --ceiling 0.3");
  const Json best = by_key(result["rules"], "rule").at(text(result["best_rule"]));
  EXPECT_LE(best["collapse_risk"], 0.3);
  EXPECT_EQ(best["on_frontier"], true);
  for (const Json& rule : result["rules"])
    EXPECT_TRUE(rule["collapse_risk"] > 0.3 || rule["mean_catch"] <= best["mean_catch"]);
  EXPECT_LT(result["rules"][1]["collapse_risk_difference_error"], result["rules"][1]["collapse_risk_error"]);
  EXPECT_TRUE(shoal_json("risk --replicates 500 --ceiling 0")["best_rule"].is_null());
  EXPECT_EQ(shoal_json("risk --replicates 100 --stock HERRNS")["stock"], "HERRNS");
  EXPECT_THAT(refusal("risk --set 'risk.rules=[{kind=\"ramp\",rate=0.2,limit=0.5}]'"),
              HasSubstr("`trigger`"));
}

}  // namespace
}  // namespace shoal::test
