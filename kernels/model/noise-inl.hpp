// The kinds of noise. Its mean and scale do not matter, since the population model standardises it.
#if defined(SHOAL_MODEL_NOISE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SHOAL_MODEL_NOISE_INL
#undef SHOAL_MODEL_NOISE_INL
#else
#define SHOAL_MODEL_NOISE_INL
#endif

#include "kernels/model/draws-inl.hpp"

SHOAL_BEFORE_LANES();
namespace SHOAL_LANES_NAMESPACE {

/// Whether the noise comes from a spectrum, whose Fourier transform each back end supplies.
SHOAL_LANE bool needs_transform(Noise noise) {
  switch (noise) {
    case Noise::spectral: return true;
    case Noise::ar1:
    case Noise::regime: return false;
  }
  SHOAL_UNREACHABLE();
}

/// A block of the random stream gives a value to each of this many years.
constexpr int block_years = 4;

template <class Real>
struct BlockValues {
  std::array<Real, block_years> of_year;
};

/// Holds copies of the seed and address, so that the compiler can hoist the work that all Philox blocks share
/// out of a loop that writes to memory.
struct YearlyDraws {
  std::uint64_t seed;
  LaneAddress address;

  [[nodiscard]] SHOAL_LANE BlockValues<Real> normals(Purpose purpose, int first_year) const {
    const Words words = random_words(seed, address, purpose, first_year / block_years);
    const Complex<Real> early = two_normals(words.x, words.y);
    const Complex<Real> late = two_normals(words.z, words.w);
    return {{early.re, early.im, late.re, late.im}};
  }

  [[nodiscard]] SHOAL_LANE BlockValues<Real> uniforms(Purpose purpose, int first_year) const {
    const Words words = random_words(seed, address, purpose, first_year / block_years);
    return {{unit_uniform(words.x), unit_uniform(words.y), unit_uniform(words.z), unit_uniform(words.w)}};
  }
};

SHOAL_LANE Real ar1_innovation_sd(Real phi) { return sqrt(neg_mul_add(phi, phi, Real(1.0F))); }

/// x[t] = φ x[t-1] + √(1 - φ²) e[t], from x[0] = e[0], so that every year has variance 1.
template <class Series>
SHOAL_LANE void fill_ar1(const Setup& setup, const LaneAddress& address, Real phi, Series noise) {
  const int years = setup.null.years;
  const YearlyDraws draws{setup.null.seed, address};
  const Real innovation_sd = ar1_innovation_sd(phi);
  Real value = 0.0F;
  const auto add = [&](int first, const BlockValues<Real>& innovations) SHOAL_LANE_LAMBDA {
    SHOAL_UNROLL(4)
    for (int i = 0; i < block_years; ++i) {
      const int t = first + i;
      const Real innovation = innovations.of_year[i];
      value = t == 0 ? innovation : mul_add(phi, value, innovation_sd * innovation);
      if (t < years) noise[t] = value;
    }
  };
  // Two blocks at a time give the processor two chains of arithmetic to interleave.
  for (int first = 0; first < years; first += 2 * block_years) {
    const BlockValues<Real> early = draws.normals(Purpose::innovations, first);
    const BlockValues<Real> late = draws.normals(Purpose::innovations, first + block_years);
    add(first, early);
    add(first + block_years, late);
  }
}

/// x[t] = √w level[t] + √(1 - w) e[t]. The level is drawn again with probability 1/D a year, so the lag-1
/// autocorrelation is w (1 - 1/D), and w is chosen to make that φ.
template <class Real>
struct RegimeMix {
  Real shift_chance;
  Real level_sd;
  Real innovation_sd;

  SHOAL_LANE Real operator()(Real level, Real innovation) const {
    return mul_add(level_sd, level, innovation_sd * innovation);
  }
};

SHOAL_LANE RegimeMix<Real> regime_mix(const Setup& setup, Real phi) {
  const Real shift_chance = setting(1 / setup.null.regime_years);
  const Real level_share = min(phi / (Real(1.0F) - shift_chance), setting(most_level_share));
  return {shift_chance, sqrt(level_share), sqrt(Real(1.0F) - level_share)};
}

template <class Series>
SHOAL_LANE void fill_regimes(const Setup& setup, const LaneAddress& address, Real phi, Series noise) {
  const int years = setup.null.years;
  const YearlyDraws draws{setup.null.seed, address};
  const RegimeMix<Real> mix = regime_mix(setup, phi);
  Real level = 0.0F;
  for (int first = 0; first < years; first += block_years) {
    const BlockValues<Real> innovations = draws.normals(Purpose::innovations, first);
    const BlockValues<Real> levels = draws.normals(Purpose::regime_levels, first);
    const BlockValues<Real> shifts = draws.uniforms(Purpose::regime_shifts, first);
    SHOAL_UNROLL(4)
    for (int i = 0; i < block_years; ++i) {
      const int t = first + i;
      const Real new_level = levels.of_year[i];
      level = t == 0 ? new_level : select(shifts.of_year[i] < mix.shift_chance, new_level, level);
      if (t < years) noise[t] = mix(level, innovations.of_year[i]);
    }
  }
}

/// Completes the `years` values of `noise`. If needs_transform(), they hold the transform of the spectrum.
template <class Series>
SHOAL_LANE void finish_noise(const Setup& setup, const LaneAddress& address, const Parameters<Real>& drawn,
                             Series noise) {
  switch (setup.null.noise) {
    case Noise::spectral: return;
    case Noise::ar1: return fill_ar1(setup, address, drawn.colour, noise);
    case Noise::regime: return fill_regimes(setup, address, drawn.colour, noise);
  }
  SHOAL_UNREACHABLE();
}

}  // namespace SHOAL_LANES_NAMESPACE
SHOAL_AFTER_LANES();

#endif
