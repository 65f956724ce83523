// The replay against its plain definition and the reference results, and what must not change it.
#include "kernels/cpu/instruction_sets.hpp"
#include "tests/host/analyses/attribution/invented_stocks.hpp"
#include "tests/support/shell.hpp"

namespace shoal::test {
namespace {

/// docs/attribution-methods.md as it is written, in doubles and with no running sums.
struct PlainReplay {
  std::vector<double> biomass;
  std::vector<double> catches;
  double mortality = 0.4;
  double growth = 0.3;
  double length = 0.6;
  double steepness = 0.6;
  double earlier_fishing = 0.5;
  double spawner_share = 1;

  [[nodiscard]] std::vector<double> with_survivors(double spared, std::optional<int> from) const {
    const double earlier = earlier_fishing * (catches[0] + catches[1] + catches[2]) / 3;
    std::vector<double> total = biomass;
    for (int t = 0; t < std::ssize(biomass); ++t) {
      for (int s = from.value_or(-1000); s < t; ++s) {
        const double age = t - s - 0.5;
        total[t] += spared * (s < 0 ? earlier : catches[s]) * std::exp(-mortality * age) *
                    std::pow((1 - (1 - length) * std::exp(-growth * age)) / length, 3);
      }
    }
    return total;
  }

  [[nodiscard]] std::vector<double> with_offspring(const std::vector<double>& own, double level) const {
    const auto recruits = [&](double spawners) {
      return spawners / level / (1 - steepness + (5 * steepness - 1) * spawners / level);
    };
    const std::vector<double> all = with_survivors(1, {});
    std::vector<double> total = own;
    double young = 0;
    for (std::size_t t = 0; t + 1 < own.size(); ++t) {
      const double ratio = recruits(total[t] * std::pow(own[t] / all[t], 1 / spawner_share - 1)) /
                           recruits(all[t] * std::pow(biomass[t] / all[t], 1 / spawner_share));
      young = std::exp(-mortality) * young +
              std::max(own[t + 1] - std::exp(-mortality) * own[t], 0.0) * (ratio - 1);
      total[t + 1] += young;
    }
    return total;
  }

  [[nodiscard]] std::vector<double> history(double spared = 1, std::optional<int> from = {}) const {
    const std::vector<double> all = with_survivors(1, {});
    const double level = mean(with_offspring(all, mean(with_offspring(all, mean(all)))));
    return with_offspring(with_survivors(spared, from), level);
  }

  [[nodiscard]] AttributionSettings settings() const {
    return {.draws = 19,
            .mortality = mortality,
            .mortality_sd = 0,
            .growth = growth,
            .length = {length},
            .steepness = {steepness},
            .earlier_fishing = {earlier_fishing},
            .spawner_share = spawner_share};
  }

