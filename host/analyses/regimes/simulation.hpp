// Measures by simulation how often the classifier picks the true model, and corrects the shares for that.
#pragma once

#include <cstdint>

#include "host/analyses/regimes/models.hpp"
#include "host/core/parallel.hpp"

namespace shoal {

using ModelShares = ByModel<double>;

struct Reclassified {
  ModelShares counts{};  ///< replicates classified as each model
  double floored = 0;    ///< replicates whose biomass had to be lifted to the floor
};

/// Simulates the stock's best model under its real exploitation rates, and classifies each replicate afresh.
Reclassified reclassify(const ProductionSeries& series, const RegimeFit& fit,
                        const RegimeClassifier& classifier, const RegimeSettings& settings,
                        std::uint32_t stock_number, const Team& team);

/// The true shares whose expected classification is nearest to `observed`. `matrix` is [true][classified].
ModelShares corrected_shares(const ByModel<ModelShares>& matrix, const ModelShares& observed);

}  // namespace shoal
