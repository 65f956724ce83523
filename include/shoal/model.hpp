// The parts of a simulated population that can be chosen. Each is named here and nowhere else;
// docs/design.md says where to write a new one.
#pragma once

#include <array>
#include <limits>

namespace shoal {

/// A value that is absent or undefined.
constexpr double missing = std::numeric_limits<double>::quiet_NaN();
constexpr double infinity = std::numeric_limits<double>::infinity();

constexpr bool present(double value) { return value == value; }  // NOLINT(misc-redundant-expression): NaN

/// The word for a choice in settings and results. Each enum has a names_of(), in the order of its values.
template <class Enum>
constexpr const char* name_of(Enum choice) {
  return names_of(choice).at(static_cast<std::size_t>(choice));
}

struct Interval {
  double low = -infinity;
  double high = infinity;

  /// The ends are outside.
  [[nodiscard]] bool contains(double value) const { return low < value && value < high; }
};

/// How yearly variation is made.
enum class Noise {
  spectral,  ///< 1/f^β, from a spectrum with random phases
  ar1,       ///< x[t] = φ x[t-1] + √(1 - φ²) e[t]
  regime,    ///< a level that shifts now and then, under white noise; φ is its lag-1 autocorrelation
};
constexpr auto names_of(Noise /*any*/) { return std::array{"spectral", "ar1", "regime"}; }

/// The *colour* of noise says how much of it is slow. It is the autocorrelation φ if this is true, and
/// otherwise the exponent β.
constexpr bool has_phi(Noise noise) {
  switch (noise) {
    case Noise::spectral: return false;
    case Noise::ar1:
    case Noise::regime: return true;
  }
  return false;
}

/// What a slot draws again when the filters reject its series.
enum class Redraw {
  all,     ///< as published; the filters then select the calm stocks
  colour,  ///< it keeps its σ and M, so that they stay as fitted
};
constexpr auto names_of(Redraw /*any*/) { return std::array{"all", "colour"}; }

/// The years that the filters judge: all that are simulated, or the last, which are compared with real
/// stocks.
enum class FilterOn { series, window };
constexpr auto names_of(FilterOn /*any*/) { return std::array{"series", "window"}; }

/// How spectral noise takes its phases: each frequency its own, or in pairs as the authors' script does.
enum class Synthesis { independent, mirrored };
constexpr auto names_of(Synthesis /*any*/) { return std::array{"independent", "mirrored"}; }

/// How that variation moves biomass.
enum class Population {
  growth,      ///< B[t+1] = B[t] exp(r[t]), where the noise is r
  production,  ///< B[t+1] = (1 - M) B[t] + P[t], where the noise is ln P
};
constexpr auto names_of(Population /*any*/) { return std::array{"growth", "production"}; }

/// Whether the model has a natural mortality M, which is then fitted and drawn beside β and σ.
constexpr bool has_mortality(Population population) {
  switch (population) {
    case Population::growth: return false;
    case Population::production: return true;
  }
  return false;
}

/// How a harvest control rule turns the estimate of biomass into a quota (docs/harvest-methods.md).
enum class RuleKind { constant, closure, ramp, escapement, fixed_catch };
constexpr auto names_of(RuleKind /*any*/) {
  return std::array{"constant", "closure", "ramp", "escapement", "fixed_catch"};
}

struct PeriodogramSettings {
  double taper = 0.1;    ///< share of the values tapered at each end
  double floor = 1e-14;  ///< least power, as a share of the mean power
};

}  // namespace shoal
