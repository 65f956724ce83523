// The science of the cpu and cuda back ends is written once, in this folder, over a *lane*: one element of a
// vector on a CPU, and one thread on a GPU. This header brings in the back end's definition of one:
//   Real, Bits, Mask                 a float, a 32-bit word and a truth value for each lane
//   Words, philox                    one block of the random stream
//   mul_add, neg_mul_add, mul_sub, min, max, abs, sqrt, select, all_lanes
//   to_bits, from_bits, to_real, shift_left, shift_right, mul_high, gather
//   SHOAL_LANE, SHOAL_LANE_LAMBDA    qualifiers for functions and lambdas
//   SHOAL_UNROLL, SHOAL_UNROLL_ON_GPU  before a loop; on a GPU, only that keeps an array in registers
//   SHOAL_LANES_NAMESPACE, with SHOAL_BEFORE_LANES() and SHOAL_AFTER_LANES() to go round it
// A `Series` is anything whose operator[] gives a Real&. Nothing in this folder branches on a lane's value.
//
// Highway reads a file once for each instruction set, so every -inl.hpp has a guard that opens again when
// HWY_TARGET_TOGGLE changes. Without Highway it is an ordinary guard. This header needs none.

#if defined(__CUDACC__) || defined(SHOAL_CUDA_ON_HOST)
#include "kernels/cuda/lanes.cuh"
#else
#include "kernels/cpu/lanes-inl.hpp"
#endif
