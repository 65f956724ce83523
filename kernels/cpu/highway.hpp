// What a source file needs before Highway compiles it once for each instruction set.
#pragma once

// Lanes are struct members, which Arm's scalable vectors cannot be; NEON serves those processors.
// The scalar target stands in for the emulated one, which is slower.
#define HWY_DISABLED_TARGETS (HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)
#define HWY_BROKEN_EMU128 1

#include <hwy/aligned_allocator.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <map>
#include <numbers>
#include <numeric>
#include <vector>

#include "kernels/engine.hpp"
#include "kernels/model/plan.hpp"
#include "kernels/stream.hpp"

#define SHOAL_LANE HWY_INLINE
#define SHOAL_LANE_LAMBDA HWY_ATTR __attribute__((always_inline))
