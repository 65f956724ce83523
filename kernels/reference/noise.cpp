#include "kernels/reference/noise.hpp"

#include <cmath>
#include <complex>
#include <numbers>

#include "kernels/series/moments.hpp"
#include "kernels/series/periodogram.hpp"
#include "kernels/series/stepwise_noise.hpp"

namespace shoal::kernels::reference {
namespace {

/// kernels/stream.hpp lays out the phases.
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

/// 1/f^β noise: the start of a series of twice the length, so that it does not end where it began.
std::vector<double> spectral_noise(const NullSettings& null, Address address, double beta) {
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
  return noise;
}

/// Chooses w so that the lag-1 autocorrelation, w (1 - 1/D), is φ, up to the limit most_level_share.
Regimes regimes_with(const NullSettings& null, double phi) {
  return {.level_share = std::min(phi / (1 - 1 / null.regime_years), most_level_share),
          .mean_years = null.regime_years};
}

std::vector<double> standardised(std::vector<double> noise) {
  const double centre = mean(noise);
  const double spread = standard_deviation(noise);
  for (double& value : noise) value = (value - centre) / spread;
  return noise;
}

}  // namespace

std::vector<double> make_noise(const NullSettings& null, Address address, const KernelCentre& drawn) {
  switch (null.noise) {
    case Noise::spectral: return standardised(spectral_noise(null, address, drawn.colour));
    case Noise::ar1: return standardised(ar1_noise(null.seed, address, null.years, drawn.colour));
    case Noise::regime:
      return standardised(regime_noise(null.seed, address, null.years, regimes_with(null, drawn.colour)));
  }
  SHOAL_UNREACHABLE();
}

}  // namespace shoal::kernels::reference
