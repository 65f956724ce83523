// What the reports of `skill` and `train-mprm` share: both compare estimates with assessments.
#pragma once

#include "host/report/page.hpp"
#include "shoal/mprm_model.hpp"

namespace shoal {

constexpr const char* skill_method =
    "Accuracy is the share of stocks put in their assessed class, and kappa is Cohen's: 0 for chance, and 1 "
    "without a mistake. Bias and error are the medians of estimate/assessed − 1 and of its size.";

/// Plots each method's estimates of B/Bmsy against the assessed values.
void add_scatters(Figures& figures, const std::vector<ScoredEstimate>& estimates);

}  // namespace shoal
