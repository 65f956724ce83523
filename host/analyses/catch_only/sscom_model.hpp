// The densities of SSCOM (Thorson et al. 2013; docs/catch-only.md). Catch and K are divided by the highest
// catch, b is B/K, and the year t counts from 0.
#pragma once

#include <array>
#include <vector>

#include "shoal/catch_only.hpp"

namespace shoal {

/// The indices of ln K, r, a, x, σ and the log of the first year's effort.
namespace sscom_parameter {
enum : int { log_k, r, a, x, sigma, log_effort, count };
}

using SscomParameters = std::array<double, sscom_parameter::count>;

/// One year of a biomass path. The densities are logarithms, and the first year has none.
struct SscomYear {
  double log_b = 0;
  double b = 1;
  double expected_log_b = 0;  ///< the prediction from the year before
  double process_density = 0;
  double catch_density = 0;
};

struct SscomCatches {
  std::vector<double> values;
  std::vector<double> logs;

  /// The catches may be in any unit, and must be positive.
  explicit SscomCatches(const std::vector<double>& catches);
};

/// The model at one set of parameters.
class SscomModel {
 public:
  SscomModel(const SscomCatches& catches, const SscomParameters& parameters, DepletionBound bound);

  [[nodiscard]] const SscomParameters& parameters() const { return parameters_; }
  /// The bounds of ln b.
  [[nodiscard]] const Interval& limits() const { return limits_; }

  /// The mean of ln b in year t, before it is truncated.
  [[nodiscard]] double expected_log_b(std::size_t t, const SscomYear& before) const;
  [[nodiscard]] double process_density(const SscomYear& year) const;
  [[nodiscard]] double catch_density(std::size_t t, const SscomYear& before, const SscomYear& year) const;

  /// Fills in the rest of year t from its biomass and that of the year before.
  void complete(std::size_t t, const SscomYear& before, SscomYear& year) const;

 private:
  [[nodiscard]] double normal_density(double deviation) const;

  const SscomCatches* catches_;
  SscomParameters parameters_;
  Interval limits_;
  double inverse_k_;
  double inverse_sigma_;
  double log_normaliser_;
  double log_equilibrium_;  ///< the log of the b at which effort is steady
};

/// Returns ln(Φ(high) - Φ(low)), and stays accurate hundreds of standard deviations into either tail.
double log_normal_mass(double low, double high);

}  // namespace shoal
