// Fourier transforms of one series per lane (see FftPlan).
#if defined(SHOAL_CPU_FFT_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SHOAL_CPU_FFT_INL
#undef SHOAL_CPU_FFT_INL
#else
#define SHOAL_CPU_FFT_INL
#endif

#include <utility>

#include "kernels/cpu/fft_plan.hpp"
#include "kernels/model/spectrum-inl.hpp"

SHOAL_BEFORE_LANES();
namespace SHOAL_LANES_NAMESPACE {

using Point = Complex<Real>;

SHOAL_LANE Point operator+(Point a, Point b) { return {a.re + b.re, a.im + b.im}; }
SHOAL_LANE Point operator-(Point a, Point b) { return {a.re - b.re, a.im - b.im}; }
/// Left to itself, GCC copies a struct of AVX2 vectors sixteen bytes at a time.
SHOAL_LANE void store(Point& to, Point value) {
  to.re.v.raw = value.re.v.raw;
  to.im.v.raw = value.im.v.raw;
}
/// These return a + ib and a - ib.
SHOAL_LANE Point plus_i(Point a, Point b) { return {a.re - b.im, a.im + b.re}; }
SHOAL_LANE Point minus_i(Point a, Point b) { return {a.re + b.im, a.im - b.re}; }
/// These return a + cb, a + icb and a - icb.
SHOAL_LANE Point add_scaled(Point a, Real c, Point b) {
  return {mul_add(c, b.re, a.re), mul_add(c, b.im, a.im)};
}
SHOAL_LANE Point plus_i(Point a, Real c, Point b) {
  return {neg_mul_add(c, b.im, a.re), mul_add(c, b.re, a.im)};
}
SHOAL_LANE Point minus_i(Point a, Real c, Point b) {
  return {mul_add(c, b.im, a.re), neg_mul_add(c, b.re, a.im)};
}

SHOAL_LANE Point rotate(Point a, const float* turn) {
  const Real cosine = turn[0];
  const Real sine = turn[1];
  return {neg_mul_add(a.im, sine, a.re * cosine), mul_add(a.re, sine, a.im * cosine)};
}

SHOAL_LANE void butterfly(Point& a, Point& b) {
  const Point difference = a - b;
  a = a + b;
  b = difference;
}

SHOAL_LANE void butterfly(Point& a, Point& b, Point& c) {
  const Real sine = 0.866025404F;
  butterfly(b, c);
  const Point middle = add_scaled(a, Real(-0.5F), b);
  a = a + b;
  b = plus_i(middle, sine, c);
  c = minus_i(middle, sine, c);
}

SHOAL_LANE void butterfly(Point& a, Point& b, Point& c, Point& d) {
  butterfly(a, c);
  butterfly(b, d);
  const Point first = plus_i(c, d);
  d = minus_i(c, d);
  c = a - b;
  a = a + b;
  b = first;
}

SHOAL_LANE void butterfly(Point& a, Point& b, Point& c, Point& d, Point& e) {
  const Real sine = 0.951056516F;   // sin 72°
  const Real ratio = 0.618033989F;  // sin 36° / sin 72°
  butterfly(b, e);
  butterfly(c, d);
  butterfly(b, c);
  const Point middle = add_scaled(a, Real(-0.25F), b);
  const Point near = add_scaled(middle, Real(0.559016994F), c);  // √5 / 4
  const Point far = add_scaled(middle, Real(-0.559016994F), c);
  const Point near_turn = add_scaled(e, ratio, d);
  const Point far_turn = {mul_sub(ratio, e.re, d.re), mul_sub(ratio, e.im, d.im)};
  a = a + b;
  b = plus_i(near, sine, near_turn);
  e = minus_i(near, sine, near_turn);
  c = plus_i(far, sine, far_turn);
  d = minus_i(far, sine, far_turn);
}

template <int... i, class Step>
SHOAL_LANE void unrolled(std::integer_sequence<int, i...> /*indices*/, Step step) {
  (step(std::integral_constant<int, i>()), ...);
}

/// A transform of size a × b, for factors with no common divisor. Good's index mapping needs no twiddles
/// between them. It calls get(t) for every input before it calls put(k, value) for any output.
template <int... i, int... j, class Get, class Put>
SHOAL_LANE void coprime_transform(std::integer_sequence<int, i...> first,
                                  std::integer_sequence<int, j...> second, Get get, Put put) {
  constexpr int a = sizeof...(i);
  constexpr int b = sizeof...(j);
  std::array<std::array<Point, a>, b> grid;
  unrolled(second, [&](auto column) SHOAL_LANE_LAMBDA {
    ((grid[column][i] = get((i * b + column * a) % (a * b))), ...);
    butterfly(grid[column][i]...);
  });
  unrolled(first, [&](auto row) SHOAL_LANE_LAMBDA {
    butterfly(grid[j][row]...);
    (put(row + j * a, grid[(row + j * a) % b][row]), ...);
  });
}

template <int a, int b, class Get, class Put>
SHOAL_LANE void coprime_transform(Get get, Put put) {
  coprime_transform(std::make_integer_sequence<int, a>(), std::make_integer_sequence<int, b>(), get, put);
}

template <int a, int b>
HWY_NOINLINE void coprime_first_pass(Point* data, int size) {
  for (Point* x = data; x != data + size; x += a * b) {
    coprime_transform<a, b>([=](int t) SHOAL_LANE_LAMBDA { return x[t]; },
                            [=](int k, Point value) SHOAL_LANE_LAMBDA { x[k] = value; });
  }
}

SHOAL_LANE void eight_point_transform(Point* x) {
  std::array<Point, 4> even{x[0], x[2], x[4], x[6]};
  std::array<Point, 4> odd{x[1], x[3], x[5], x[7]};
  butterfly(even[0], even[1], even[2], even[3]);
  butterfly(odd[0], odd[1], odd[2], odd[3]);
  const Real root_half = 0.707106781F;
  const Point first = plus_i(odd[1], odd[1]);
  const Point third = plus_i(odd[3], odd[3]);
  x[0] = even[0] + odd[0];
  x[4] = even[0] - odd[0];
  x[1] = add_scaled(even[1], root_half, first);
  x[5] = add_scaled(even[1], Real(-0.707106781F), first);
  x[2] = plus_i(even[2], odd[2]);
  x[6] = minus_i(even[2], odd[2]);
  x[3] = plus_i(even[3], root_half, third);
  x[7] = minus_i(even[3], root_half, third);
}

enum class Outputs { all, first_half };

/// One pass of a radix of 5 or less; q runs over the radix's other inputs.
template <Outputs outputs, int... q>
SHOAL_LANE void twiddled_pass(Point* data, int size, std::ptrdiff_t span, const float* twiddles) {
  constexpr int others = sizeof...(q);
  for (Point* block = data; block != data + size; block += span * (others + 1)) {
    const auto join_at = [&](Point* at, std::array<Point, others> rest) SHOAL_LANE_LAMBDA {
      Point head = at[0];
      butterfly(head, rest[q - 1]...);
      at[0] = head;
      ((outputs == Outputs::all || 2 * q <= others ? void(at[q * span] = rest[q - 1]) : void()), ...);
    };
    join_at(block, {block[q * span]...});
    const float* turn = twiddles;
    for (Point* at = block + 1; at != block + span; ++at, turn += 2 * others) {
      join_at(at, {rotate(at[q * span], turn + 2 * (q - 1))...});
    }
  }
}

/// A radix of 10 with twiddles, which is always the last pass.
template <Outputs outputs>
SHOAL_LANE void last_pass_of_ten(Point* data, std::ptrdiff_t span, const float* turn) {
  Point* at = data;
  const auto put = [&](int k, Point value) SHOAL_LANE_LAMBDA {
    if (outputs == Outputs::all || k < 5) at[k * span] = value;
  };
  coprime_transform<2, 5>([&](int q) SHOAL_LANE_LAMBDA { return at[q * span]; }, put);
  for (++at; at != data + span; ++at, turn += 18) {
    coprime_transform<2, 5>(
        [&](int q) SHOAL_LANE_LAMBDA { return q == 0 ? *at : rotate(at[q * span], turn + 2 * (q - 1)); },
        put);
  }
}

template <Outputs outputs>
HWY_NOINLINE void later_pass(const FftPlan& plan, const FftPlan::Pass& pass, Point* data) {
  const float* twiddles = plan.twiddles.data() + pass.twiddles;
  switch (pass.radix) {
    case 2: twiddled_pass<outputs, 1>(data, plan.size, pass.span, twiddles); break;
    case 3: twiddled_pass<outputs, 1, 2>(data, plan.size, pass.span, twiddles); break;
    case 4: twiddled_pass<outputs, 1, 2, 3>(data, plan.size, pass.span, twiddles); break;
    case 5: twiddled_pass<outputs, 1, 2, 3, 4>(data, plan.size, pass.span, twiddles); break;
    default: last_pass_of_ten<outputs>(data, pass.span, twiddles);
  }
}

HWY_NOINLINE inline void transform(const FftPlan& plan, Point* data, Outputs outputs = Outputs::all) {
  const int size = plan.size;
  for (const FftPlan::Pass& pass : plan.passes) {
    const bool is_pruned = outputs == Outputs::first_half && &pass == &plan.passes.back();
    switch (pass.span == 1 ? pass.radix : 0) {
      case 6: coprime_first_pass<2, 3>(data, size); break;
      case 8:
        for (int at = 0; at < size; at += 8) eight_point_transform(data + at);
        break;
      case 10: coprime_first_pass<2, 5>(data, size); break;
      default: (is_pruned ? later_pass<Outputs::first_half> : later_pass<Outputs::all>)(plan, pass, data);
    }
  }
}

/// A real transform of length 2n and a complex one of length n are linked, bins k and n - k together, by
/// even = low + conj(high) and odd = exp(πik/n) (low - conj(high)).
struct Halves {
  Point even;
  Point odd;
};

SHOAL_LANE Halves split_halves(Point low, Point high, const float* turn) {
  return {{low.re + high.re, low.im - high.im}, rotate({low.re - high.re, low.im + high.im}, turn)};
}

/// Applies that relation to make the input of the complex transform, from each bin's amplitude and direction.
/// The rotation is by the angle that has this cosine and tangent.
SHOAL_LANE BinPair<Real> join_halves(Real size, Real high_size, const BinPair<Real>& directions, Real cosine,
                                     Real tangent) {
  const Point other{high_size * directions.high.re, high_size * directions.high.im};
  const Point even{mul_add(size, directions.low.re, other.re), mul_sub(size, directions.low.im, other.im)};
  const Point difference{mul_sub(size, directions.low.re, other.re),
                         mul_add(size, directions.low.im, other.im)};
  const Point odd = plus_i(difference, tangent, difference);
  return {plus_i(even, cosine, odd), {mul_add(cosine, odd.im, even.re), mul_sub(cosine, odd.re, even.im)}};
}

/// A view of a series that is stored in the permuted order that a RealFftPlan needs.
struct Placed {
  Real* scratch;
  const int* place;

