// Sums in fixed point. They are integers, so the host and a GPU's atomic operations get the same result in
// any order.
#pragma once

#include <cstdint>

#include "kernels/checks.hpp"
#include "kernels/portability.hpp"

namespace shoal::kernels {

/// Terms of an exact sum are cut to a multiple of 2^-38, and must be below 2^25 in size.
constexpr double fixed_point_unit = 0x1p-38;

SHOAL_HOST_DEVICE inline std::int64_t to_fixed_point(double term) {
  SHOAL_EXPECT(term > -0x1p25 && term < 0x1p25);
  return static_cast<std::int64_t>(term * (1 / fixed_point_unit));
}

/// high × 2^32 + low, in fixed point. Neither word overflows before 2^32 terms, so nothing has to be carried.
struct SplitSum {
  static constexpr int low_bits = 32;
  std::int64_t high = 0;
  std::uint64_t low = 0;

  SHOAL_HOST_DEVICE void add(double term) {
    const std::int64_t fixed = to_fixed_point(term);
    high += fixed >> low_bits;
    low += static_cast<std::uint32_t>(fixed);
  }
  void merge(const SplitSum& other) {
    high += other.high;
    low += other.low;
  }
  bool operator==(const SplitSum&) const = default;
};

}  // namespace shoal::kernels
