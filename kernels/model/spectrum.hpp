// The half spectrum of 1/f^β noise. A phase arrives as a word whose third byte (bits 16 to 23) holds it.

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

/// `size` × exp(iφ).
template <class Real>
SHOAL_LANE Complex<Real> phasor(Bits phase, Real size) {
  // The byte's low seven bits become the top of a mantissa, giving 1 + j/128; its top bit adds half a turn.
  const Real fraction = from_bits((phase & Bits(0x007F0000U)) | Bits(0x3F800000U));
  const Complex<Real> unit = half_turn(fraction - Real(1.5F - 1.0F / 256));
  const Real signed_size = flip_sign(size, shift_left<8>(phase));
  return {signed_size * unit.re, signed_size * unit.im};
}

/// H[k] and H[n - k], which the mirrored synthesis builds from the same two phases.
template <class Real>
struct BinPair {
  Complex<Real> low;
  Complex<Real> high;
};

template <Synthesis synthesis, class Real>
SHOAL_LANE BinPair<Real> spectrum_bins(Bits low_phase, Bits high_phase, Real low_size, Real high_size) {
  if constexpr (synthesis == Synthesis::independent) {
    return {phasor(low_phase, low_size), phasor(high_phase, high_size)};
  } else {
    const Complex<Real> a = phasor(low_phase, Real(0.5F));
    const Complex<Real> b = phasor(high_phase, Real(0.5F));
    const Real re = a.re + b.re;
    return {{low_size * re, low_size * (a.im - b.im)}, {high_size * re, high_size * (b.im - a.im)}};
  }
}

/// H[n], which is real, from phase 0.
template <class Real>
SHOAL_LANE Real nyquist_bin(const Plan& plan, Bits phase, Real decay) {
  if (plan.null.synthesis == Synthesis::independent) return 0.0F;
  return phasor(phase, amplitude(decay, plan.tables[plan.log2_frequencies + plan.whole.size])).re;
}
