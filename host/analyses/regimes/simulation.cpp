#include "host/analyses/regimes/simulation.hpp"

#include <algorithm>

#include "kernels/stream.hpp"

namespace shoal {

Reclassified reclassify(const ProductionSeries& series, const RegimeFit& fit,
                        const RegimeClassifier& classifier, const RegimeSettings& settings,
                        std::uint32_t stock_number, const Team& team) {
  const ModelFit& truth = fit.models[fit.best];
  const double floor = settings.floor * *std::min_element(series.biomass.begin(), series.biomass.end());
  Reclassified result;
  ProductionSeries simulated = series;
  for (int replicate = 0; replicate < settings.replicates; ++replicate) {
    team.check_stop();
    kernels::RandomStream random(settings.seed, kernels::Purpose::regime_noise,
                                 {.replicate = static_cast<std::uint32_t>(replicate), .slot = stock_number});
    bool floored = false;
    for (int t = 0; t < std::ssize(series.catches); ++t) {
      const double biomass = simulated.biomass[t];
      simulated.catches[t] = series.catches[t] / series.biomass[t] * biomass;
      const double next =
          biomass + truth.predict(t, biomass) + truth.sigma * random.normal() - simulated.catches[t];
      floored |= next < floor;
      simulated.biomass[t + 1] = std::max(next, floor);
    }
    result.counts[classifier.classify(simulated).best] += 1;
    result.floored += floored ? 1 : 0;
  }
  return result;
}

}  // namespace shoal