  [[nodiscard]] Dataset data() const { return {.stocks = {fished_stock("plain", biomass, catches)}}; }
};

void expect_same_history(const std::vector<double>& found, const std::vector<double>& expected,
                         double share) {
  ASSERT_EQ(found.size(), expected.size());
  for (std::size_t t = 0; t < found.size(); ++t) EXPECT_THAT(found[t], within(share, expected[t])) << t;
}

TEST(CatchReplay, MatchesTheReferencePoints) {
  SHOAL_NEEDS_SHARED();
  const Json points = csv_rows(shared_path("reference/attribution/points.csv"));
  struct Case {
    const char* column;
    double steepness;
    double kept;
    std::optional<int> from;
  };
  for (const Case& each : {Case{"steepness_1", 1, 0}, Case{"steepness_0.6", 0.6, 0},
                           Case{"half_catch", 0.6, 0.5}, Case{"from_2005", 0.6, 0, 5}}) {
    SCOPED_TRACE(each.column);
    const PlainReplay plain{
        numbers(points, "biomass"), numbers(points, "catch"), 0.4, 0.3, 0.6, each.steepness};
    expect_same_history(plain.history(1 - each.kept, each.from), numbers(points, each.column), 1e-9);
    AttributionSettings settings = plain.settings();
    settings.catch_kept = each.kept;
    if (each.from) settings.from_year = 2000 + *each.from;
    const AttributionResult result = attribute(plain.data(), settings);
    expect_same_history(medians_of(result, &AttributedYear::scenario), numbers(points, each.column), 1e-5);
    if (!each.from && each.kept == 0)
      expect_same_history(medians_of(result, &AttributedYear::unfished), numbers(points, each.column), 1e-5);
  }
}

TEST(CatchReplay, MatchesTheReferenceIntervalsOfAssessedStocks) {
  SHOAL_NEEDS_SHARED();
  const std::string command = "attribute " + shared_path("data/unfished/series.csv");
  const auto without_m = by_key(shoal_json(command)["stocks"], "stock");
  const auto with_m = by_key(
      shoal_json(command + " --stock-table " + shared_path("data/unfished/stocks.csv"))["stocks"], "stock");
  const Json reference = csv_rows(shared_path("reference/attribution/assessed.csv"));
  ASSERT_EQ(reference.size(), 36);
  for (const Json& row : reference) {
    const Json& found = (row["mortality_given"] == "True" ? with_m : without_m).at(text(row["stock"]));
    for (const auto& entry : row.items()) {
      const std::string& name = entry.key();
      if (name == "stock" || name == "mortality_given") continue;
      const double expected = number(entry.value());
      const double limit = name.ends_with("_lower") || name.ends_with("_upper") ? 0.04 : 0.02;
      EXPECT_NEAR(number(found.at(name)), expected,
                  name.ends_with("_year") ? 0 : limit * std::max(expected, 1.0))
          << row["stock"] << row["mortality_given"] << name;
    }
  }
}

TEST(CatchReplay, EveryInstructionSetMatchesThePlainDefinition) {
  // Its 46 years cross from one block of years to the next.
  const Stock stock = example_series().stocks.at(6);
  for (const PlainReplay& plain : {PlainReplay{stock.biomass, stock.catches},
                                   PlainReplay{stock.biomass, stock.catches, 0.05, 0.04, 0.3, 1, 1},
                                   PlainReplay{stock.biomass, stock.catches, 1.5, 2, 1, 0.3, 0},
                                   PlainReplay{stock.biomass, stock.catches, 0.9, 0.5, 0.7, 0.6, 1, 0.5}}) {
    AttributionSettings settings = plain.settings();
    settings.catch_kept = 0.25;
    settings.from_year = 2010;
    for (const auto& set : kernels::cpu::instruction_sets()) {
      SCOPED_TRACE(fmt::format("{}, M = {}", set.name, plain.mortality));
      const AttributionResult result = attribute(plain.data(), settings, {.instruction_set = set.name});
      expect_same_history(medians_of(result, &AttributedYear::unfished), plain.history(), 1e-4);
      expect_same_history(medians_of(result, &AttributedYear::scenario), plain.history(0.75, 10), 1e-4);
    }
  }
}

TEST(CatchReplay, TheMeasuresFollowFromTheHistories) {
  const Stock stock = overfished_stock();
  const PlainReplay plain{stock.biomass, stock.catches};
  const std::vector<double> unfished = plain.history();
  const std::vector<double> scenario = plain.history(0.1, 6);
  AttributionSettings settings = plain.settings();
  settings.catch_kept = 0.9;
  settings.from_year = 2006;
  const AttributionResult result = attribute(plain.data(), settings);
  const StockAttribution& row = result.stocks.at(0);
  EXPECT_EQ(std::pair(row.peak_year, row.low_year), std::pair(2002, 2008));
  EXPECT_THAT(row.depletion.median, within(1e-5, 60 / unfished[8]));
  EXPECT_THAT(row.last_depletion.median, within(1e-5, 320 / unfished[11]));
  EXPECT_NEAR(row.fishing_share.median, 1 - std::log(unfished[2] / unfished[8]) / std::log(820.0 / 60), 1e-5);
  EXPECT_TRUE(row.collapsed);
  EXPECT_EQ(row.without_fishing.chance, 0);
  // No collapse in 19 draws: (1 - p)^19 = 0.025.
  EXPECT_NEAR(row.without_fishing.upper, 1 - std::pow(0.025, 1.0 / 19), 1e-9);
  EXPECT_FALSE(row.main_assumption);

  const ScenarioOutcome& outcome = result.scenarios.at(0);
  EXPECT_NEAR(outcome.catch_given_up, 0.1 * (80 + 30 + 5 + 0 + 10), 1e-9);
  EXPECT_THAT(outcome.low_gain.median, within(1e-4, scenario[8] - 60));
  EXPECT_THAT(outcome.last_gain.median, within(1e-4, scenario[11] - 320));
  EXPECT_EQ(outcome.collapse.chance, 1);
}

TEST(CatchReplay, WithNoCatchTheHistoryIsExactlyTheRealOne) {
  for (const char* share : {"attribution.spawner_share=1", "attribution.spawner_share=0.4"}) {
    const AttributionResult result = attribution_of({overfished_stock("unfished", 0)}, {share});
    for (const AttributedYear& year : result.years) {
      EXPECT_EQ(year.unfished.lower, year.biomass);
      EXPECT_EQ(year.unfished.upper, year.biomass);
    }
    const StockAttribution& row = result.stocks.at(0);
    EXPECT_EQ(row.depletion.lower, 1);
    EXPECT_EQ(row.fishing_share.upper, 0);
    EXPECT_EQ(row.without_fishing.chance, 1);
    EXPECT_FALSE(row.main_assumption || row.may_understate);
  }
}

TEST(CatchReplay, KeepingAllTheCatchOrNoneGivesTheTwoHistories) {
  const AttributionResult all = attribution_of({overfished_stock()}, {"attribution.catch_kept=1"});
  EXPECT_EQ(medians_of(all, &AttributedYear::scenario), overfished_stock().biomass);
  const AttributionResult none = attribution_of({overfished_stock()}, {"attribution.catch_kept=0"});
  EXPECT_EQ(medians_of(none, &AttributedYear::scenario), medians_of(none, &AttributedYear::unfished));
}

TEST(CatchReplay, TheUnitChangesNothing) {
  const StockAttribution usual = attribution_of({overfished_stock()}).stocks.at(0);
  for (const double factor : {1e-9, 1 / 2204.6, 1e12}) {
    Stock stock = overfished_stock("herring", factor * 1000);
    stock.catch_scale = 0.001;
    for (double& biomass : stock.biomass) biomass *= factor;
    const StockAttribution row = attribution_of({stock}).stocks.at(0);
    EXPECT_THAT(row.depletion.lower, within(1e-6, usual.depletion.lower));
    EXPECT_THAT(row.fishing_share.median, within(1e-6, usual.fishing_share.median));
    EXPECT_THAT(row.low_unfished.upper, within(1e-6, factor * usual.low_unfished.upper));
    EXPECT_EQ(row.without_fishing.chance, usual.without_fishing.chance);
  }
}

TEST(CatchReplay, AStockDependsOnNeitherTheThreadsNorTheOtherStocks) {
  const Dataset data = example_series();
  const AttributionSettings settings{.draws = 1001, .catch_kept = 0.5, .group = "region"};
  const AttributionResult alone = attribute(data, settings, on_threads(1));
  EXPECT_EQ(all_fields(attribute(data, settings, on_threads(5))), all_fields(alone));
  const AttributionResult one = attribute({.stocks = {data.stocks.at(4)}}, settings);
  EXPECT_EQ(one.stocks.at(0).fishing_share.upper, alone.stocks.at(4).fishing_share.upper);
  EXPECT_NE(attribute(data, {.seed = 2, .draws = 1001}).stocks.at(4).fishing_share.upper,
            alone.stocks.at(4).fishing_share.upper);
}

TEST(CatchReplay, AnAssumptionsEffectIsWhatFixingItGives) {
  // With only the steepness drawn, a fifth's median answer is the answer at its median steepness.
  const Stock stock = overfished_stock();
  PlainReplay plain{stock.biomass, stock.catches};
  AttributionSettings settings = plain.settings();
  settings.draws = 5005;
  settings.steepness = {0.5, 1};
  const AttributionResult result = attribute(plain.data(), settings);
  ASSERT_EQ(result.assumptions.size(), 1);
  const AssumptionEffect& effect = result.assumptions.front();
  EXPECT_NEAR(effect.low_value, 0.55, 0.01);
  EXPECT_NEAR(effect.high_value, 0.95, 0.01);
  plain.steepness = effect.low_value;
  EXPECT_THAT(effect.depletion_if_low, within(1e-4, 60 / plain.history()[8]));
  plain.steepness = effect.high_value;
  EXPECT_THAT(effect.depletion_if_high, within(1e-4, 60 / plain.history()[8]));

  settings.mortality_sd = 0.01;
  EXPECT_EQ(attribute(plain.data(), settings).stocks.at(0).main_assumption, ReplayAssumption::steepness);
  settings.mortality_sd = 1;
  EXPECT_EQ(attribute(plain.data(), settings).stocks.at(0).main_assumption, ReplayAssumption::mortality);
}

TEST(CatchReplay, PoolingCopiesOfAStockDoesNotNarrowItsInterval) {
  const AttributionResult result =
      attribution_of({overfished_stock("a", 0.2), overfished_stock("b", 0.2), overfished_stock("c", 0.2)});
  const StockAttribution& row = result.stocks.at(0);
  const PooledAttribution pooled = result.pooled.value_or(PooledAttribution());
  EXPECT_NEAR(pooled.median_fishing_share.lower, row.fishing_share.lower, 1e-5);
  EXPECT_NEAR(pooled.median_fishing_share.upper, row.fishing_share.upper, 1e-5);
  // The three collapse together or not at all.
  ASSERT_NEAR(row.without_fishing.chance, 0.5, 0.44);
  EXPECT_EQ(pooled.unfished_collapses.lower, 0);
  EXPECT_EQ(pooled.unfished_collapses.upper, 3);
}

TEST(CatchReplay, PoolsAndRanksByGroup) {
  std::vector<Stock> stocks{overfished_stock("a", 0), overfished_stock("b", 1), overfished_stock("c", 0.5),
                            fished_stock("d", {1, 2, 3, 4, 5}, {1, 1, 1, 1, 1}), overfished_stock("e", 2)};
  for (std::size_t i = 0; i < 4; ++i) stocks[i].attributes["sea"] = i % 2 == 0 ? "north" : "south";
  const PlainReplay plain{stocks[2].biomass, stocks[2].catches};
  AttributionSettings settings = plain.settings();
  settings.group = "sea";
  settings.catch_kept = 1;
  const AttributionResult result = attribute({.stocks = stocks}, settings);
  const auto ranks = [&](std::optional<int> StockAttribution::*rank) {
    return column_of(result.stocks, [&](const StockAttribution& row) { return (row.*rank).value_or(0); });
  };
  EXPECT_THAT(ranks(&StockAttribution::rank), ElementsAre(4, 2, 3, 0, 1));
  EXPECT_THAT(ranks(&StockAttribution::group_rank), ElementsAre(2, 1, 1, 0, 0));
  EXPECT_FALSE(present(result.stocks.at(3).fishing_share.median));
  EXPECT_THAT(result.warnings, Contains("in no group, for lack of a value of \"sea\": e"));

  const PooledAttribution& north = row_with(result.groups, &PooledAttribution::group, "north");
  const std::vector<double> unfished = plain.history();
  EXPECT_EQ(north.stocks, 2);
  EXPECT_NEAR(north.median_minimum, 0.15, 1e-12);
  EXPECT_NEAR(north.unfished_median_minimum.median, (0.15 + quantile(unfished, 0) / mean(unfished)) / 2,
              1e-5);
  EXPECT_EQ(north.collapses, 2);
  EXPECT_EQ(north.unfished_collapses.median, 1);
  EXPECT_EQ(north.scenario_collapses.median, 2);
  EXPECT_EQ(result.pooled.value_or(PooledAttribution()).collapses, 4);
}

}  // namespace
}  // namespace shoal::test
