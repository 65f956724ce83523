// Measures the replay's error and coverage against histories whose truth is known. The tests print the tables
// of docs/attribution-methods.md.
#include "kernels/reference/operating_models.hpp"
#include "kernels/stream.hpp"
#include "shoal/life_table.hpp"
#include "tests/host/analyses/attribution/invented_stocks.hpp"
#include "tests/support/json.hpp"

namespace shoal::test {
namespace {

struct ReplaySkill {
  std::vector<double> truths;
  std::vector<double> estimates;
  int covered = 0;

  void add(const PriorInterval& estimate, double truth) {
    if (!present(truth)) return;
    truths.push_back(truth);
    estimates.push_back(estimate.median);
    covered += estimate.lower <= truth && truth <= estimate.upper ? 1 : 0;
  }
  [[nodiscard]] double median_of(double (*measure)(double estimate, double truth)) const {
    std::vector<double> values(truths.size());
    std::ranges::transform(estimates, truths, values.begin(), measure);
    return median(values);
  }
  [[nodiscard]] double coverage() const { return covered / static_cast<double>(truths.size()); }
  [[nodiscard]] double ratio() const {
    return median_of([](double x, double truth) { return x / truth; });
  }
  [[nodiscard]] double error() const {
    return median_of([](double x, double truth) { return std::abs(x - truth); });
  }
  [[nodiscard]] double relative_error() const {
    return median_of([](double x, double truth) { return std::abs(x / truth - 1); });
  }
};

struct AttributionSkill {
  ReplaySkill depletion;
  ReplaySkill share;
  int warned = 0;
};

/// Scores the stocks whose true total biomass without fishing is in Stock::no_fishing.
AttributionSkill attribution_skill(const AttributionResult& result) {
  AttributionSkill skill;
  for (const AssessmentAttribution& truth : result.assessments) {
    if (truth.kind != BiomassKind::total) continue;
    const StockAttribution& row = of_stock(result.stocks, truth.stock);
    EXPECT_EQ(row.low_year, truth.low_year) << row.stock;
    skill.depletion.add(row.depletion, truth.depletion);
    skill.share.add(row.fishing_share, truth.fishing_share);
    skill.warned += row.may_understate ? 1 : 0;
  }
  return skill;
}

AttributionSkill skill_on_assessments(bool has_mortality, std::optional<double> spawner_share = {}) {
  const AttributionSettings settings{.spawner_share = spawner_share};
  ReadOptions options{.stock_table = has_mortality ? shared_path("data/unfished/stocks.csv") : ""};
  settings.add_columns(options);
  const AttributionResult result = attribute(
      read_stocks({shared_path("data/unfished/series.csv"), shared_path("data/unfished/truth.csv")}, options),
      settings);
  AttributionSkill skill = attribution_skill(result);
  fmt::print(
      "M given: {}, spawner share {}. Depletion: {} of {} covered, error {:.0f}%, ratio {:.2f}. "
      "Share: {} covered, error {:.2f}\n",
      has_mortality, spawner_share.value_or(1), skill.depletion.covered, skill.depletion.truths.size(),
      100 * skill.depletion.relative_error(), skill.depletion.ratio(), skill.share.covered,
      skill.share.error());
  for (const AssessmentAttribution& truth : result.assessments) {
    const StockAttribution& row = of_stock(result.stocks, truth.stock);
    fmt::print("  {}: depletion {:.2f} for {:.2f}, share {:.2f} ({:.2f} to {:.2f}) for {:.2f}\n", row.stock,
               row.depletion.median, truth.depletion, row.fishing_share.median, row.fishing_share.lower,
               row.fishing_share.upper, truth.fishing_share);
  }
  return skill;
}

TEST(AttributionSkill, OnAssessmentsThatWereRunWithoutFishing) {
  SHOAL_NEEDS_SHARED();
  for (const AttributionSkill& skill :
       {skill_on_assessments(true), skill_on_assessments(false), skill_on_assessments(true, 0.7)}) {
    EXPECT_EQ(skill.depletion.truths.size(), 10);
    EXPECT_GE(skill.depletion.covered, 9);
    EXPECT_LT(skill.depletion.relative_error(), 0.3);
    EXPECT_GE(skill.share.covered, 8);
    EXPECT_LT(skill.share.error(), 0.2);
  }
}

/// Age-structured stocks with lognormal AR(1) recruitment, fished at a constant share of their biomass.
struct SimulatedFishery {
  std::string life_table;
  double sigma;
  double phi;
  double rate;
  double steepness;
};

/// One stock, which is fished for 50 years before its record of 50, and run again without fishing.
Stock simulated_stock(const kernels::HarvestTrial& trial, const SimulatedFishery& fishery,
                      std::uint32_t number) {
  constexpr int years = 50;
  kernels::RandomStream stream(1, kernels::Purpose::nature, {.replicate = number});
  kernels::reference::AgeStructuredStock fished(trial, fishery.steepness);
  kernels::reference::AgeStructuredStock unfished(trial, fishery.steepness);
  std::vector<double> biomass(years);
  std::vector<double> catches(years);
  std::vector<double> truth(years);
  double noise = stream.normal();
  for (int t = -years; t < years; ++t) {
    noise = fishery.phi * noise + std::sqrt(1 - fishery.phi * fishery.phi) * stream.normal();
    const double deviation = std::exp(fishery.sigma * (noise - fishery.sigma / 2));
    const int recorded = std::max(t, 0);
    biomass[recorded] = fished.biomass();
    truth[recorded] = unfished.biomass();
    catches[recorded] = fished.advance(deviation, fishery.rate * fished.biomass());
    unfished.advance(deviation, 0);
  }
  Stock stock = fished_stock(std::to_string(number), biomass, catches);
  stock.no_fishing = {BiomassKind::total, truth, biomass};
  return stock;
}

/// The skill with M given, and with each of the two remedies for the bias.
struct SimulatedSkill {
  AttributionSkill usual;
  AttributionSkill with_spawners;
  AttributionSkill with_steepness;
  AttributionSkill with_both;
};

SimulatedSkill skill_on(const SimulatedFishery& fishery) {
  kernels::HarvestTrial trial;
  for (const LifeTableRow& age : read_life_table(fishery.life_table).ages)
    trial.ages.push_back({age.weight, age.maturity, age.selectivity, age.mortality});
  const std::vector<double> numbers = kernels::unfished_numbers(trial.ages);
  double mortality = 0;
  double spawner_share = 0;
  for (std::size_t i = 0; i < numbers.size(); ++i) {
    mortality += numbers[i] * trial.ages[i].weight * trial.ages[i].mortality;
    spawner_share += numbers[i] * trial.ages[i].weight * trial.ages[i].maturity;
  }
  Dataset data;
  for (std::uint32_t i = 0; i < 200; ++i) data.stocks.push_back(simulated_stock(trial, fishery, i));
  const auto skill = [&](bool has_spawners, bool has_steepness) {
    AttributionSettings settings{.draws = 1000, .mortality = mortality};
    if (has_spawners) settings.spawner_share = spawner_share;
    if (has_steepness) settings.steepness = {fishery.steepness};
    return attribution_skill(attribute(data, settings));
  };
  SimulatedSkill all{skill(false, false), skill(true, false), skill(false, true), skill(true, true)};
  fmt::print("| {} | {} | {} | {:.2f} |", std::filesystem::path(fishery.life_table).stem().string(),
             fishery.rate, fishery.steepness, median(all.usual.depletion.truths));
  for (const AttributionSkill* each : {&all.usual, &all.with_spawners, &all.with_steepness, &all.with_both})
    fmt::print(" {:.2f}; {:.0f}% |", each->depletion.ratio(), 100 * each->depletion.coverage());
  fmt::print(" {:.2f}; {:.0f}% | true share {:.2f}, {} warned of\n", all.usual.share.error(),
             100 * all.usual.share.coverage(), median(all.usual.share.truths), all.usual.warned);
  EXPECT_LT(all.usual.share.error(), 0.15);
  // The docs say that this 90% interval is too narrow.
  EXPECT_GE(all.usual.share.coverage(), 0.6);
  return all;
}

void expect_little_bias(const SimulatedSkill& skill) {
  EXPECT_NEAR(skill.usual.depletion.ratio(), 1, 0.2);
  EXPECT_GE(skill.usual.depletion.coverage(), 0.75);
}

/// The bias must be there, as the docs say, and be both warned of and lessened by the remedies.
void expect_known_bias(const SimulatedSkill& skill) {
  const double bias = skill.usual.depletion.ratio() - 1;
  EXPECT_GT(bias, 0.2);
  EXPECT_GE(skill.usual.warned, 0.95 * static_cast<double>(skill.usual.depletion.truths.size()));
  EXPECT_LT(skill.with_spawners.depletion.ratio() - 1, bias);
  EXPECT_LT(std::abs(skill.with_both.depletion.ratio() - 1), bias / 2);
}

TEST(AttributionSkill, OnThreeAgeStructuredForageFish) {
  SHOAL_NEEDS_SHARED();
  for (const auto& [species, sigma, phi, light, heavy] : {std::tuple("sardine", 0.6, 0.9, 0.05, 0.12),
                                                          {"anchovy", 0.6, 0.5, 0.1, 0.25},
                                                          {"menhaden", 0.8, 0.2, 0.05, 0.12}}) {
    const std::string table = shared_path(fmt::format("data/life-tables/{}.csv", species));
    for (const double rate : {light, heavy}) {
      for (const double steepness : {0.9, 0.6}) {
        SCOPED_TRACE(fmt::format("{} {} {}", species, rate, steepness));
        const bool is_biased = rate == heavy && steepness == 0.6 && !contains(species, "menhaden");
        (is_biased ? expect_known_bias : expect_little_bias)(skill_on({table, sigma, phi, rate, steepness}));
      }
    }
  }
}

TEST(AttributionSkill, OnTheExampleLifeTable) {
  const SimulatedSkill light = skill_on({example("life-table"), 0.6, 0.5, 0.04, 0.9});
  expect_little_bias(light);
  EXPECT_EQ(light.usual.warned, 0);
  expect_known_bias(skill_on({example("life-table"), 0.6, 0.5, 0.22, 0.6}));
}

}  // namespace
}  // namespace shoal::test
