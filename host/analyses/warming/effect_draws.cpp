#include "host/analyses/warming/effect_draws.hpp"

#include "kernels/stream.hpp"

namespace shoal {
namespace {

/// Cholesky's U, for which UᵀU is the covariance. Eigen's own cannot be stopped, and takes seconds for
/// thousands of stocks.
Eigen::MatrixXf upper_root(const std::vector<double>& covariance, Eigen::Index size, const Team& team) {
  Eigen::MatrixXd root = Eigen::MatrixXd::Zero(size, size);
  for (Eigen::Index j = 0; j < size; ++j) {
    team.check_stop();
    for (Eigen::Index i = 0; i <= j; ++i) {
      const double rest = covariance[i * size + j] - root.col(i).head(i).dot(root.col(j).head(i));
      if (i == j) {
        root(j, j) = std::sqrt(std::max(rest, 0.0));
      } else if (root(i, i) > 0) {  // An effect that the earlier ones determine adds nothing to later ones.
        root(i, j) = rest / root(i, i);
      }
    }
  }
  return root.cast<float>();
}

}  // namespace

std::array<Eigen::ArrayXXf, 2> draw_effects(const WarmingFit& fit, const WarmingSettings& settings,
                                            const Team& team) {
  Eigen::MatrixXf normals(settings.hindcast.draws, std::ssize(fit.effects));
  const std::uint64_t seed = settings.seed;
  team.for_each(fit.effects.size(), [&](std::size_t stock) {
    kernels::RandomStream random(seed, kernels::Purpose::hindcast,
                                 {.slot = static_cast<std::uint32_t>(stock)});
    for (float& value : normals.col(static_cast<Eigen::Index>(stock)))
      value = static_cast<float>(random.normal());
  });
  const Eigen::MatrixXf root = upper_root(fit.covariance, normals.cols(), team);
  std::array<Eigen::ArrayXXf, 2> draws{normals, normals};
  constexpr Eigen::Index block_draws = 240;
  team.for_each((normals.rows() + block_draws - 1) / block_draws, [&](std::size_t block) {
    const Eigen::Index first = static_cast<Eigen::Index>(block) * block_draws;
    const Eigen::Index count = std::min(block_draws, normals.rows() - first);
    draws[1].middleRows(first, count) = Eigen::MatrixXf(normals.middleRows(first, count) * root);
  });
  for (Eigen::Index stock = 0; stock < normals.cols(); ++stock) {
    draws[0].col(stock) *= static_cast<float>(fit.effects[stock].error);
    for (Eigen::ArrayXXf& each : draws) each.col(stock) += static_cast<float>(fit.effects[stock].value);
  }
  return draws;
}

}  // namespace shoal
