// The half spectrum of 1/f^β noise: H[k] is an amplitude times a direction. kernels/stream.hpp lays out the
// phases.
#if defined(SHOAL_MODEL_SPECTRUM_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SHOAL_MODEL_SPECTRUM_INL
#undef SHOAL_MODEL_SPECTRUM_INL
#else
#define SHOAL_MODEL_SPECTRUM_INL
#endif

#include "kernels/model/elementary-inl.hpp"
#include "kernels/model/setup.hpp"
#include "kernels/stream.hpp"

SHOAL_BEFORE_LANES();
namespace SHOAL_LANES_NAMESPACE {

/// k^(-β/2), given log2 k and the `decay` of β.
template <class Real>
SHOAL_LANE Real amplitude(Real decay, float log2_frequency) {
  return power_of_2(decay * Real(log2_frequency));
}

/// -β/2. Past β = 20 only the lowest frequencies survive rounding; the cap keeps the others normal floats.
template <class Real>
SHOAL_LANE Real amplitude_decay(Real beta) {
  return min(beta, Real(20.0F)) * Real(-0.5F);
}

/// 2, 3 or 5 if one of them divides k; otherwise k.
constexpr int small_factor(int k) {
  if (k % 2 == 0) return 2;
  if (k % 3 == 0) return 3;
  return k % 5 == 0 ? 5 : k;
}

/// The amplitudes of the frequencies below `count`. Since (jk)^d = j^d × k^d, only primes need an
/// exponential.
template <int count>
SHOAL_LANE void fill_low_amplitudes(const Setup& setup, Real decay, std::array<Real, count>& sizes) {
  static_assert(count <= 49, "a composite frequency has to be a multiple of 2, 3 or 5");
  sizes[0] = 0.0F;
  sizes[1] = 1.0F;
  SHOAL_UNROLL(32)
  for (int k = 2; k < count; ++k) {
    const int factor = small_factor(k);
    sizes[k] = factor < k ? sizes[factor] * sizes[k / factor]
                          : amplitude(decay, setup.tables[setup.log2_frequencies + k]);
  }
}

/// Returns fine_phasor() rotated by -π (`origin` - fine_phase_origin). That difference must be small.
template <class Real>
SHOAL_LANE Complex<Real> rotated_fine_phasor(Bits phase, Real size, float origin) {
  // The byte's low seven bits become the top of a mantissa, giving 1 + j/128; its top bit adds half a turn.
  const Real fraction = from_bits((shift_left<16>(phase) & Bits(0x007F0000U)) | Bits(0x3F800000U));
  const Complex<Real> unit = half_turn(fraction - Real(origin));
  const Real signed_size = flip_sign(size, shift_left<24>(phase));
  return {signed_size * unit.re, signed_size * unit.im};
}

/// `size` × exp(iφ), for the fine phase in a word's low byte.
template <class Real>
SHOAL_LANE Complex<Real> fine_phasor(Bits phase, Real size) {
  return rotated_fine_phasor(phase, size, fine_phase_origin);
}

/// Converts a coarse phase to the form that rotated_fine_phasor() takes with coarse_phase_origin.
SHOAL_LANE Bits as_fine_phase(Bits phase) { return shift_left<5>(phase + Bits(2U)); }

/// exp(iφ), for the coarse phase in a word's low three bits.
template <class Real>
SHOAL_LANE Complex<Real> coarse_phasor(Bits phase) {
  // In Gray code the bits say whether to swap the cosine and sine of π/8, and whether to negate the cosine.
  const Bits gray = phase ^ shift_right<1>(phase);
  const Mask swapped = to_real(gray & Bits(1U)) > Real(0.0F);
  const Real cosine = 0.923879533F;
  const Real sine = 0.382683432F;
  return {flip_sign(select(swapped, sine, cosine), shift_left<30>(gray)),
          flip_sign(select(swapped, cosine, sine), shift_left<29>(phase))};
}

/// Frequencies k and n - k.
template <class Real>
struct BinPair {
  Complex<Real> low;
  Complex<Real> high;
};

/// The mirrored synthesis builds both directions from both phases. Its factor of ½ is left out, here and
/// in nyquist_bin, since the noise is scaled afterwards.
template <class Real>
SHOAL_LANE BinPair<Real> directions(Synthesis synthesis, const BinPair<Real>& phasors) {
  if (synthesis == Synthesis::independent) return phasors;
  const Real re = phasors.low.re + phasors.high.re;
  return {{re, phasors.low.im - phasors.high.im}, {re, phasors.high.im - phasors.low.im}};
}

/// The phasors of frequencies k and n - k, from byte k of the fine phases, if there is one, and of the
/// coarse.
template <class Real>
SHOAL_LANE BinPair<Real> phasor_pair(int k, int n, Bits fine, Bits coarse) {
  const Complex<Real> low = k < fine_phases ? fine_phasor(fine, Real(1.0F)) : coarse_phasor<Real>(coarse);
  return {low, 2 * k == n ? low : coarse_phasor<Real>(shift_right<4>(coarse))};
}

/// H[n], which is real, from phase 0.
template <class Real>
SHOAL_LANE Real nyquist_bin(const Setup& setup, Bits phase, Real decay) {
  if (setup.null.synthesis == Synthesis::independent) return 0.0F;
  return fine_phasor(phase,
                     Real(2.0F) * amplitude(decay, setup.tables[setup.log2_frequencies + setup.whole.size]))
      .re;
}

}  // namespace SHOAL_LANES_NAMESPACE
SHOAL_AFTER_LANES();

#endif
