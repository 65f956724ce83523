// Configures the Highway SIMD library. Include this before any of Highway's own headers.
#pragma once

#ifdef SHOAL_SANITIZED
// Instrumented code is slow to build and to test, and every instruction set comes from the same source.
#define HWY_DISABLED_TARGETS (~(HWY_AVX2 | HWY_NEON | HWY_SCALAR))
#else
// Lanes are struct members, which Arm's scalable vectors cannot be; NEON serves those processors.
#define HWY_DISABLED_TARGETS (HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)
#endif
// The scalar target stands in for the emulated one, which is slower.
#define HWY_BROKEN_EMU128 1

#include <hwy/aligned_allocator.h>
#include <hwy/targets.h>

#include <iterator>

#include "kernels/cpu/instruction_sets.hpp"

#define SHOAL_LANE HWY_INLINE
#define SHOAL_LANE_LAMBDA HWY_ATTR __attribute__((always_inline))
#define SHOAL_UNROLL(times) HWY_UNROLL(times)
#define SHOAL_UNROLL_ON_GPU
#define SHOAL_LANES_NAMESPACE shoal::kernels::cpu::HWY_NAMESPACE
#define SHOAL_BEFORE_LANES() HWY_BEFORE_NAMESPACE()
#define SHOAL_AFTER_LANES() HWY_AFTER_NAMESPACE()

/// The version of an exported function for one instruction set. HWY_DYNAMIC_DISPATCH would take the set from
/// a global.
#define SHOAL_DISPATCH(function, set) ::shoal::kernels::cpu::version_for(HWY_DISPATCH_TABLE(function), set)

namespace shoal::kernels::cpu {

template <class Table>
auto version_for(const Table& versions, const InstructionSet& set) {
  if (std::size(versions) == 1) return versions[0];
  hwy::ChosenTarget chosen;
  chosen.Update(set.target);
  return versions[chosen.GetIndex()];
}

}  // namespace shoal::kernels::cpu
