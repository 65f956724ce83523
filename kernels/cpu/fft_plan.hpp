#pragma once

#include <array>
#include <vector>

#include "kernels/stream.hpp"

namespace shoal::kernels::cpu {

/// Tables for an in-place, decimation-in-time transform with kernel exp(+2πi jk / size).
/// No library transforms one series per SIMD lane, which is what removes every shuffle from the passes.
struct FftPlan {
  struct Pass {
    int radix = 0;
    int span = 0;      ///< length of the transforms that it joins
    int twiddles = 0;  ///< offset of exp(2πi jq / (span × radix)), for j from 1 and then q from 1
  };

  FftPlan() = default;
  /// `complex_size` has no prime factor above 5.
  explicit FftPlan(int complex_size);

  int size = 0;
  std::vector<Pass> passes;
  std::vector<float> twiddles;    ///< cosine and sine in turn
  std::vector<float> half_turns;  ///< exp(πi k / size) likewise, to go between real and complex transforms
  std::vector<int> position;      ///< where input k must be put
};

/// Where frequencies k and n - k go in a transform of size n. Every place is a byte offset, which takes the
/// address arithmetic out of the loop.
struct BinPlaces {
  int low_place;
  int high_place;
  int phases;    ///< a load here has byte k in each lane's low byte
  float cosine;  ///< of πk/n
  float tangent;
  float cotangent;  ///< see TurnedPhasors
  float low_step;   ///< ln of k over k - 1
  float high_step;  ///< ln of n - k over n - k + 1
};

/// *Turned phasors*: the eight coarse ones, times the part of the rotation of frequencies k and n - k that
/// they have in common, 2 sin(α) exp(iα) for α = πk/2n + π/4. What is left of it is one multiply-add by cot α
/// for each value. Only the rounding differs.
struct alignas(64) TurnedPhasors {
  std::array<float, coarse_phases> re;
  std::array<float, coarse_phases> im;
};

/// These two are for k from 1 to n/2.
std::vector<TurnedPhasors> turn_phasors(int n);
std::vector<BinPlaces> place_bins(const FftPlan& transform, int vector_bytes);

/// The forward transform of a real series. An even size runs as a complex transform of half the size.
struct RealFftPlan {
  RealFftPlan(int real_size, int vector_bytes);

  int size;
  FftPlan complex;
  std::vector<int> place;  ///< where value t must be put, in bytes
};

}  // namespace shoal::kernels::cpu
