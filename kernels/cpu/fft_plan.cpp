#include "kernels/cpu/fft_plan.hpp"

#include <bit>
#include <cmath>
#include <complex>
#include <numbers>

#include "kernels/experiment.hpp"

namespace shoal::kernels::cpu {
namespace {

void add_turn(std::vector<float>& table, double turns) {
  table.push_back(static_cast<float>(std::cos(2 * std::numbers::pi * turns)));
  table.push_back(static_cast<float>(std::sin(2 * std::numbers::pi * turns)));
}

/// A rotation is stored as a cosine and a tangent, which lets its multiplications fuse with the additions
/// that follow. At a right angle, a cosine far below a float's precision stands in for zero, so that the
/// tangent is finite.
double steady_cosine(double angle) { return std::abs(std::cos(angle)) < 1e-9 ? 1e-9 : std::cos(angle); }

/// The α of RotatedPhasors.
double shared_angle(int k, int n) { return std::numbers::pi * (0.5 * k / n + 0.25); }

/// The first pass has no twiddles, so it takes a composite radix, which saves the most.
std::vector<int> choose_radices(int size) {
  std::vector<int> radices;
  for (const int first : {10, 8, 6}) {
    const int rest = size / first;
    const bool strands_a_two = rest % 2 == 0 && rest % 4 != 0 && rest % 5 != 0;
    if (size % first == 0 && !strands_a_two) {
      radices.push_back(first);
      size = rest;
      break;
    }
  }
  const bool ends_in_ten = size % 10 == 0 && std::countr_zero(static_cast<unsigned>(size)) % 2 == 1;
  if (ends_in_ten) size /= 10;
  for (const int radix : {4, 5, 3, 2}) {
    for (; size % radix == 0; size /= radix) radices.push_back(radix);
  }
  if (ends_in_ten) radices.push_back(10);
  return radices;
}

}  // namespace

FftPlan::FftPlan(int complex_size) : size(complex_size) {
  SHOAL_EXPECT(size == smooth_length(size));
  int span = 1;
  for (const int radix : choose_radices(size)) {
    passes.push_back({radix, span, static_cast<int>(twiddles.size())});
    for (int j = 1; j < span; ++j) {
      for (int q = 1; q < radix; ++q) add_turn(twiddles, 1.0 * j * q / (span * radix));
    }
    span *= radix;
  }
  for (int k = 0; k <= size / 2; ++k) add_turn(half_turns, 0.5 * k / size);
  for (int k = 0; k < size; ++k) {
    int place = 0;
    int rest = k;
    for (auto pass = passes.rbegin(); pass != passes.rend(); ++pass) {
      place += rest % pass->radix * pass->span;
      rest /= pass->radix;
    }
    position.push_back(place);
  }
}

std::vector<BinPlaces> place_bins(const FftPlan& transform, int vector_bytes) {
  static_assert(std::endian::native == std::endian::little);
  const int n = transform.size;
  const auto place = [&](int k) { return 2 * vector_bytes * transform.position[k]; };
  std::vector<BinPlaces> bins;
  for (int k = 1; k <= n / 2; ++k) {
    const double angle = std::numbers::pi * k / n;
    bins.push_back({place(k), place(n - k), k / 4 * vector_bytes + k % 4,
                    static_cast<float>(steady_cosine(angle)),
                    static_cast<float>(std::sin(angle) / steady_cosine(angle)),
                    static_cast<float>(1 / std::tan(shared_angle(k, n))),
                    k == 1 ? 0.0F : static_cast<float>(std::log1p(1.0 / (k - 1))),
                    static_cast<float>(-std::log1p(1.0 / (n - k)))});
  }
  return bins;
}

std::vector<RotatedPhasors> rotate_phasors(int n) {
  std::vector<RotatedPhasors> bins(n / 2);
  for (int k = 1; k <= n / 2; ++k) {
    const double shared = shared_angle(k, n);
    std::complex<double> phasor = std::polar(2 * std::sin(shared), shared + std::numbers::pi / coarse_phases);
    for (int j = 0; j < coarse_phases; ++j) {
      bins[k - 1].re[j] = static_cast<float>(phasor.real());
      bins[k - 1].im[j] = static_cast<float>(phasor.imag());
      phasor *= std::polar(1.0, 2 * std::numbers::pi / coarse_phases);
    }
  }
  return bins;
}

RealFftPlan::RealFftPlan(int real_size, int vector_bytes)
    : size(real_size), complex(size % 2 == 0 ? size / 2 : size) {
  for (int t = 0; t < size; ++t) {
    place.push_back(vector_bytes *
                    (size % 2 == 0 ? 2 * complex.position[t / 2] + t % 2 : 2 * complex.position[t]));
  }
}

}  // namespace shoal::kernels::cpu
