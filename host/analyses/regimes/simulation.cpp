#include "host/analyses/regimes/simulation.hpp"

#include <Eigen/LU>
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

ModelShares corrected_shares(const ByModel<ModelShares>& matrix, const ModelShares& observed) {
  constexpr int count = production_models.size();
  Eigen::Matrix4d expected;  // [classified][true]
  for (int model = 0; model < count; ++model) expected.col(model) = Eigen::Vector4d(matrix.at(model).data());
  const Eigen::Vector4d target(observed.data());
  ModelShares best{};
  double least = std::numeric_limits<double>::infinity();
  // The optimum is the least-squares solution that sums to 1 on some subset of the models, so try all 15.
  for (unsigned set = 1; set < 1U << count; ++set) {
    Eigen::Matrix<double, 5, 5> system = Eigen::Matrix<double, 5, 5>::Ones();
    system.topLeftCorner<4, 4>() = expected.transpose() * expected;
    system(4, 4) = 0;
    Eigen::Matrix<double, 5, 1> right;
    right << expected.transpose() * target, 1;
    for (int model = 0; model < count; ++model) {
      if ((set >> model & 1U) != 0) continue;
      system.row(model).setZero();
      system(model, model) = 1;
      right[model] = 0;
    }
    const Eigen::Vector4d shares = system.fullPivLu().solve(right).head<4>();
    const double distance = (expected * shares - target).squaredNorm();
    if (shares.minCoeff() < -1e-12 || std::abs(shares.sum() - 1) > 1e-9 || distance >= least) continue;
    least = distance;
    Eigen::Vector4d::Map(best.data()) = shares.cwiseMax(0);
  }
  return best;
}

}  // namespace shoal
