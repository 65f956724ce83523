// Tests whether the groups' minima lie below those of their null models by different factors.
#pragma once

#include "host/engine/job.hpp"
#include "shoal/run.hpp"

namespace shoal {

/// Makes a group's task also tally the logarithm of each replicate's median minimum. With
/// `keeps_replicates` it also stores each logarithm, which the nominal P needs.
Task with_log_minimum(Task task, bool keeps_replicates);

struct EffectSize {
  double effect = missing;  ///< d: ln of the observed median minimum, less the null mean of that logarithm
  double sd = missing;      ///< s: the standard deviation of that logarithm under the null
};

/// Reads a finished task from with_log_minimum(). The effect is NaN if the observed median minimum is 0.
EffectSize effect_of(const TaskState& done);

/// Cochran's Q = Σ (d - d̄)² / s², with d̄ weighted by 1/s².
double cochran_q(const std::vector<EffectSize>& effects);

/// Cochran's Q of the effects of several finished tasks.
double cochran_q(const std::vector<const TaskState*>& groups);

/// Ranks the groups' observed Q among the Q of the simulated replicates, which gives the nominal P.
GroupDifference nominal_difference(const std::vector<const TaskState*>& groups);

}  // namespace shoal
