#include "kernels/reference/attempt.hpp"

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

/// Draws a colour (β or φ) and a σ from the kernel density of the fitted stocks.
std::optional<KernelCentre> draw_from_density(const Experiment& experiment, Address address) {
  const NullSettings& null = experiment.null;
  for (std::uint32_t redraw = 0; redraw < max_redraws; ++redraw) {
    const Block block = random_block(null.seed, address, Purpose::density, redraw);
    const KernelCentre& centre = pick_centre(experiment, address, block[0]);
    const auto noise = normal_pair(block[1], block[2]);
    const double colour = centre.colour + null.colour_width * noise[0];
    const double sigma = centre.sigma + null.sigma_width * noise[1];
    if (null.colour_limits.contains(colour) && null.sigma_limits.contains(sigma))
      return KernelCentre{.colour = std::max(colour, 0.0), .sigma = sigma};
  }
  return std::nullopt;
}

/// Returns the address of the attempt that drew the σ and M which this attempt uses.
Address sigma_address(const NullSettings& null, Address address) {
  switch (null.redraw) {
    case Redraw::all: break;
    case Redraw::colour: address.attempt -= address.attempt % attempts_per_sigma; break;
  }
  return address;
}

int drawn_length(const Experiment& experiment, Address address) {
  address.attempt = 0;
  const Block block = random_block(experiment.null.seed, address, Purpose::window_length, 0);
  return experiment.pool[index_below(block[0], experiment.pool.size())];
}

int filtered_years(const Experiment& experiment, Address address) {
  switch (experiment.null.filter_on) {
    case FilterOn::series: return experiment.null.years;
    case FilterOn::window: return drawn_length(experiment, address);
  }
  SHOAL_UNREACHABLE();
}

}  // namespace

std::optional<KernelCentre> draw_parameters(const Experiment& experiment, Address address) {
  const Address first = sigma_address(experiment.null, address);
  const auto fresh = draw_from_density(experiment, address);
  const auto kept = first.attempt == address.attempt ? fresh : draw_from_density(experiment, first);
  const auto mortality = has_mortality(experiment.null.population) ? draw_mortality(experiment, first) : 0.0;
  if (!fresh || !kept || !mortality) return std::nullopt;
  return KernelCentre{.colour = fresh->colour, .sigma = kept->sigma, .mortality = *mortality};
}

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
      !(std::abs(periodogram_exponent(noise, null.periodogram) - drawn->colour) <= null.noise_tolerance)) {
    return attempt;
  }

  attempt.trajectory = run_population(null, *drawn, noise);
  const std::vector<double> biomass = last_years(attempt.trajectory, filtered_years(experiment, address));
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
  return drawn_length(experiment, address);
}

}  // namespace shoal::kernels::reference
