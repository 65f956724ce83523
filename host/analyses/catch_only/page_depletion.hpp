// Text and figures that the reports of all the catch-only models share.
#pragma once

#include "host/report/page.hpp"
#include "shoal/catch_msy.hpp"
#include "shoal/mprm_model.hpp"

namespace shoal {

constexpr const char* ratio_label = "Biomass over that at maximum yield (B/Bmsy)";

/// docs/catch-only.md gives the measured skill that supports this statement.
constexpr const char* catch_only_caveat =
    "From catch alone the class is right for half of stocks at best, about as often as always answering "
    "\"fully\", and B/Bmsy is typically 40-60% out.";

inline bool spans_classes(double low, double high) { return class_of_ratio(low) != class_of_ratio(high); }

/// Names the estimate's class, and any others that the range spans. `by` is a word such as "median".
std::string class_in_range(double estimate, double low, double high, std::string_view by);

/// States the values of B/Bmsy that separate the three classes.
std::string class_limits_sentence();

Chart small_panels(const char* x_label, const char* y_label);

/// Draws lines at Bmsy and at the limit of overexploitation.
void mark_reference_ratios(Panel& panel);

struct YieldRange {
  double msy = missing;  ///< NaN for a model that has none
  double low = missing;
  double high = missing;
};

struct DepletionLegends {
  std::string estimate;
  std::string paths;  ///< the legend of the band around B/Bmsy
  std::string draws;  ///< the legend of the band around MSY
};

/// Plots B/Bmsy by year. For the stocks that have an MSY, it also plots catch against MSY, and Kobe plots.
Figures depletion_figures(const std::vector<YearDepletion>& years, const std::vector<YieldRange>& yields,
                          const DepletionLegends& legends);

// The reports of `skill` and `train-mprm` both compare estimates with assessments.

constexpr const char* skill_method =
    "Accuracy is the share of stocks put in their assessed class, and kappa is Cohen's: 0 for chance, and 1 "
    "without a mistake. Bias and error are the medians of estimate/assessed − 1 and of its size.";

/// Plots each method's estimates of B/Bmsy against the assessed values.
void add_scatters(Figures& figures, const std::vector<ScoredEstimate>& estimates);

}  // namespace shoal
