#include "kernels/cuda/fused/tables.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace shoal::kernels::cuda::fused {
namespace {

/// exp(2πi × turns).
Point phasor(double turns) {
  const double angle = 2 * std::numbers::pi * turns;
  return {static_cast<float>(std::cos(angle)), static_cast<float>(std::sin(angle))};
}

}  // namespace

SeriesTables series_tables(const Setup& setup) {
  const Periodogram& whole = setup.whole;
  const int n = whole.size;
  const float* log2_frequency = setup.tables + setup.log2_frequencies;
  SeriesTables tables{};
  for (int k = 0; k < std::ssize(tables.pairs); ++k)
    tables.pairs[k] = {log2_frequency[k], log2_frequency[n - k], phasor(0.25 + 0.5 * k / n)};
  for (int row = 0; row < own_years; ++row) {
    for (int member = 0; member < group_size; ++member)
      tables.twiddles[row][member] = phasor(static_cast<double>(row * member) / n);
  }
  for (int j = 0; j < std::ssize(tables.coarse_phasors); ++j)
    tables.coarse_phasors[j] = phasor((j + 0.5) / 8);
  for (int t = 0; t < n; ++t) {
    const int from_end = std::min(t, n - 1 - t);
    tables.taper[t] = from_end < whole.tapered ? setup.tables[whole.taper + from_end] : 1;
  }
  // Result r of a row is frequency row + 25r, which has the power of its mirror image. Only row 0 holds both.
  for (int row = 0; row < own_bins; ++row) {
    for (int k = row, result = 0; k < n; k += own_years, ++result) {
      if (k == 0 || (row == 0 && 2 * k > n)) continue;
      tables.weights[row / group_size][result][row % group_size] =
          setup.tables[whole.slope + std::min(k, n - k) - 1];
    }
  }
  return tables;
}

WindowTwiddleStorage::WindowTwiddleStorage() : first_of_size(most_years + 1) {
  for (int size = 2; size <= most_years; size = smooth_length(size + 1)) {
    first_of_size[size] = static_cast<int>(twiddles.size());
    std::vector<Point> roots(size);
    for (int j = 0; j < size; ++j) roots[j] = phasor(static_cast<double>(j) / size);
    for (int first = 1; first <= size / 2; first += bins_at_once) {
      for (int t = 1; t <= size / 2; ++t) {
        // Each year is added to its mirror image, and the middle one is its own.
        const float share = 2 * t == size ? 0.5F : 1;
        BinTwiddles& added = twiddles.emplace_back();
        for (int i = 0; i < bins_at_once; ++i) {
          const Point root = roots[(first + i) * t % size];
          added.of_bin[i] = {share * root.re, share * root.im};
        }
      }
    }
  }
}

}  // namespace shoal::kernels::cuda::fused
