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
  std::vector<int> starts;  ///< of its periods; empty if the model was left out
  std::vector<double>
      levels;  ///< in each period: mean production, or with a capacity the rate at maximum yield
  double capacity = missing;  ///< K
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
  Interval capacity;  ///< multiples of the highest biomass

  [[nodiscard]] RegimeFit classify(const ProductionSeries& series) const;
};

}  // namespace shoal
