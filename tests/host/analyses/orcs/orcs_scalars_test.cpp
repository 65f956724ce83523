#include "shoal/orcs_scalars.hpp"

#include "host/analyses/common/catch_series.hpp"
#include "tests/support/reading.hpp"
#include "tests/support/shell.hpp"

namespace shoal::test {
namespace {

const OverfishingRate& rate_of(const ScalarsResult& result, std::optional<Exploitation> status,
                               int percentile) {
  return *std::find_if(result.overfishing.begin(), result.overfishing.end(), [&](const OverfishingRate& row) {
    return row.status == status && row.percentile == percentile;
  });
}

TEST(OrcsScalars, RecoverThePlantedStatisticAndScalarOfEachClass) {
  const CatchScalars planted{.statistics = {"p75_all", "mean_last10", "p10_last20"}};
  const std::array multiples{3.0, 1.5, 0.5};
  Dataset data = read_example<ScalarSettings>("assessed");
  for (std::size_t i = 0; i < data.stocks.size(); ++i) {
    Stock& stock = data.stocks[i];
    stock.covariates.at("ofl").back() =
        multiples.at(i % 3) * statistic_of(catch_statistics(stock.catches), planted.statistics[i % 3], "");
  }
  // One stock in another unit changes nothing.
  data.stocks[0].catch_unit = "kg";
  for (double& value : data.stocks[0].catches) value *= 1000;
  data.stocks[0].covariates.at("ofl").back() *= 1000;
  const ScalarsResult result = orcs_scalars(data);
  EXPECT_EQ(result.catch_scalars().statistics, planted.statistics);
  for (std::size_t i = 0; i < 3; ++i)
    EXPECT_THAT(result.classes[i].scalars, ::testing::Each(within(1e-12, multiples[i])));
  EXPECT_EQ(rate_of(result, std::nullopt, 50).share_overfished, 0);
}

TEST(OrcsScalars, AgreeWithRsLmAndQuantileAndOverfishTheirPercentile) {
  const Dataset data = read_example<ScalarSettings>("assessed");
  const ScalarsResult result = orcs_scalars(data);
  const ClassScalars& under = result.classes.at(0);
  EXPECT_EQ(under.statistic, "p90_last20");
  EXPECT_THAT((std::array{under.r_squared, under.scalars.front(), under.scalars.back()}),
              Pointwise(DoubleNear(1e-9), {0.9868512583, 2.6949472184, 2.9717509463}));
  EXPECT_NEAR(row_with(result.ranking, &RankedStatistic::statistic, "mean_all").delta_aic, 8.9063581264,
              1e-8);
  EXPECT_EQ(rate_of(result, Exploitation::over, 50).share_overfished, 0.5);
  EXPECT_EQ(rate_of(result, Exploitation::over, 25).share_overfished, 0.25);

  const ScalarsResult chosen = orcs_scalars(data, {}, {.statistics = {"best", "best", "p10_all"}});
  EXPECT_EQ(chosen.classes.at(2).statistic, "p10_all");
  EXPECT_THAT(error_of([&] {
                orcs_scalars(data, {}, {.statistics = {"best", "p11_all", "best"}});
              }),
              HasSubstr("p11_all"));
}

TEST(OrcsScalars, TakeTheLimitFromUmsyOrFromFmsyAndMAndKeepThePublishedOnesForThinClasses) {
  std::string table = "stock,year,biomass (t),catch (kg),bbmsy,umsy,fmsy,natural_mortality\n";
  for (int year = 2001; year <= 2020; ++year) {
    for (const char* row :
         {"a,{},100,5,1,0.2,,", "b,{},100,5,1,,0.3,0.2", "c,{},100,5,1,,,", "d,{},100,5,1,20,,"})
      table += fmt::format(fmt::runtime(row), year) + "\n";
  }
  ReadOptions options;
  ScalarSettings().add_columns(options);
  const ScalarsResult result = orcs_scalars(read_text(table, options));
  EXPECT_THAT(column_of(result.stocks, &AssessedLimit::ofl),
              Pointwise(DoubleNear(1e-6), {2e4, 6e4 * (1 - std::exp(-0.5))}));
  EXPECT_THAT(of_stock(result.left_out, "c").reason, HasSubstr("give a column ofl"));
  EXPECT_THAT(of_stock(result.left_out, "d").reason, HasSubstr("umsy is above 1"));
  EXPECT_EQ(result.catch_scalars().scalars, CatchScalars().scalars);
  EXPECT_THAT(result.warnings, has_text("keeps the published"));
}

TEST(OrcsScalars, TheirRatesAreThoseOfTheLimitsThatOrcsThenGives) {
  const Scratch place;
  const Json derived = shoal_json(fmt::format("data-poor scalars {} --attributes {} --out {}",
                                              example("assessed"), example("scored"), place / "own"));
  for (const bool weighted : {false, true}) {
    const Json limits =
        shoal_json(fmt::format("data-poor orcs {} {} --config {} {}", example("scored"), example("assessed"),
                               place / "own/scalars.toml", weighted ? "--weighted" : ""));
    std::vector<double> ratios;
    for (const Json& stock : derived["stocks"])
      ratios.push_back(number(limits["stocks"][ratios.size()]["ofl"]) / number(stock["ofl"]));
    const Json& rate = derived["overfishing"][weighted ? 36 : 32];
    ASSERT_TRUE(rate["percentile"] == 50 && rate["weighted"] == weighted && rate["status"].is_null());
    EXPECT_THAT(number(rate["highest_ratio"]), within(1e-12, quantile(ratios, 1)));
    EXPECT_EQ(number(rate["share_overfished"]),
              count_where(ratios, [](double ratio) { return ratio > 1; }) / 24.0);
  }
  EXPECT_THAT(refusal("data-poor orcs --set 'orcs.scalars_over=[1,2]' " + example("attributes")),
              HasSubstr("9 rising scalars"));
}

}  // namespace
}  // namespace shoal::test
