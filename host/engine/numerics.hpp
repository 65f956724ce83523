#pragma once

namespace shoal {

/// Raise this with any change to a number that a replicate gives or to how it is tallied. Checkpoints record
/// it, so that tallies from before and after a correction are never added together without a warning.
/// Version 2 corrected the logz definition for very deep falls, and a lone fixed.mortality in `risk`.
/// Version 3 has another sketch, rounds differently, and makes and fits studies in single precision.
constexpr int numerics_version = 3;

}  // namespace shoal
