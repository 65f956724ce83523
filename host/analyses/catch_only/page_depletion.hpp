// How every model of B/Bmsy from catch words and draws its estimates.
#pragma once

#include "host/report/page.hpp"
#include "shoal/catch_msy.hpp"

namespace shoal {

constexpr const char* ratio_label = "Biomass over that at maximum yield (B/Bmsy)";

/// docs/catch-only.md has the scores behind it.
constexpr const char* catch_only_caveat =
    "From catch alone the class is right for half of stocks at best, about as often as always answering "
    "\"fully\", and B/Bmsy is typically 40-60% out.";

inline bool spans_classes(double low, double high) { return class_of_ratio(low) != class_of_ratio(high); }

/// "fully exploited", and if the range reaches into other classes, which. `by` names the estimate.
std::string class_in_range(double estimate, double low, double high, std::string_view by);

/// "A stock is overexploited below .."
std::string class_limits_sentence();

Chart small_panels(const char* x_label, const char* y_label);

/// The lines at Bmsy and at the limit of overexploitation.
void mark_reference_ratios(Panel& panel);

struct YieldRange {
  double msy = missing;  ///< NaN for a model that has none
  double low = missing;
  double high = missing;
};

struct DepletionLegends {
  std::string estimate;
  std::string paths;  ///< what the band of B/Bmsy holds
  std::string draws;  ///< and that of MSY
};

/// B/Bmsy through time; and for the stocks that have an MSY, their catch against it and their Kobe plots.
Figures depletion_figures(const std::vector<YearDepletion>& years, const std::vector<YieldRange>& yields,
                          const DepletionLegends& legends);

}  // namespace shoal
