// The lane types of kernels/model/lanes-inl.hpp for a GPU, where a lane is one thread.
#pragma once

#include <cmath>
#include <cstdint>
#include <cstring>

#include "kernels/engine.hpp"
#include "kernels/model/setup.hpp"
#include "kernels/stream.hpp"

#ifdef __CUDACC__
#define SHOAL_LANE __host__ __device__ __forceinline__
#else
#define SHOAL_LANE inline
#endif
#ifdef __CUDA_ARCH__
#define SHOAL_UNROLL_ON_GPU _Pragma("unroll")
#else
#define SHOAL_UNROLL_ON_GPU
#endif
#define SHOAL_UNROLL(times) SHOAL_UNROLL_ON_GPU
#define SHOAL_LANE_LAMBDA
#define SHOAL_LANES_NAMESPACE shoal::kernels::cuda
#define SHOAL_BEFORE_LANES() static_assert(true)
#define SHOAL_AFTER_LANES() static_assert(true)

// cuRAND declares its functions with these qualifiers; the default would keep them off the host.
#define QUALIFIERS static SHOAL_LANE
#include <curand_kernel.h>

namespace shoal::kernels::cuda {

using Real = float;
using Bits = std::uint32_t;
using Mask = bool;
using Words = uint4;

SHOAL_LANE Words philox(std::uint64_t seed, Bits x, Bits y, Bits z, Bits w) {
  return curand_Philox4x32_10(uint4{x, y, z, w},
                              uint2{static_cast<Bits>(seed), static_cast<Bits>(seed >> 32U)});
}

SHOAL_LANE Real mul_add(Real a, Real b, Real c) { return fmaf(a, b, c); }
SHOAL_LANE Real mul_sub(Real a, Real b, Real c) { return fmaf(a, b, -c); }
SHOAL_LANE Real neg_mul_add(Real a, Real b, Real c) { return fmaf(-a, b, c); }
SHOAL_LANE Real min(Real a, Real b) { return fminf(a, b); }
SHOAL_LANE Real max(Real a, Real b) { return fmaxf(a, b); }
SHOAL_LANE Real abs(Real a) { return fabsf(a); }
SHOAL_LANE Real sqrt(Real a) { return sqrtf(a); }
SHOAL_LANE Real select(Mask condition, Real yes, Real no) { return condition ? yes : no; }
SHOAL_LANE bool all_lanes(Mask condition) { return condition; }

SHOAL_LANE Bits to_bits(Real value) {
  Bits bits = 0;
  memcpy(&bits, &value, sizeof bits);
  return bits;
}

SHOAL_LANE Real from_bits(Bits bits) {
  Real value = 0;
  memcpy(&value, &bits, sizeof value);
  return value;
}

/// Reads the word as signed.
SHOAL_LANE Real to_real(Bits bits) { return static_cast<Real>(static_cast<std::int32_t>(bits)); }
SHOAL_LANE Bits mul_high(Bits a, Bits b) { return static_cast<Bits>(std::uint64_t{a} * b >> 32U); }
SHOAL_LANE Real gather(const float* table, Bits index) { return table[index]; }
SHOAL_LANE Bits shift_right(Bits a, int count) { return a >> count; }

template <int count>
SHOAL_LANE Bits shift_right(Bits a) {
  return a >> count;
}

template <int count>
SHOAL_LANE Bits shift_left(Bits a) {
  return a << count;
}

}  // namespace shoal::kernels::cuda
