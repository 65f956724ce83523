// Definitions of collapse in double precision, for series that may have missing years (NaN).
// They judge the real stocks and the reference back end's simulated ones.
#pragma once

#include <span>
#include <vector>

#include "kernels/experiment.hpp"

namespace shoal::kernels {

enum class Flag { no, yes, not_evaluable };

enum class State {
  not_evaluable,
  not_collapsed,
  temporary_fluctuation,
  gradual_depletion,
  collapsed,
  potentially_recovered
};

struct ProcessYear {
  State state = State::not_evaluable;
  int baseline = -1;  ///< index of the peak behind the latest collapse
  int onset = -1;     ///< index of the year in which it began
  int collapses = 0;  ///< the number of collapses so far
};

/// These comparisons have a tolerance, so that rounding does not break an exact tie.
inline bool at_most(double value, double limit) { return value <= limit * (1 + 1e-9); }
inline bool less_than(double value, double limit) { return value < limit * (1 - 1e-9); }

/// The process-based definition of Yletyinen et al. (2018).
std::vector<ProcessYear> process_states(std::span<const double> biomass, const Definition& definition);

/// Whether each year is collapsed.
std::vector<Flag> collapse_flags(std::span<const double> biomass, const Definition& definition);

/// Years at or below a fixed limit. A limit of zero never collapses.
std::vector<Flag> flags_at_most(std::span<const double> biomass, double limit);

}  // namespace shoal::kernels
