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
  bool is_pooled = true;
};

struct Estimate {
  double value = 0;
  double error = 0;
  std::optional<double> degrees_of_freedom;  ///< of the error, if it comes from one stock alone

  /// +1, -1, or 0 if it is within `z` standard errors of zero, or the value of t that is as rare.
  [[nodiscard]] int significance(double z) const;
};

struct WarmingFit {
  std::string failure;   ///< if not empty, nothing else is a result
  std::string boundary;  ///< names a variance that ran to zero; then only the likelihood is a result
  std::vector<std::string>
      unfitted;  ///< without pooling, the stocks that have no optimum; their effects are NaN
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

/// What fit_warming() does for a model that has the covariate and is not pooled.
WarmingFit fit_unpooled(const std::vector<Observations>& data, const WarmingModel& model,
                        bool with_covariance, const Team& team);

}  // namespace shoal
