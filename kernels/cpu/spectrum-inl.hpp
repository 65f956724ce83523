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

/// Takes an amplitude to that of a neighbouring frequency, by a cubic in the step of ln k. From k = 16 on the
/// error adds up to less than 10^-6 β^4.
class AmplitudeSteps {
 public:
  explicit SHOAL_LANE AmplitudeSteps(Real decay)
      : first_(decay), second_(decay * decay * Real(0.5F)), third_(second_ * decay * Real(1.0F / 3)) {}

  SHOAL_LANE Real operator()(Real size, Real step) const {
    return size * mul_add(mul_add(mul_add(third_, step, second_), step, first_), step, Real(1.0F));
  }

 private:
  Real first_;
  Real second_;
  Real third_;
};

/// coarse_phasor(), by a look-up in two registers where they are wide enough to hold its eight values.
class CoarsePhasors {
 public:
  SHOAL_LANE CoarsePhasors() : table_(coarse_phasor<Real>(lane_numbers())) {}

  SHOAL_LANE Point operator()(Bits phase) const {
#if HWY_TARGET <= HWY_AVX2
    // These instructions ignore an index's high bits.
    const decltype(hn::IndicesFromVec(RealTag(), phase.v)) index{phase.v.raw};
    return {hn::TableLookupLanes(table_.re.v, index), hn::TableLookupLanes(table_.im.v, index)};
#else
    return coarse_phasor<Real>(phase);
#endif
  }

 private:
  Point table_;
};

/// `words` holds the attempt's blocks of phases.
template <Synthesis synthesis>
HWY_NOINLINE void fill_bins(const Setup& setup, const std::vector<BinPlaces>& bins, const Bits* words,
                            Real beta, Point* points) {
  const int n = setup.whole.size;
  const Real decay = amplitude_decay(beta);
  const auto* fine = reinterpret_cast<const std::uint8_t*>(words);
  const auto* coarse = reinterpret_cast<const std::uint8_t*>(words + 4);
  const Real nyquist = nyquist_bin(setup, words[0], decay);
  points[0] = {nyquist, Real(0.0F) - nyquist};

  const std::array<Real, fine_phases> low_sizes = low_amplitudes(setup, decay);
  const AmplitudeSteps next(decay);
  const CoarsePhasors phasor;
  Real low = 1.0F;
  Real high = amplitude(decay, setup.tables[setup.log2_frequencies + n]);
  const BinPlaces* bin = bins.data();
  const auto place = [&](Point low_phasor, Point high_phasor) SHOAL_LANE_LAMBDA {
    high = next(high, bin->high_step);
    const BinPair<Real> joined = join_halves(
        low, high, directions<Real>(synthesis, {low_phasor, high_phasor}), bin->cosine, bin->tangent);
    const auto [low_place, high_place] = std::pair(bin->low_place, bin->high_place);
    store(*at_byte(points, low_place), joined.low);
    store(*at_byte(points, high_place), joined.high);
  };
  for (int k = 1; k < fine_phases; ++k) {
    low = low_sizes[k];
    place(fine_phasor(load_bits(fine + bin->phases), Real(1.0F)),
          phasor(shift_right<4>(load_bits(coarse + bin->phases))));
    ++bin;
  }
  for (const BinPlaces* end = bins.data() + (n - 1) / 2; bin != end; ++bin) {
    const Bits byte = load_bits(coarse + bin->phases);
    low = next(low, bin->low_step);
    place(phasor(byte), phasor(shift_right<4>(byte)));
  }
  if (n % 2 == 0) {
    const Point middle = phasor(load_bits(coarse + bin->phases));
    low = next(low, bin->low_step);
    place(middle, middle);
  }
}

}  // namespace SHOAL_LANES_NAMESPACE
SHOAL_AFTER_LANES();

#endif
