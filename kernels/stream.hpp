// How random numbers are addressed. Every draw is Philox4x32-10 (Salmon et al. 2011), keyed by the seed,
// at the counter (purpose and position, attempt, slot, replicate). Changing this file changes what a seed
// gives.
#pragma once

#include <array>
#include <cstdint>

#include "kernels/portability.hpp"

namespace shoal::kernels {

enum class Purpose : std::uint32_t {
  window_length = 0,
  density = 1,
  mortality = 2,
  phases = 3,
  resample = 4,
  observation = 5,
  study_seed = 6,
  hypercube = 7,
  regime_noise = 8,
  null_covariate = 9,
  hindcast = 10,
  bagging = 11,
  folds = 12,
  catch_msy_prior = 13,
  catch_msy_noise = 14,
  innovations = 15,
  regime_levels = 16,
  regime_shifts = 17,
  nature = 18,
  com_sir_prior = 19,
  sscom_start = 20,
  sscom_sweep = 21,
  implementation = 22,
  tuning = 23,
  attribution = 24,
};

SHOAL_HOST_DEVICE constexpr std::uint32_t purpose_word(Purpose purpose, std::uint32_t position) {
  return static_cast<std::uint32_t>(purpose) << 24U | position;
}

/// The lowest frequencies shape a series, so block 0 gives each of them a *fine* phase: a byte j, for the
/// angle 2π(j + ½)/256 - π/2. The many higher ones only add up, and take a *coarse* phase: three bits j, for
/// 2π(j + ½)/8. Byte k of the later blocks holds that of frequency k in its low half, and of n - k in its
/// high half. Every moment of the noise up to the seventh is exactly what continuous phases give.
constexpr int fine_phases = 16;
constexpr int coarse_phases = 8;  ///< the number of values that a coarse phase can take
constexpr int block_bytes = 16;

/// If j is the low seven bits of a fine phase, its angle is π (1 + j/128 - fine_phase_origin).
constexpr float fine_phase_origin = 1.5F - 0.5F / 128;
/// The origin for a coarse phase j that is written as the fine phase 32(j + 2), which is 15½ steps short of
/// the true angle.
constexpr float coarse_phase_origin = fine_phase_origin - 15.5F / 128;

/// The number of draws that may fall outside a density's limits before the attempt is rejected.
constexpr std::uint32_t max_redraws = 64;

/// All draws of one attempt share this address. `position` counts blocks of four words within a purpose.
struct Address {
  std::uint32_t replicate = 0;
  std::uint32_t slot = 0;
  std::uint32_t attempt = 0;
};

using Block = std::array<std::uint32_t, 4>;

Block random_block(std::uint64_t seed, Address address, Purpose purpose, std::uint32_t position);

/// Returns a number in (0, 1) that is exact as a float, so that all back ends start from the same number.
double unit_interval(std::uint32_t word);

/// Returns an index in [0, count).
std::uint32_t index_below(std::uint32_t word, std::size_t count);

/// Two independent standard normals (Box and Muller 1958).
std::array<double, 2> normal_pair(std::uint32_t radius_word, std::uint32_t angle_word);

/// Consecutive draws at one address, for scalar code.
class RandomStream {
 public:
  RandomStream(std::uint64_t seed, Purpose purpose, Address address = {})
      : seed_(seed), purpose_(purpose), address_(address) {}

  std::uint32_t word();
  double uniform() { return unit_interval(word()); }
  std::uint32_t below(std::size_t count) { return index_below(word(), count); }
  double normal();

  /// A Fisher-Yates shuffle. Unlike std::shuffle, it gives the same order with every standard library.
  template <class List>
  void shuffle(List& list) {
    for (std::size_t left = list.size(); left > 1; --left) std::swap(list[left - 1], list[below(left)]);
  }

 private:
  std::uint64_t seed_;
  Purpose purpose_;
  Address address_;
  std::uint32_t words_used_ = 0;
  Block block_{};
  double spare_normal_ = 0;
  bool has_spare_ = false;
};

}  // namespace shoal::kernels
