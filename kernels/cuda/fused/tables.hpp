// The fused path's constants, in the order in which its threads read them.
#pragma once

#include <array>
#include <vector>

#include "kernels/model/setup.hpp"

namespace shoal::kernels::cuda::fused {

constexpr int warp_size = 32;

/// A thread group makes one attempt, and each of its members holds 25 years of the series in registers. With
/// 150 years, two members hold none.
constexpr int group_size = 8;
constexpr int own_years = 25;
constexpr int most_years = group_size * own_years;

/// The number of distinct bins in the transform of 25 real values. The others are their conjugates.
constexpr int own_bins = own_years / 2 + 1;

/// The number of turns that a thread group needs for so many rows, if each member takes one row in a turn.
SHOAL_HOST_DEVICE constexpr int turns_for(int rows) { return (rows + group_size - 1) / group_size; }

struct alignas(8) Point {
  float re;
  float im;
};

/// The log2 of frequencies k and n - k, and the rotation that links them.
struct alignas(16) FrequencyPair {
  float low_log2;
  float high_log2;
  Point turn;  ///< i exp(iπk/n)
};

/// The tables for a whole series of n years.
struct alignas(16) SeriesTables {
  template <class Value>
  using ByMember = std::array<Value, group_size>;

  std::array<FrequencyPair, own_bins * group_size> pairs;
  std::array<ByMember<Point>, own_years> twiddles;  ///< exp(2πi × row × member / n)
  std::array<Point, 8> coarse_phasors;
  std::array<float, most_years> taper;
  /// The weights that turn log power into the exponent, as [turn][result][member]. A frequency that is
  /// counted elsewhere has weight 0.
  std::array<std::array<ByMember<float>, group_size>, turns_for(own_bins)> weights;
};

SeriesTables series_tables(const Setup& setup);

/// A window's transform is done directly, for this many frequencies at a time.
constexpr int bins_at_once = 8;

/// The twiddle factors exp(2πi × kt / size) for that many frequencies k at one year t.
struct alignas(16) BinTwiddles {
  std::array<Point, bins_at_once> of_bin;
};

/// The twiddle factors for every padded size, ordered by run of frequencies from 1, and then by year from 1
/// to size / 2.
struct WindowTwiddles {
  const BinTwiddles* twiddles = nullptr;
  const int* first_of_size = nullptr;
};

struct WindowTwiddleStorage {
  WindowTwiddleStorage();

  std::vector<BinTwiddles> twiddles;
  std::vector<int> first_of_size;
};

}  // namespace shoal::kernels::cuda::fused
