#include "host/engine/diagnosis.hpp"

#include <numeric>

#include "host/core/text.hpp"
#include "kernels/reference/attempt.hpp"

namespace shoal {

std::string explain_exhaustion(const kernels::Experiment& experiment) {
  using kernels::Verdict;
  constexpr std::uint32_t samples = 300;
  const kernels::NullSettings& null = experiment.null;
  std::array<double, Verdict::accepted + 1> counts{};
  for (std::uint32_t replicate = 0; replicate < samples; ++replicate) {
    ++counts[kernels::reference::make_attempt(experiment,
                                              {replicate, static_cast<std::uint32_t>(null.first_slot), 0})
                 .verdict];
  }
  // Each filter is judged on the attempts that reach it, so a later one that stops them all is the one named.
  int worst = 0;
  double worst_share = -1;
  double reaching = samples;
  for (int verdict = 0; verdict < Verdict::accepted && reaching > 0; ++verdict) {
    // The 2 keeps a filter that few attempts reach from winning by chance.
    const double share = counts[verdict] / (reaching + 2);
    if (share > worst_share) {
      worst = verdict;
      worst_share = share;
    }
    reaching -= counts[verdict];
  }
  const std::array<std::string, Verdict::accepted> filters{
      "the density's limits (density.beta, density.sigma, production.mortality)",
      fmt::format("filter.noise = {}", null.noise_tolerance),
      fmt::format("filter.cv = [{}, {}]", null.cv_filter.low, null.cv_filter.high),
      fmt::format("filter.beta = [{}, {}]", null.beta_filter.low, null.beta_filter.high)};
  const double reached = std::accumulate(counts.begin() + worst, counts.end(), 0.0);
  return fmt::format(
      "no simulated series passed the filters in {}: {} rejected {} of the {} sampled attempts that "
      "reached it. Widen it, or raise max_attempts.",
      counted(null.max_attempts, "attempt"), filters[worst], counts[worst], reached);
}

double attempts_per_series(const kernels::Rejections& rejected, std::uint64_t series) {
  const std::uint64_t attempts = std::accumulate(rejected.begin(), rejected.end(), series);
  return static_cast<double>(attempts) / static_cast<double>(series);
}

Rejected rejected_by_filter(const kernels::Rejections& rejected) {
  using kernels::Verdict;
  return {.density = rejected[Verdict::density],
          .noise = rejected[Verdict::noise],
          .cv = rejected[Verdict::cv],
          .beta = rejected[Verdict::beta]};
}

}  // namespace shoal
