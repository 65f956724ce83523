// The four models of surplus production of Vert-pre et al. (2013), and the test that finds their regimes.
#pragma once

#include "kernels/series/moments.hpp"
#include "shoal/regimes.hpp"

namespace shoal {

struct Breakpoint {
  int index = 0;             ///< the index of the first value of the new regime
  double rsi = 0;            ///< the regime shift index, signed
  bool provisional = false;  ///< whether it was judged on fewer values than the cut-off length
};

/// The sequential t test of Rodionov (2004), with the choices that docs/regimes.md lists.
class Stars {
 public:
  /// Without `early_start`, testing begins after the first `cutoff` values.
  Stars(int cutoff, double significance, bool early_start);

  [[nodiscard]] std::vector<Breakpoint> find(std::span<const double> values) const;

 private:
  int cutoff_;
  double t_quantile_;
  bool early_start_;
};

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
