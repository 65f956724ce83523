// The draws of the replay's parameters. All stocks share them, because independent draws would average the
// error of the priors away and make a pooled interval too narrow.
#pragma once

#include <cmath>
#include <memory>

#include "host/core/parallel.hpp"
#include "kernels/cpu/catch_replay.hpp"
#include "shoal/attribution.hpp"

namespace shoal {

struct LognormalPrior {
  double median = 1;
  double log_sd = 0;

  [[nodiscard]] double at(double z) const { return median * std::exp(log_sd * z); }
};

constexpr LognormalPrior mortality_over_growth_prior{1.5, 0.35};
constexpr LognormalPrior unknown_mortality_prior{0.3, 0.7};
constexpr double given_mortality_log_sd = 0.25;

class ReplayDraws {
 public:
  /// The fifth of the draws with the lowest, or the highest, values of one parameter.
  struct Tail {
    std::vector<std::size_t> draws;
    double middle = 0;  ///< their median variate
  };
  struct Tails {
    ReplayAssumption assumption;
    Tail low;
    Tail high;
  };

  ReplayDraws(const AttributionSettings& settings, const Team& team);

  /// The coefficients of every draw, for a stock with this median of M.
  [[nodiscard]] std::shared_ptr<const kernels::cpu::ReplayCoefficients> coefficients(
      std::optional<double> mortality) const;

  /// A parameter's value at one of its variates, which are standard normal or uniform.
  [[nodiscard]] double value(ReplayAssumption assumption, double variate,
                             std::optional<double> mortality) const;

  /// One entry for each parameter that is not fixed.
  [[nodiscard]] const std::vector<Tails>& tails() const { return tails_; }

 private:
  [[nodiscard]] std::shared_ptr<const kernels::cpu::ReplayCoefficients> make_coefficients(
      std::optional<double> mortality) const;
  [[nodiscard]] bool is_drawn(ReplayAssumption assumption) const;

  AttributionSettings settings_;
  std::array<std::vector<double>, names_of(ReplayAssumption()).size()> variates_;
  std::vector<Tails> tails_;
  /// The coefficients for the stocks with no M of their own.
  std::shared_ptr<const kernels::cpu::ReplayCoefficients> common_;
};

}  // namespace shoal
