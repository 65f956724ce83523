// Whether groups fell short of their nulls by different factors.
#pragma once

#include "host/engine/job.hpp"
#include "shoal/run.hpp"

namespace shoal {

/// Makes a group's task also tally the logarithm of each replicate's median minimum. The real test
/// `keeps_replicates`, for the nominal P.
Task with_log_minimum(Task task, bool keeps_replicates);

struct Shortfall {
  double effect = missing;  ///< d: ln of the observed median minimum, less the null mean of that logarithm
  double sd = missing;      ///< s: of that logarithm under the null
};

/// Of such a task once it is finished. The effect is NaN if the observed median minimum is 0.
Shortfall effect_of(const TaskState& done);

/// Cochran's Q = Σ (d - d̄)² / s², with d̄ weighted by 1/s².
double cochran_q(const std::vector<Shortfall>& effects);

/// The same of several finished tasks.
double cochran_q(const std::vector<const TaskState*>& groups);

/// The groups' Q, among the Q of each replicate.
GroupDifference nominal_difference(const std::vector<const TaskState*>& groups);

}  // namespace shoal
