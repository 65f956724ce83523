// Elementary functions and sums. The polynomials are minimax fits on the reduced ranges.
#if defined(SHOAL_MODEL_ELEMENTARY_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SHOAL_MODEL_ELEMENTARY_INL
#undef SHOAL_MODEL_ELEMENTARY_INL
#else
#define SHOAL_MODEL_ELEMENTARY_INL
#endif

#include "kernels/model/lanes-inl.hpp"

SHOAL_BEFORE_LANES();
namespace SHOAL_LANES_NAMESPACE {

constexpr float ln_2 = 0.693147181F;
constexpr float log2_e = 1.44269504F;
/// The least x for which power_of_2(x) is surely a normal float.
constexpr float least_normal_exponent = -125;

SHOAL_LANE Real setting(double value) { return static_cast<float>(value); }

template <class Real>
struct Complex {
  Real re;
  Real im;
};

template <class Real>
SHOAL_LANE Real horner(Real /*x*/, float last) {
  return last;
}

template <class Real, class... Rest>
SHOAL_LANE Real horner(Real x, float first, Rest... rest) {
  return mul_add(horner(x, rest...), x, Real(first));
}

/// 2^x for x in [-½, ½].
template <class Real>
SHOAL_LANE Real small_power_of_2(Real x) {
  return horner(x, 1.0F, 0.693146978F, 0.240222421F, 0.0555073374F, 0.00967151247F, 0.00132647269F);
}

/// Adding 1.5 × 2^23 rounds to a whole number, which the 127 turns into a float's exponent field.
constexpr float power_magic = 12582912.0F + 127.0F;

/// 2^x for x in [-126, 127], to a relative error of 2e-7.
template <class Real>
SHOAL_LANE Real power_of_2(Real x) {
  const Real magic = power_magic;
  const Real shifted = x + magic;
  return small_power_of_2(x - (shifted - magic)) * from_bits(shift_left<23>(to_bits(shifted)));
}

/// Returns 2^(x - highest), up to 6.15% too high and never under 2^-40, for x at most `highest`. If a
/// fixed-point exponent is read as a float, its fraction f becomes the mantissa, and 1 + f is that close to
/// 2^f (Schraudolph 1999). Rounding x and `highest` to 1/256 adds up to 0.4% either way.
template <class Real>
SHOAL_LANE Real rough_power_of_2(Real x, Real highest) {
  constexpr float exponent_bias = 127;
  constexpr float least_exponent = -40;
  // Adding 1.5 × 2^15 leaves a number in the low bits of a float, with eight of them after the point.
  constexpr float to_fixed_point = 49152 + exponent_bias;
  const Real exponent = x + (Real(to_fixed_point) - highest);
  const Real bounded = max(exponent, Real(to_fixed_point + least_exponent));
  return from_bits(shift_left<15>(to_bits(bounded)));
}

/// log2 of a positive normal float, to a relative error of 1e-6.
template <class Real>
SHOAL_LANE Real log_base_2(Real x) {
  const Bits root_half = 0x3F3504F3U;
  const Bits offset = to_bits(x) - root_half;
  const Bits exponent = offset & Bits(0xFF800000U);
  const Real excess = from_bits(to_bits(x) - exponent) - Real(1.0F);
  const Real series = horner(excess, 1.44269645F, -0.721363576F, 0.480626769F, -0.359371657F, 0.295699513F,
                             -0.269320068F, 0.171624397F);
  return mul_add(to_real(exponent), Real(0x1p-23F), series * excess);
}

/// Returns log2(x) + 127 for a positive normal float, to an absolute error of 1e-4. The float's bits, read as
/// an integer, are already close to that, and a polynomial in the mantissa corrects them.
template <class Real>
SHOAL_LANE Real rough_log_base_2(Real x) {
  const Real mantissa = from_bits((to_bits(x) & Bits(0x007FFFFFU)) | Bits(0x3F800000U));
  return mul_add(to_real(to_bits(x)), Real(0x1p-23F),
                 horner(mantissa, -1.50563102F, 3.04965616F, -2.0994362F, 0.635523526F, -0.0800124786F));
}

/// exp(iπx) for x in [-½, ½], to 7e-6.
template <class Real>
SHOAL_LANE Complex<Real> half_turn(Real x) {
  const Real square = x * x;
  return {horner(square, 0.9999933F, -4.93393818F, 4.04128515F, -1.22213015F),
          x * horner(square, 3.14158202F, -5.1671428F, 2.54189906F, -0.554636272F)};
}

/// `value`, negated in the lanes where the top bit of `sign` is set.
template <class Real>
SHOAL_LANE Real flip_sign(Real value, Bits sign) {
  return from_bits(to_bits(value) ^ (sign & Bits(0x80000000U)));
}

template <class Real>
SHOAL_LANE Real one_if(Mask condition) {
  return select(condition, Real(1.0F), Real(0.0F));
}

template <class Real>
SHOAL_LANE Mask inside(Real value, const Interval& interval) {
  return value > setting(interval.low) && value < setting(interval.high);
}

template <class Real>
struct Sums {
  Real first;
  Real second;
};

/// Calls step(sums, i) for i below count. Four partial sums keep the adder's pipeline full.
template <class Real, class Step>
SHOAL_LANE Sums<Real> sum_over(int count, Step step) {
  Sums<Real> a{0.0F, 0.0F};
  Sums<Real> b = a;
  Sums<Real> c = a;
  Sums<Real> d = a;
  int i = 0;
  for (; i + 4 <= count; i += 4) {
    step(a, i);
    step(b, i + 1);
    step(c, i + 2);
    step(d, i + 3);
  }
  for (; i < count; ++i) step(a, i);
  return {(a.first + b.first) + (c.first + d.first), (a.second + b.second) + (c.second + d.second)};
}

/// Sets out[i] to term(i) for i below count, and returns their sum. Four terms are worked out before any is
/// stored, so that the compiler can interleave their long chains although `out` may be what they read.
template <class Real, class Out, class Term>
SHOAL_LANE Real fill_and_sum(Out out, int count, Term term) {
  Real total = 0.0F;
  int i = 0;
  for (; i + 4 <= count; i += 4) {
    const Real a = term(i);
    const Real b = term(i + 1);
    const Real c = term(i + 2);
    const Real d = term(i + 3);
    out[i] = a;
    out[i + 1] = b;
    out[i + 2] = c;
    out[i + 3] = d;
    total = total + ((a + b) + (c + d));
  }
  for (; i < count; ++i) {
    out[i] = term(i);
    total = total + out[i];
  }
  return total;
}

/// The largest of term(i) for i below count.
template <class Real, class Term>
SHOAL_LANE Real max_over(int count, Term term) {
  SHOAL_EXPECT(count >= 1);
  Real largest = term(0);
  int i = 1;
  for (; i + 4 <= count; i += 4) {
    largest = max(largest, max(max(term(i), term(i + 1)), max(term(i + 2), term(i + 3))));
  }
  for (; i < count; ++i) largest = max(largest, term(i));
  return largest;
}

/// A series whose values lie `stride` apart.
template <class Value>
struct Strided {
  Value* data;
  std::size_t stride;

  SHOAL_LANE Value& operator[](int i) const { return data[static_cast<std::size_t>(i) * stride]; }
  SHOAL_LANE Strided operator+(int i) const { return {data + static_cast<std::size_t>(i) * stride, stride}; }
};

}  // namespace SHOAL_LANES_NAMESPACE
SHOAL_AFTER_LANES();

#endif
