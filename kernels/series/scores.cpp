#include "kernels/series/scores.hpp"

#include <algorithm>

namespace shoal::kernels {

double years_to_recover(std::span<const double> biomass, double level) {
  std::size_t lowest = 0;
  double minimum = infinity;
  for (std::size_t t = 0; t < biomass.size(); ++t) {
    lowest = biomass[t] < minimum ? t : lowest;
    minimum = std::min(minimum, biomass[t]);
  }
  for (std::size_t t = lowest + 1; t < biomass.size(); ++t) {
    if (biomass[t] >= level) return static_cast<double>(t - lowest);
  }
  return missing;
}

void add_collapse(Scores& scores, double minimum, double recovery) {
  scores[Score::collapsed] += 1;
  scores[Score::minimum_sum] += minimum;
  if (present(recovery)) {
    scores[Score::recovered] += 1;
    scores[Score::recovery_sum] += recovery;
  }
}

}  // namespace shoal::kernels
