// How often the classifier recognises a model that is true, and the shares corrected for that.
#pragma once

#include <cstdint>

#include "host/regimes/models.hpp"

namespace shoal {

using ModelShares = std::array<double, Model::count>;

struct Reclassified {
  ModelShares counts{};  ///< replicates classified as each model
  double floored = 0;    ///< replicates whose biomass had to be lifted to the floor
};

struct SimulationSettings {
  std::uint64_t seed = 1;
  int replicates = 20;
  double floor = 0.01;  ///< share of the lowest real biomass
};

/// Simulates the stock's best model under its real exploitation rates, and classifies each replicate afresh.
Reclassified reclassify(const ProductionSeries& series, const RegimeFit& fit,
                        const RegimeClassifier& classifier, const SimulationSettings& settings,
                        std::uint32_t stock_number);

/// The true shares whose expected classification is nearest to `observed`. `matrix` is [true][classified].
ModelShares corrected_shares(const std::array<ModelShares, Model::count>& matrix,
                             const ModelShares& observed);

}  // namespace shoal
