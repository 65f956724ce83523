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
  std::vector<float> half_turns;  ///< cosine and sine of πk / size, to link real and complex transforms
  std::vector<int> position;      ///< where input k must be put
};

/// Where frequencies k and n - k go in a transform of size n. Every place is a byte offset, which takes the
/// address arithmetic out of the loop.
struct BinPlaces {
  int low_place;
  int high_place;
  int phases;    ///< a load here has byte k in each lane's low byte
  float cosine;  ///< the cosine of πk/n, and below it the tangent
  float tangent;
  float cotangent;  ///< see RotatedPhasors
  float low_step;   ///< ln(k / (k - 1))
  float high_step;  ///< ln((n - k) / (n - k + 1))
};

/// The eight coarse phasors, each multiplied by the factor that the rotations of frequencies k and n - k have
/// in common: 2 sin(α) exp(iα), where α = πk/2n + π/4. The rest of the rotation is then one multiply-add by
/// cot α for each value. Only the rounding differs.
struct alignas(64) RotatedPhasors {
  std::array<float, coarse_phases> re;
  std::array<float, coarse_phases> im;
};

/// Both functions return one entry for each k from 1 to n/2.
std::vector<RotatedPhasors> rotate_phasors(int n);
std::vector<BinPlaces> place_bins(const FftPlan& transform, int vector_bytes);

/// The forward transform of a real series. An even size runs as a complex transform of half the size.
struct RealFftPlan {
  RealFftPlan(int real_size, int vector_bytes);

  int size;
  FftPlan complex;
  std::vector<int> place;  ///< where value t must be put, in bytes
};

}  // namespace shoal::kernels::cpu
