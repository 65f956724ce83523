#pragma once

#include <optional>
#include <string>
#include <vector>

#include "host/analyses/warming/observations.hpp"
#include "host/core/parallel.hpp"

namespace shoal {

struct WarmingModel {
  double shape = 0.2;
  double capacity_limit = 4.999;
  bool has_covariate = true;
  std::size_t groups = 0;  ///< 0 for the model that is not nested
};

struct Estimate {
  double value = 0;
  double error = 0;

  /// +1, -1, or 0 if it is within `z` standard errors of zero.
  [[nodiscard]] int significance(double z) const {
    if (value > z * error) return 1;
    return value < -z * error ? -1 : 0;
  }
};

struct WarmingFit {
  std::string failure;   ///< if not empty, nothing else is a result
  std::string boundary;  ///< names a variance that ran to zero; then only the likelihood is a result
  double negative_log_likelihood = 0;
  double penalty = 0;
  int parameter_count = 0;
  std::vector<FittedParameters> stocks;

  Estimate mean;
  double sd_stock = 0;
  double sd_group = 0;
  std::vector<Estimate> effects;
  std::vector<Estimate> group_effects;
  std::vector<double> covariance;  ///< of the effects, column by column; only on request

  [[nodiscard]] double aic() const { return 2 * negative_log_likelihood + 2 * parameter_count; }
  [[nodiscard]] int significant(int sign, double z) const;
};

struct FitOptions {
  bool covariance = false;
  const WarmingFit* without_covariate = nullptr;  ///< of the same stocks and shape, to save fitting it again
};

WarmingFit fit_warming(const std::vector<Observations>& data, const WarmingModel& model,
                       const FitOptions& options = {}, const Team& team = Team());

}  // namespace shoal
