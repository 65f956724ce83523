// Warming without pooling, against traits, and by the parts of its hindcast.
#include "host/analyses/warming/fit.hpp"
#include "shoal/warming.hpp"
#include "tests/support/reading.hpp"
#include "tests/support/warming_stocks.hpp"

namespace shoal::test {
namespace {

TEST(Unpooled, RecoversKnownEffectsWithHonestErrors) {
  std::vector<double> thetas;
  const WarmingFit fit = fit_warming(warming_stocks(400, thetas), {.is_pooled = false});
  std::vector<double> z;
  z.reserve(fit.effects.size());
  for (const Estimate& effect : fit.effects) z.push_back((effect.value - thetas[z.size()]) / effect.error);
  EXPECT_NEAR(mean(z), 0, 0.15);
  EXPECT_NEAR(standard_deviation(z), 1.03, 0.11);  // The SD of t with 37 degrees of freedom is 1.03.
  // The 5% point of t with 7 degrees of freedom is 2.365.
  EXPECT_EQ((Estimate{2.3, 1, 7}.significance(1.96)), 0);
  EXPECT_EQ((Estimate{-2.4, 1, 7}.significance(1.96)), -1);
}

TEST(Unpooled, ServesOneStockAndAgreesWithRsNls) {
  Dataset data = example_series();
  const StockEffect among = warming(data, {.unpooled = true}).stocks.at(0);
  data.stocks.resize(1);
  const WarmingResult result = warming(data, {.nulls = 19});
  const StockEffect& alone = result.stocks.at(0);
  EXPECT_EQ(all_fields(alone), all_fields(among));
  // The expected values are from R's nls(y ~ r / 0.2 * b * (1 - (b / K)^0.2) * exp(theta * x)).
  EXPECT_THAT((std::array{alone.r, alone.capacity, alone.effect.theta, alone.effect.theta_se}),
              Pointwise(DoubleNear(1e-6), {0.4926133552, 0.9087077412, 0.8892203382, 0.2647494811}));
  EXPECT_THAT(conclusion_of(output_of(result)),
              AllOf(HasSubstr("changes by 0.889 per °C"), HasSubstr("fits better than made-up ones")));
}

TEST(Unpooled, AStockWithoutAnOptimumIsLeftOutAndTheOthersRun) {
  Dataset data = example_series();
  Stock& barren = data.stocks.at(1);
  // Its production is never positive.
  for (std::size_t t = 0; t < barren.biomass.size(); ++t)
    barren.biomass[t] = 1e4 * std::pow(0.9, t) * (1 + 0.01 * std::sin(t));
  barren.catches.assign(barren.biomass.size(), 0);
  const WarmingResult result = warming(data, {.groups = {"region"}, .unpooled = true});
  EXPECT_EQ(result.stocks.size(), 11);
  EXPECT_THAT(of_stock(result.left_out, barren.name).reason, HasSubstr("check its catch and biomass"));
  EXPECT_THAT(result.warnings, has_text("groups has no effect"));
}

TEST(WarmingTraits, TheLinesRecoverATraitThatFollowsTheEffects) {
  Dataset data = example_series();
  const WarmingResult plain = warming(data);
  for (std::size_t i = 0; i < data.stocks.size(); ++i)
    data.stocks[i].attributes["depth"] = fmt::format("{}", 100 - 50 * plain.stocks[i].effect.theta);
  data.stocks[0].attributes.erase("depth");
  const WarmingResult result =
      warming(data, {.against = {"depth", "region"}, .within = "region", .within_stocks = 4});
  ASSERT_EQ(result.trait_quantiles.size(), 3);
  for (const TraitQuantile& line : result.trait_quantiles) {
    EXPECT_EQ(line.stocks, 11);
    EXPECT_THAT((std::array{line.intercept, line.slope}), Pointwise(DoubleNear(1e-9), {2.0, -0.02}));
  }
  // Three regions have a slope on mean temperature, and the two with four depths also have one on depth.
  ASSERT_EQ(result.within_slopes.size(), 5);
  const WithinSlope& last = result.within_slopes.back();
  EXPECT_THAT((std::array{last.intercept, last.slope, last.p}),
              Pointwise(DoubleNear(1e-9), {2.0, -0.02, 2.0 / 24}));
  EXPECT_THAT(warming(data, {.within = "region"}).warnings, has_text("Lower warming.within_stocks"));
  EXPECT_THAT(error_of([&] { warming(data, {.within = "species"}); }), HasSubstr("--stock-table"));
}

TEST(WarmingHindcast, ItsSignsAddUpAndEachWindowIsTheHindcastOfThoseYears) {
  const Dataset data = example_series();
  const auto hindcast_from = [&](double year) {
    return warming_with_hindcast(data, data, {.hindcast = {.years = {year, 2019}, .draws = 300}})
        .hindcast.value_or(Hindcast());
  };
  const Hindcast whole = hindcast_from(1985);
  ASSERT_EQ(whole.signs.size(), 3);
  const auto early = [](const HindcastTotal& total) { return total.plug_in.mean_early; };
  EXPECT_THAT(sum(column_of(whole.signs, early)), within(1e-12, early(whole.total)));
  EXPECT_GT(whole.signs[0].plug_in.pct_of_early, 0);  // Temperature rises in the examples.
  EXPECT_LT(whole.signs[1].plug_in.pct_of_early, 0);

  const double all_begun = quantile(column_of(data.stocks, &Stock::first_year), 1);
  EXPECT_EQ(whole.windows.front().first_year, all_begun);
  EXPECT_EQ(whole.windows.back().first_year, 2000);
  for (const int year : {1980, 1993}) {
    const DrawnYieldChange window = row_with(whole.windows, &HindcastWindow::first_year, year).change;
    const DrawnYieldChange alone = hindcast_from(year).total.independent;
    for (const auto member : {&DrawnYieldChange::pct_of_early_low, &DrawnYieldChange::share_declining})
      EXPECT_NEAR(window.*member, alone.*member, 1e-3);
    EXPECT_NEAR(window.pct_of_early, alone.pct_of_early, 1e-3);
    EXPECT_THAT(window.theil_sen_per_decade, within(1e-4, alone.theil_sen_per_decade));
  }
}

TEST(WarmingNulls, ArimaNoiseChangesOnlyTheNullsThatHaveNoise) {
  const WarmingResult usual = warming(example_series(), {.nulls = 1});
  const WarmingResult result = warming(example_series(), {.nulls = 1, .null_noise = NullNoise::arima});
  EXPECT_EQ(result.null_noise.size(), 12);
  // The innovations of the examples' temperatures have an SD of 0.4.
  EXPECT_NEAR(median(column_of(result.null_noise, &ArimaNoise::innovation_sd)), 0.4, 0.05);
  EXPECT_NE(result.null_draws[1].likelihood_gain, usual.null_draws[1].likelihood_gain);
  EXPECT_EQ(result.null_draws[2].likelihood_gain, usual.null_draws[2].likelihood_gain);
}

}  // namespace
}  // namespace shoal::test
