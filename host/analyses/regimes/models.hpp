// The four models of surplus production of Vert-pre et al. (2013).
#pragma once

#include "host/analyses/regimes/stars.hpp"
#include "kernels/series/moments.hpp"
#include "shoal/regimes.hpp"

namespace shoal {

/// N + 1 years of biomass and the N catches between them, in one unit.
struct ProductionSeries {
  std::vector<double> biomass;
  std::vector<double> catches;

  [[nodiscard]] std::vector<double> surplus() const;
};

struct ModelFit {
  std::vector<int> starts;     ///< the first index of each period; empty if the model was not fitted
  std::vector<double> levels;  ///< each period's mean production, or in a Fox model its harvest rate at MSY
  double capacity = missing;   ///< the carrying capacity K of a Fox model
  bool on_bound = false;
  int parameters = 0;
  double sigma = missing;
  double log_likelihood = missing;
  double aicc = missing;
  double weight = 0;

  [[nodiscard]] double predict(int t, double biomass) const;
};

struct RegimeFit {
  std::vector<Breakpoint> breakpoints;
  ByModel<ModelFit> models;
  ProductionModel best = ProductionModel::random;
};

struct RegimeClassifier {
  Stars stars;
  double max_rate;
  Interval capacity;  ///< the bounds of K, as multiples of the highest biomass

  [[nodiscard]] RegimeFit classify(const ProductionSeries& series) const;
};

}  // namespace shoal
