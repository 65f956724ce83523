// The fused path's constants, in the order in which its threads read them.
#pragma once

#include <array>
#include <vector>

#include "kernels/model/setup.hpp"

namespace shoal::kernels::cuda::fused {

constexpr int warp_size = 32;

/// A *group* of threads makes one attempt, and each member holds 25 years of it in registers. With 150 years,
/// two members hold none.
constexpr int group_size = 8;
constexpr int own_years = 25;
constexpr int most_years = group_size * own_years;

/// Of the transform of 25 real values; the others are their conjugates.
constexpr int own_bins = own_years / 2 + 1;

/// The turns that a group needs for so many rows, at one row for each member.
SHOAL_HOST_DEVICE constexpr int turns_for(int rows) { return (rows + group_size - 1) / group_size; }

struct alignas(8) Point {
  float re;
  float im;
};

/// Of frequencies k and n - k.
struct alignas(16) FrequencyPair {
  float low_log2;
  float high_log2;
  Point turn;  ///< i exp(iπk/n)
};

/// For whole series of n years.
struct alignas(16) SeriesTables {
  template <class Value>
  using ByMember = std::array<Value, group_size>;

  std::array<FrequencyPair, own_bins * group_size> pairs;
  std::array<ByMember<Point>, own_years> twiddles;  ///< exp(2πi × row × member / n)
  std::array<Point, 8> coarse_phasors;
  std::array<float, most_years> taper;
  /// Of the exponent, by turn and by the member's result in it. 0 for a frequency that is counted elsewhere.
  std::array<std::array<ByMember<float>, group_size>, turns_for(own_bins)> weights;
};

SeriesTables series_tables(const Setup& setup);

/// A window's transform is done directly, for this many frequencies at a time.
constexpr int bins_at_once = 8;

/// exp(2πi × kt / size) for those frequencies k at one year t.
struct alignas(16) Waves {
  std::array<Point, bins_at_once> of_bin;
};

/// For each padded size, by run of frequencies from 1 and then by year from 1 to size / 2.
struct WindowWaves {
  const Waves* waves = nullptr;
  const int* first_of_size = nullptr;
};

struct WindowWaveStorage {
  WindowWaveStorage();

  std::vector<Waves> waves;
  std::vector<int> first_of_size;
};

}  // namespace shoal::kernels::cuda::fused
