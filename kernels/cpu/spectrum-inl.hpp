// Lays the half spectrum straight into the form and order that the complex transform needs.
#if defined(SHOAL_CPU_SPECTRUM_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SHOAL_CPU_SPECTRUM_INL
#undef SHOAL_CPU_SPECTRUM_INL
#else
#define SHOAL_CPU_SPECTRUM_INL
#endif

#include <vector>

#include "kernels/cpu/fft-inl.hpp"

SHOAL_BEFORE_LANES();
namespace SHOAL_LANES_NAMESPACE {

/// Computes the amplitude of a frequency from that of its neighbour, by a Taylor polynomial in the step of ln
/// k. The cubic's errors add up to less than 10^-6 β^4 from k = 16 on. The quadratic is for the upper half of
/// the n frequencies, where its errors add up to less than (β^3 / 25) / n².
class AmplitudeSteps {
 public:
  explicit SHOAL_LANE AmplitudeSteps(Real decay)
      : first_(decay), second_(decay * decay * Real(0.5F)), third_(second_ * decay * Real(1.0F / 3)) {}

  [[nodiscard]] SHOAL_LANE Real quadratic(Real size, Real step) const {
    return size * mul_add(mul_add(second_, step, first_), step, Real(1.0F));
  }
  [[nodiscard]] SHOAL_LANE Real cubic(Real size, Real step) const {
    return size * mul_add(mul_add(mul_add(third_, step, second_), step, first_), step, Real(1.0F));
  }

 private:
  Real first_;
  Real second_;
  Real third_;
};

constexpr float cos_sixteenth = 0.923879533F;  ///< cos(2π/16)
constexpr float sin_sixteenth = 0.382683432F;
/// The eight values of coarse_phasor().
constexpr RotatedPhasors plain_phasors{
    .re = {cos_sixteenth, sin_sixteenth, -sin_sixteenth, -cos_sixteenth, -cos_sixteenth, -sin_sixteenth,
           sin_sixteenth, cos_sixteenth},
    .im = {sin_sixteenth, cos_sixteenth, cos_sixteenth, sin_sixteenth, -sin_sixteenth, -cos_sixteenth,
           -cos_sixteenth, -sin_sixteenth}};

/// Returns entry j of the table, where j is the low three bits of each lane's word.
SHOAL_LANE Real look_up(const std::array<float, coarse_phases>& table, Bits phase) {
#if HWY_TARGET <= HWY_AVX2
#if HWY_TARGET <= HWY_AVX3
  const hn::Vec<RealTag> entries{_mm512_broadcast_f32x8(_mm256_loadu_ps(table.data()))};
#else
  const hn::Vec<RealTag> entries = hn::LoadU(RealTag(), table.data());
#endif
  // These instructions ignore an index's high bits.
  return hn::TableLookupLanes(entries, decltype(hn::IndicesFromVec(RealTag(), phase.v)){phase.v.raw});
#else
  return gather(table.data(), phase & Bits(coarse_phases - 1));
#endif
}

/// Does what join_halves() does, given the low bin and the conjugate of the high one, each made from
/// RotatedPhasors.
SHOAL_LANE BinPair<Real> join_rotated(Point low, Point high, Real cotangent) {
  return {{mul_add(cotangent, low.re, high.im), mul_sub(cotangent, low.im, high.re)},
          {mul_add(cotangent, high.re, low.im), neg_mul_add(cotangent, high.im, low.re)}};
}

/// The tables for synthesising spectral noise of one length.
struct Bins {
  Bins() = default;
  explicit Bins(const FftPlan& transform)
      : places(place_bins(transform, sizeof(Real))), rotated(rotate_phasors(transform.size)) {}

  std::vector<BinPlaces> places;
  std::vector<RotatedPhasors> rotated;
};

/// `words` holds the attempt's blocks of phases.
template <Synthesis synthesis>
HWY_NOINLINE void fill_bins(const Setup& setup, const Bins& bins, const Bits* words, Real beta,
                            Point* points) {
  const int n = setup.whole.size;
  const Real decay = amplitude_decay(beta);
  const auto* fine = reinterpret_cast<const std::uint8_t*>(words);
  const auto* coarse = reinterpret_cast<const std::uint8_t*>(words + 4);
  const Real nyquist = nyquist_bin(setup, words[0], decay);
  points[0] = {nyquist, Real(0.0F) - nyquist};

  std::array<Real, fine_phases> low_sizes;
  fill_low_amplitudes<fine_phases>(setup, decay, low_sizes);
  const AmplitudeSteps next(decay);
  const auto phasor = [](Bits phase) SHOAL_LANE_LAMBDA {
    return Point{look_up(plain_phasors.re, phase), look_up(plain_phasors.im, phase)};
  };
  Real low = 1.0F;
  Real high = amplitude(decay, setup.tables[setup.log2_frequencies + n]);
  const BinPlaces* bin = bins.places.data();
  const auto put = [&](const BinPair<Real>& joined) SHOAL_LANE_LAMBDA {
    const auto [low_place, high_place] = std::pair(bin->low_place, bin->high_place);
    store(*at_byte(points, low_place), joined.low);
    store(*at_byte(points, high_place), joined.high);
  };
  const auto place = [&](Point low_phasor, Point high_phasor) SHOAL_LANE_LAMBDA {
    put(join_halves(low, high, directions<Real>(synthesis, {low_phasor, high_phasor}), bin->cosine,
                    bin->tangent));
  };
  const auto step = [&]() SHOAL_LANE_LAMBDA {
    low = next.cubic(low, bin->low_step);
    high = next.quadratic(high, bin->high_step);
  };
  for (int k = 1; k < fine_phases; ++k, ++bin) {
    low = low_sizes[k];
    high = next.cubic(high, bin->high_step);
    place(fine_phasor(load_bits(fine + bin->phases), Real(1.0F)),
          phasor(shift_right<4>(load_bits(coarse + bin->phases))));
  }
  const RotatedPhasors* rotated = bins.rotated.data() + fine_phases - 1;
  for (const BinPlaces* end = bins.places.data() + (n - 1) / 2; bin != end; ++bin, ++rotated) {
    const Bits byte = load_bits(coarse + bin->phases);
    step();
    if constexpr (synthesis == Synthesis::independent) {
      // Phase 7 - j is the conjugate of phase j.
      const Bits conjugate = shift_right<4>(byte) ^ Bits(coarse_phases - 1);
      put(join_rotated({low * look_up(rotated->re, byte), low * look_up(rotated->im, byte)},
                       {high * look_up(rotated->re, conjugate), high * look_up(rotated->im, conjugate)},
                       bin->cotangent));
    } else {
      place(phasor(byte), phasor(shift_right<4>(byte)));
    }
  }
  if (n % 2 == 0) {
    const Point middle = phasor(load_bits(coarse + bin->phases));
    step();
    place(middle, middle);
  }
}

}  // namespace SHOAL_LANES_NAMESPACE
SHOAL_AFTER_LANES();

#endif
