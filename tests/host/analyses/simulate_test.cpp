#include "shoal/simulate.hpp"

#include "kernels/series/moments.hpp"
#include "tests/support/support.hpp"

namespace shoal::test {
namespace {

std::vector<double> simulated_minima(const SimulatedBiomass& result, std::size_t replicate) {
  std::vector<double> minima(result.slots, missing);
  for (std::size_t i = 0; i < result.slots * result.years; ++i) {
    double& minimum = minima[i / result.years];
    minimum = std::fmin(minimum, result.biomass[replicate * result.slots * result.years + i]);
  }
  return minima;
}

TEST(SimulatedBiomass, IsWhatTheTestJudgesInEveryBatchAndAtAnyThreadCount) {
  for (const char* preset : names_of(Preset())) {
    Config config(preset);
    config.set("replicates=25");
    config.set("keep.replicates=true");
    const auto settings = settings_from<SimulationSettings>(config);
    const SimulatedBiomass result = simulate_biomass(forage_fish(), settings, {.execution = {.threads = 3}});
    const RunResult judged =
        run(forage_fish(), settings_from<RunSettings>(config), {.execution = {.backend = "reference"}});
    const SimulatedBiomass alone = simulate_biomass(forage_fish(), settings, {.execution = {.threads = 1}});
    for (std::size_t replicate = 0; replicate < result.replicates; ++replicate) {
      std::vector<double> minima = simulated_minima(result, replicate);
      EXPECT_EQ(minima, simulated_minima(alone, replicate));
      EXPECT_FLOAT_EQ(median(minima), judged.kept_replicates[replicate][statistic::median_minimum]) << preset;
    }
  }
}

TEST(SimulatedBiomass, AStockWithNoFitOfItsOwnHasNoSeries) {
  SimulationSettings settings{.per_stock = true};
  settings.null.replicates = 1;
  const SimulatedBiomass result = simulate_biomass(forage_fish(), settings);
  const std::vector<double> minima = simulated_minima(result, 0);
  const std::vector<StockFit> fits = fit(forage_fish()).table.rows;
  ASSERT_EQ(minima.size(), fits.size());
  for (std::size_t i = 0; i < fits.size(); ++i) {
    EXPECT_EQ(result.stocks[i], fits[i].stock);
    EXPECT_EQ(present(minima[i]), fits[i].fit_years > 0) << fits[i].stock;
  }
  EXPECT_THAT(result.warnings, ::testing::Contains(HasSubstr("21 stocks left out")));
}

TEST(SimulatedBiomass, RefusesWhatWouldNotFitInMemory) {
  SimulationSettings settings;
  settings.null.replicates = 1'000'000;
  EXPECT_THAT([&] { simulate_biomass(forage_fish(), settings); },
              ::testing::ThrowsMessage<InputError>(HasSubstr("Give --replicates 92087 or fewer")));
}

}  // namespace
}  // namespace shoal::test
