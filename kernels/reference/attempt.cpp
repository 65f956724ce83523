#include "kernels/reference/attempt.hpp"

#include <optional>

#include "kernels/reference/noise.hpp"
#include "kernels/series/moments.hpp"
#include "kernels/series/periodogram.hpp"

namespace shoal::kernels::reference {
namespace {

const KernelCentre& pick_centre(const Experiment& experiment, Address address, std::uint32_t word) {
  std::uint32_t index = index_below(word, experiment.centres.size());
  if (experiment.null.resample) {
    // Entry `index` of this replicate's resample is itself a draw, so the resample need not be stored.
    const Block block =
        random_block(experiment.null.seed, {address.replicate, index, 0}, Purpose::resample, 0);
    index = index_below(block[0], experiment.centres.size());
  }
  return experiment.centres[index];
}

std::optional<double> draw_mortality(const Experiment& experiment, Address address) {
  const NullSettings& null = experiment.null;
  for (std::uint32_t redraw = 0; redraw < max_redraws; ++redraw) {
    const Block block = random_block(null.seed, address, Purpose::mortality, redraw);
    const double mortality = pick_centre(experiment, address, block[0]).mortality +
                             null.mortality_width * normal_pair(block[1], block[2])[0];
    if (null.mortality_limits.low <= mortality && mortality <= null.mortality_limits.high) return mortality;
  }
  return std::nullopt;
}

std::optional<KernelCentre> draw_parameters(const Experiment& experiment, Address address) {
  const NullSettings& null = experiment.null;
  const auto mortality = has_mortality(null.population) ? draw_mortality(experiment, address) : 0.0;
  for (std::uint32_t redraw = 0; mortality && redraw < max_redraws; ++redraw) {
    const Block block = random_block(null.seed, address, Purpose::density, redraw);
    const KernelCentre& centre = pick_centre(experiment, address, block[0]);
    const auto noise = normal_pair(block[1], block[2]);
    const double beta = centre.beta + null.beta_width * noise[0];
    const double sigma = centre.sigma + null.sigma_width * noise[1];
    if (null.beta_limits.contains(beta) && null.sigma_limits.contains(sigma)) {
      return KernelCentre{std::max(beta, 0.0), sigma, *mortality};
    }
  }
  return std::nullopt;
}

}  // namespace

Attempt make_attempt(const Experiment& experiment, Address address) {
  const NullSettings& null = experiment.null;
  Attempt attempt;
  attempt.number = address.attempt;
  const auto drawn = draw_parameters(experiment, address);
  if (!drawn) return attempt;
  attempt.drawn = *drawn;

  const std::vector<double> noise = make_noise(null, address, *drawn);
  attempt.verdict = Verdict::noise;
  if (null.checks_noise &&
      !(std::abs(periodogram_exponent(noise, null.periodogram) - drawn->beta) <= null.noise_tolerance)) {
    return attempt;
  }

  attempt.trajectory = run_population(null, *drawn, noise);
  const std::vector<double> biomass = last_years(attempt.trajectory, null.years);
  if (!null.cv_filter.contains(standard_deviation(biomass))) {
    attempt.verdict = Verdict::cv;
  } else if (!null.beta_filter.contains(periodogram_exponent(biomass, null.periodogram))) {
    attempt.verdict = Verdict::beta;
  } else {
    attempt.verdict = Verdict::accepted;
  }
  return attempt;
}

Attempt first_accepted(const Experiment& experiment, std::uint64_t replicate, int slot, Rejections& rejected,
                       const std::stop_token& stop) {
  Address address{static_cast<std::uint32_t>(replicate),
                  static_cast<std::uint32_t>(experiment.null.first_slot + slot), 0};
  for (; address.attempt < experiment.null.max_attempts; ++address.attempt) {
    check_stop(stop);
    Attempt attempt = make_attempt(experiment, address);
    if (attempt.verdict == Verdict::accepted) return attempt;
    ++rejected[attempt.verdict];
  }
  throw AttemptsExhausted();
}

int window_length(const Experiment& experiment, std::uint64_t replicate, int slot) {
  const Address address{static_cast<std::uint32_t>(replicate),
                        static_cast<std::uint32_t>(experiment.null.first_slot + slot), 0};
  const Block block = random_block(experiment.null.seed, address, Purpose::window_length, 0);
  return experiment.pool[index_below(block[0], experiment.pool.size())];
}

}  // namespace shoal::kernels::reference
