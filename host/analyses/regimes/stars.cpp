#include "host/analyses/regimes/models.hpp"
#include "host/stats/distributions.hpp"

namespace shoal {

Stars::Stars(int cutoff, double significance, bool early_start)
    : cutoff_(cutoff),
      t_quantile_(student_quantile(1 - significance / 2, 2 * cutoff - 2)),
      early_start_(early_start) {}

std::vector<Breakpoint> Stars::find(std::span<const double> values) const {
  const int n = static_cast<int>(values.size());
  double variance = 0;
  for (int start = 0; start + cutoff_ <= n; ++start) {
    variance += std::pow(standard_deviation(values.subspan(start, cutoff_)), 2) * (cutoff_ - 1) / cutoff_ /
                (n - cutoff_ + 1);
  }
  std::vector<Breakpoint> breakpoints;
  if (variance == 0) return breakpoints;
  const double gap = t_quantile_ * std::sqrt(2 * variance / cutoff_);

  int regime_start = 0;
  for (int i = early_start_ ? 1 : cutoff_; i < n; ++i) {
    const int first = i <= regime_start + cutoff_ ? regime_start : i - cutoff_;
    const double level = mean(values.subspan(first, std::min(cutoff_, n - first)));
    if (std::abs(values[i] - level) <= gap) continue;
    const double direction = values[i] > level ? 1 : -1;
    double index = 0;
    for (int j = i; j < std::min(i + cutoff_, n) && index >= 0; ++j) {
      index += (direction * (values[j] - level) - gap) / (cutoff_ * std::sqrt(variance));
    }
    if (index < 0) continue;
    breakpoints.push_back({i, direction * index, i + cutoff_ > n});
    regime_start = i;
  }
  return breakpoints;
}

}  // namespace shoal
