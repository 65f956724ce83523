// The input and output of one stock's model, kept apart so that their users need not include Eigen.
#pragma once

#include <array>
#include <string>
#include <vector>

namespace shoal {

/// A stock's observations. Biomass and production are in units of its highest biomass.
struct Observations {
  std::string stock;
  std::vector<double> years;
  std::vector<double> biomass;
  std::vector<double> production;
  std::vector<double> covariate;  ///< centred on its mean
  double highest_biomass = 1;
  double covariate_mean = 0;
  double penalty_weight = 0;
  std::size_t group = 0;
};

/// The indices of ln K, ln r and ln σ among a stock's parameters.
namespace parameter {
enum : int { log_capacity, log_rate, log_sigma, count };
}

using FittedParameters = std::array<double, parameter::count>;

}  // namespace shoal
