#include "kernels/reference/attempt.hpp"

#include <numbers>
#include <optional>

#include "kernels/reference/moments.hpp"
#include "kernels/reference/periodogram.hpp"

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
  const auto mortality =
      null.population == Population::production ? draw_mortality(experiment, address) : 0.0;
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

std::vector<std::complex<double>> draw_phasors(std::uint64_t seed, Address address, int count) {
  RandomStream stream(seed, Purpose::phases, address);
  std::vector<unsigned> bytes;
  while (std::ssize(bytes) <= block_bytes + count / 2) {
    const std::uint32_t word = stream.word();
    for (const unsigned shift : {0U, 8U, 16U, 24U}) bytes.push_back(word >> shift & 0xFFU);
  }
  std::vector<std::complex<double>> phasors;
  for (int k = 0; k < count; ++k) {
    const unsigned coarse = 2 * k <= count ? bytes[block_bytes + k] : bytes[block_bytes + count - k] >> 4U;
    const double turns = k < fine_phases ? (bytes[k] + 0.5) / 256 - 0.25 : (coarse % 8 + 0.5) / 8;
    phasors.push_back(std::polar(1.0, 2 * std::numbers::pi * turns));
  }
  return phasors;
}

std::vector<double> production_series(std::vector<double> series, const KernelCentre& drawn, double floor) {
  for (double& value : series) value = std::exp(drawn.sigma * value);
  const double scale = drawn.mortality / mean(series);
  for (double& value : series) value = std::max(value * scale - floor, 0.0);
  const double shrink = (drawn.mortality - floor) / mean(series);
  for (double& value : series) value = floor + value * shrink;
  return series;
}

}  // namespace

std::vector<double> synthesise(const NullSettings& null, Address address, double beta) {
  const int n = smooth_length(null.years);
  const bool mirrored = null.synthesis == Synthesis::mirrored;
  const auto phasors = draw_phasors(null.seed, address, n);
  std::vector<std::complex<double>> spectrum(n + 1);
  for (int k = 1; k < n; ++k) {
    spectrum[k] =
        std::pow(k, -beta / 2) * (mirrored ? (phasors[k] + std::conj(phasors[n - k])) / 2.0 : phasors[k]);
  }
  if (mirrored) spectrum[n] = std::pow(n, -beta / 2) * phasors[0].real();

  std::vector<double> noise = inverse_real_transform(spectrum);
  noise.resize(null.years);
  const double centre = mean(noise);
  const double spread = standard_deviation(noise);
  for (double& value : noise) value = (value - centre) / spread;
  return noise;
}

Attempt make_attempt(const Experiment& experiment, Address address) {
  const NullSettings& null = experiment.null;
  Attempt attempt;
  attempt.number = address.attempt;
  const auto drawn = draw_parameters(experiment, address);
  if (!drawn) return attempt;
  attempt.drawn = *drawn;

  const std::vector<double> noise = synthesise(null, address, drawn->beta);
  attempt.verdict = Verdict::noise;
  if (null.checks_noise &&
      !(std::abs(periodogram_exponent(noise, null.periodogram) - drawn->beta) <= null.noise_tolerance)) {
    return attempt;
  }

  std::vector<double>& levels = attempt.levels;
  if (null.population == Population::growth) {
    levels.assign(null.years, 0.0);
    for (int t = 1; t < null.years; ++t) levels[t] = levels[t - 1] + drawn->sigma * noise[t - 1];
  } else {
    attempt.production = production_series(noise, *drawn, null.production_floor);
    levels.assign(null.years, 1.0);
    for (int t = 1; t < null.years; ++t) {
      levels[t] = (1 - drawn->mortality) * levels[t - 1] + attempt.production[t - 1];
    }
  }

  const std::vector<double> biomass = last_years(null, attempt, null.years);
  if (!null.cv_filter.contains(standard_deviation(biomass))) {
    attempt.verdict = Verdict::cv;
  } else if (!null.beta_filter.contains(periodogram_exponent(biomass, null.periodogram))) {
    attempt.verdict = Verdict::beta;
  } else {
    attempt.verdict = Verdict::accepted;
  }
  return attempt;
}

Attempt first_accepted(const Experiment& experiment, std::uint64_t replicate, int slot,
                       Rejections& rejected) {
  Address address{static_cast<std::uint32_t>(replicate),
                  static_cast<std::uint32_t>(experiment.null.first_slot + slot), 0};
  for (; address.attempt < experiment.null.max_attempts; ++address.attempt) {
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

std::vector<double> last_years(const NullSettings& null, const Attempt& attempt, int length) {
  std::vector<double> window(attempt.levels.end() - length, attempt.levels.end());
  if (null.population == Population::growth) {
    const double highest = *std::max_element(window.begin(), window.end());
    for (double& value : window) value = std::exp(value - highest);
  }
  const double centre = mean(window);
  for (double& value : window) value /= centre;
  return window;
}

}  // namespace shoal::kernels::reference
