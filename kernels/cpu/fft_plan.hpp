#pragma once

#include <array>
#include <vector>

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

/// How the spectrum is laid into a transform. Since (jk)^-β/2 = j^-β/2 × k^-β/2, only prime frequencies need
/// an exponential. Every place is a byte offset, which takes the address arithmetic out of the loops.
struct SpectrumPlan {
  struct Prime {
    int place;
    float log2_frequency;
  };
  struct Product {
    int place;
    int first;
    int second;
  };
  /// Frequencies k and n - k.
  struct Pair {
    int low_place;
    int high_place;
    int phases;    ///< a load here has byte k in each lane's low byte
    float cosine;  ///< of πk/n
    float tangent;
  };

  SpectrumPlan() = default;
  SpectrumPlan(const FftPlan& transform, int vector_bytes);

  std::vector<Prime> primes;      ///< and frequency 1
  std::vector<Product> products;  ///< each after its factors
  std::vector<Pair> pairs;
};

/// The forward transform of a real series. An even size runs as a complex transform of half the size.
struct RealFftPlan {
  explicit RealFftPlan(int real_size);

  int size;
  FftPlan complex;
  std::vector<int> position;  ///< where value t must be put, counted in reals
};

}  // namespace shoal::kernels::cpu
