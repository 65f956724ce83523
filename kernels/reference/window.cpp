#include "kernels/reference/window.hpp"

#include "kernels/reference/definitions.hpp"
#include "kernels/reference/moments.hpp"
#include "kernels/reference/periodogram.hpp"

namespace shoal::kernels::reference {

double recovery_years(std::span<const double> biomass, double level) {
  std::size_t lowest = 0;
  for (std::size_t t = 0; t < biomass.size(); ++t) {
    if (!present(biomass[lowest]) || biomass[t] < biomass[lowest]) lowest = t;
  }
  for (std::size_t t = lowest + 1; t < biomass.size(); ++t) {
    if (biomass[t] >= level) return static_cast<double>(t - lowest);
  }
  return missing;
}

Measures measure_window(std::span<const double> window, const PeriodogramSettings& settings) {
  const auto [lowest, highest] = std::minmax_element(window.begin(), window.end());
  const double exponent = periodogram_exponent(window, settings);
  return {*lowest, *highest, standard_deviation(window), present(exponent) ? exponent : 0};
}

void add_collapse(Scores& scores, double minimum, double recovery) {
  scores[Score::collapsed] += 1;
  scores[Score::minimum_sum] += minimum;
  if (present(recovery)) {
    scores[Score::recovered] += 1;
    scores[Score::recovery_sum] += recovery;
  }
}

Scores score_windows(const std::vector<std::vector<double>>& windows, const Scoring& scoring, int tail) {
  Scores scores{};
  std::vector<double> collapsed(tail);
  std::vector<double> below(tail);
  for (const std::vector<double>& window : windows) {
    const std::vector<Flag> flags = collapse_flags(window, scoring.collapse);
    if (std::find(flags.begin(), flags.end(), Flag::yes) != flags.end()) {
      add_collapse(scores, *std::min_element(window.begin(), window.end()),
                   recovery_years(window, scoring.recovery_level));
    }
    for (int year = 0; year < tail; ++year) {
      const std::size_t t = window.size() - tail + year;
      collapsed[year] += flags[t] == Flag::yes ? 1 : 0;
      below[year] += window[t] < scoring.peak_level ? 1 : 0;
    }
  }
  scores[Score::peak_collapsed] = *std::max_element(collapsed.begin(), collapsed.end());
  scores[Score::peak_below] = *std::max_element(below.begin(), below.end());
  return scores;
}

}  // namespace shoal::kernels::reference
