#include <Eigen/LU>

#include "host/analyses/regimes/simulation.hpp"

namespace shoal {

ModelShares corrected_shares(const ByModel<ModelShares>& matrix, const ModelShares& observed) {
  constexpr int count = production_models.size();
  Eigen::Matrix4d expected;  // [classified][true]
  for (int model = 0; model < count; ++model) expected.col(model) = Eigen::Vector4d(matrix.at(model).data());
  const Eigen::Vector4d target(observed.data());
  ModelShares best{};
  double least = std::numeric_limits<double>::infinity();
  // The optimum is the unconstrained one, given the sum, on some set of models; there are only 15 sets.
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