  SHOAL_LANE Real& operator[](int t) const { return *at_byte(scratch, place[t]); }
};

SHOAL_LANE Real norm(Point a) { return mul_add(a.re, a.re, a.im * a.im); }

/// Writes the power at k = 1 .. size/2, up to a constant factor, of the series placed in `work`.
HWY_NOINLINE inline void power_spectrum(const RealFftPlan& plan, Real* work, Real* power) {
  auto* points = reinterpret_cast<Point*>(work);
  const int n = plan.complex.size;
  if (plan.size % 2 == 1) {
    for (int k = 0; k < n; ++k) points[k].im = 0.0F;
    transform(plan.complex, points);
    for (int k = 1; k <= n / 2; ++k) power[k - 1] = norm(points[k]);
    return;
  }
  transform(plan.complex, points);
  const float* turns = plan.complex.half_turns.data();
  for (int k = 1; k <= n / 2; ++k) {
    const Halves halves = split_halves(points[k], points[n - k], turns + 2 * k);
    power[k - 1] = norm(minus_i(halves.even, halves.odd));
    power[n - k - 1] = norm(plus_i(halves.even, halves.odd));
  }
  const Real nyquist = (points[0].re - points[0].im) * Real(2.0F);
  power[n - 1] = nyquist * nyquist;
}

}  // namespace SHOAL_LANES_NAMESPACE
SHOAL_AFTER_LANES();

#endif
