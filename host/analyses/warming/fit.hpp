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
  std::optional<double> degrees_of_freedom;  ///< set if the standard error comes from a single stock

  /// The sign of the value, or 0 if it is within `z` standard errors (or the matching t quantile) of zero.
  [[nodiscard]] int significance(double z) const;
};

struct WarmingFit {
  std::string failure;   ///< why the fit failed; if it is set, the other members are not valid
  std::string boundary;  ///< a variance that ran to zero; if it is set, only the likelihood is valid
  std::vector<std::string> unfitted;  ///< the unpooled stocks that have no optimum; their effects are NaN
  double negative_log_likelihood = 0;
  double penalty = 0;
  int parameter_count = 0;
  std::vector<FittedParameters> stocks;

  Estimate mean;
  double sd_stock = 0;
  double sd_group = 0;
  std::vector<Estimate> effects;
  std::vector<Estimate> group_effects;
  std::vector<double> covariance;  ///< the effects' covariance, column by column; filled only on request

  [[nodiscard]] double aic() const { return 2 * negative_log_likelihood + 2 * parameter_count; }
  [[nodiscard]] int significant(int sign, double z) const;
};

struct FitOptions {
  bool covariance = false;
  const WarmingFit* without_covariate = nullptr;  ///< an earlier fit, whose parameters are the start
};

WarmingFit fit_warming(const std::vector<Observations>& data, const WarmingModel& model,
                       const FitOptions& options = {}, const Team& team = Team());

/// Fits each stock separately. fit_warming() calls this for an unpooled model with the covariate.
WarmingFit fit_unpooled(const std::vector<Observations>& data, const WarmingModel& model,
                        bool with_covariance, const Team& team);

}  // namespace shoal
