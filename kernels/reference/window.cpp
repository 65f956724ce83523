#include "kernels/reference/window.hpp"

#include "kernels/series/definitions.hpp"
#include "kernels/series/moments.hpp"
#include "kernels/series/periodogram.hpp"

namespace shoal::kernels::reference {

Measures measure_window(std::span<const double> window, const PeriodogramSettings& settings) {
  const auto [lowest, highest] = std::minmax_element(window.begin(), window.end());
  const double exponent = periodogram_exponent(window, settings);
  return {*lowest, *highest, standard_deviation(window), present(exponent) ? exponent : 0};
}

Scores score_windows(const std::vector<std::vector<double>>& windows, const Scoring& scoring, int tail) {
  Scores scores{};
  std::vector<double> collapsed(tail);
  std::vector<double> below(tail);
  for (const std::vector<double>& window : windows) {
    const std::vector<Flag> flags = collapse_flags(window, scoring.collapse);
    if (std::find(flags.begin(), flags.end(), Flag::yes) != flags.end()) {
      add_collapse(scores, *std::min_element(window.begin(), window.end()),
                   years_to_recover(window, scoring.recovery_level));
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
