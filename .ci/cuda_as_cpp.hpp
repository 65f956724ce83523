// What nvcc builds in, declared so that clang-tidy and the check of headers can read the fused kernels as
// C++.
#pragma once

#include <cuda_runtime_api.h>
#include <device_launch_parameters.h>

#define SHOAL_CUDA_ON_HOST
#undef __launch_bounds__
#define __launch_bounds__(...)

#define __builtin_assume(condition) static_cast<void>(condition)

unsigned __isGlobal(const void* pointer);
int __popc(unsigned bits);
int __ffs(int bits);
void __syncwarp();
void __syncthreads();
unsigned __ballot_sync(unsigned lanes, bool vote);

template <class Value>
Value __shfl_sync(unsigned lanes, Value value, int lane, int width = 32);
template <class Value>
Value __shfl_up_sync(unsigned lanes, Value value, unsigned distance, int width = 32);
template <class Value>
Value __shfl_xor_sync(unsigned lanes, Value value, int bits, int width = 32);

int atomicAdd(int* total, int term);
unsigned long long atomicAdd(unsigned long long* total, unsigned long long term);
unsigned atomicOr(unsigned* word, unsigned bits);
