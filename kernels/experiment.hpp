// What a back end is asked to simulate and measure. docs/randomization.md defines the terms.
#pragma once

#include <array>
#include <cstdint>

#include <vector>

#include "kernels/checks.hpp"
#include "kernels/harvest.hpp"
#include "kernels/portability.hpp"
#include "shoal/model.hpp"

namespace shoal::kernels {

/// Under Redraw::colour a slot keeps its σ and M for this many attempts, so that a σ which cannot pass does
/// not stall it. A power of two.
constexpr std::uint32_t attempts_per_sigma = 256;

/// The largest share of regime noise's variance that its level may take.
constexpr double most_level_share = 0.9;

/// The scalar part of the null model.
struct NullSettings {
  std::uint64_t seed = 1;
  int slots = 1;       ///< simulated stocks in a replicate
  int first_slot = 0;  ///< random address of slot 0, so that separate tests get separate draws
  int years = 200;
  std::uint32_t max_attempts = 20000;
  Noise noise = Noise::spectral;
  Synthesis synthesis = Synthesis::independent;
  double regime_years = 15;  ///< the mean length of a regime
  Population population = Population::growth;
  Redraw redraw = Redraw::all;

  double colour_width = 0;  ///< kernel bandwidths
  double sigma_width = 0;
  double mortality_width = 0;
  Interval colour_limits;
  Interval sigma_limits{0};
  Interval mortality_limits{0.2, 0.8};  ///< closed, unlike the others
  bool resample = false;                ///< each replicate resamples the kernel centres
  double production_floor = 0.01;

  FilterOn filter_on = FilterOn::series;
  Interval cv_filter;
  Interval beta_filter;
  bool checks_noise = false;
  double noise_tolerance = 0;
  PeriodogramSettings periodogram;
  bool sketches = true;  ///< allows the early rejection test of model/sketch.hpp (the setting `sketch`)
};

struct KernelCentre {
  double colour = 0;  ///< β or φ; see has_phi()
  double sigma = 0;
  double mortality = 0;
};

/// Families of collapse definition that need only biomass (docs/collapse-definitions.md).
enum class Family { minimum, mean, maximum, log_z, iucn, process };

struct Definition {
  Family family = Family::minimum;
  double level = 0.25;  ///< a fraction of the family's baseline; for log_z, the z score
  int generation = 1;   ///< years
  int lookback = 10;    ///< years searched for a peak
};

/// One way of judging windows. Several can share a simulation.
struct Scoring {
  Definition collapse;
  double recovery_level = 1;
  double peak_level = 0.2;
};

/// What is measured on every window, whatever the scoring.
struct Measure {
  enum : int { minimum, maximum, cv, beta, count };

  static const char* name(int measure) { return std::array{"minimum", "maximum", "cv", "beta"}.at(measure); }
};

/// What one scoring gives for one replicate.
struct Score {
  enum : int { collapsed, minimum_sum, recovered, recovery_sum, peak_collapsed, peak_below, count };
};

/// The order of a replicate's results: medians, the mean σ of its series, scores, then counts of windows at
/// or below each curve point.
struct Rows {
  int scorings = 0;
  int curve_points = 0;

  SHOAL_HOST_DEVICE static int median(int measure) { return measure; }
  SHOAL_HOST_DEVICE static int mean_sigma() { return Measure::count; }
  SHOAL_HOST_DEVICE static int score(int scoring, int field) {
    return mean_sigma() + 1 + scoring * Score::count + field;
  }
  [[nodiscard]] SHOAL_HOST_DEVICE int curve(int measure, int point) const {
    return score(scorings, 0) + measure * curve_points + point;
  }
};

struct Experiment {
  NullSettings null;
  std::vector<KernelCentre> centres;
  std::vector<int> pool;  ///< window lengths
  std::vector<Scoring> scorings;
  std::array<std::vector<double>, Measure::count> curve_grids;  ///< of equal size; may be empty

  /// If it has rules, each replicate is one production series that is harvested, not cut to a window.
  HarvestTrial harvest;

  [[nodiscard]] bool harvests() const { return !harvest.rules.empty(); }

  /// The precondition of every back end.
  [[nodiscard]] bool is_well_formed() const;
  [[nodiscard]] Rows rows() const {
    return {static_cast<int>(scorings.size()), static_cast<int>(curve_grids[0].size())};
  }
  /// A harvest has none of these rows, since a back end sums its measures as it goes.
  [[nodiscard]] int row_count() const { return harvests() ? 0 : rows().curve(Measure::count, 0); }
};

/// The next length with no prime factor above 5.
constexpr int smooth_length(int length) {
  for (;; ++length) {
    int rest = length;
    for (const int prime : {2, 3, 5}) {
      while (rest % prime == 0) rest /= prime;
    }
    if (rest == 1) return length;
  }
}

/// The number of values tapered at each end. The 1e-9 keeps 0.1 × 30 from rounding down.
constexpr int taper_count(int length, double share) { return static_cast<int>(length * share + 1e-9); }

}  // namespace shoal::kernels
