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

TEST(SimulatedBiomass, AStockThatCannotBeTestedAloneHasNoSeries) {
  Config config;
  config.set("per_stock=true");
  config.set("replicates=1");
  const SimulatedBiomass result = simulate_biomass(forage_fish(), settings_from<SimulationSettings>(config));
  const std::vector<double> minima = simulated_minima(result, 0);
  const std::vector<StockTest> tests = run(forage_fish(), settings_from<RunSettings>(config)).per_stock;
  ASSERT_EQ(minima.size(), tests.size());
  for (std::size_t i = 0; i < tests.size(); ++i) {
    EXPECT_EQ(result.stocks[i], tests[i].stock);
    EXPECT_EQ(present(minima[i]), tests[i].reason.empty()) << tests[i].stock;
  }
  EXPECT_THAT(result.warnings, ::testing::Contains(HasSubstr("not fitted")));
  EXPECT_THAT(result.left_out.back().reason, HasSubstr("no simulated series passed the filters"));
}

TEST(SimulatedBiomass, RefusesWhatWouldNotFitInMemory) {
  SimulationSettings settings;
  settings.null.replicates = 1'000'000;
  EXPECT_THAT([&] { simulate_biomass(forage_fish(), settings); },
              ::testing::ThrowsMessage<InputError>(HasSubstr("Give --replicates 92087 or fewer")));
}

}  // namespace
}  // namespace shoal::test
