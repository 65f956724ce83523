// Noise that is made a year at a time, in double precision. Every year of it has mean 0 and variance 1.
#pragma once

#include <vector>

#include "kernels/stream.hpp"

namespace shoal::kernels {

/// x[t] = φ x[t-1] + √(1 - φ²) e[t]. It is white at φ = 0.
std::vector<double> ar1_noise(std::uint64_t seed, Address address, int years, double phi);

struct Regimes {
  double level_share = 0;  ///< w, the level's share of the variance
  double mean_years = 0;   ///< D; a new level is drawn with probability 1/D a year
};

/// x[t] = √w level[t] + √(1 - w) e[t].
std::vector<double> regime_noise(std::uint64_t seed, Address address, int years, Regimes regimes);

}  // namespace shoal::kernels
