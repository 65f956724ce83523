// Single stages of the cpu back end, for tests and benchmarks. They are not linked into the program.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "kernels/cpu/instruction_sets.hpp"
#include "kernels/experiment.hpp"

namespace shoal::kernels::cpu {

/// One stage on one vector of series.
struct Stage {
  std::string name;
  int lanes = 0;
  std::function<void()> run;
};

std::vector<Stage> stages(const Experiment& experiment, const InstructionSet& set = find_instruction_set());

/// How the sketch judges attempts whose CV is outside and inside its filter.
struct SketchRecord {
  std::int64_t outside = 0;
  std::int64_t inside = 0;
  std::int64_t caught = 0;    ///< outside, and rejected
  std::int64_t mistaken = 0;  ///< inside, and rejected
};

/// The counts are all zero for settings under which the engine does not use the sketch.
SketchRecord sketch_record(const Experiment& experiment, std::uint32_t attempts,
                           const InstructionSet& set = find_instruction_set());

/// The largest error of each approximate filter over some attempts, as a share of its bound.
struct ApproximateFilterErrors {
  double cv = 0;
  double exponent = 0;
};

ApproximateFilterErrors approximate_filter_errors(const Experiment& experiment, std::uint32_t attempts,
                                                  const InstructionSet& set);

/// The engine's own unscaled noise for one address.
std::vector<float> noise(const Experiment& experiment, std::uint32_t replicate, float beta,
                         const InstructionSet& set);

/// The engine's own power spectrum.
std::vector<float> power(const std::vector<float>& values, const InstructionSet& set);

/// Returns the amplitude from AmplitudeSteps for each frequency that has a coarse phase, and 0 for the
/// others.
std::vector<float> stepped_amplitudes(int years, float beta, const InstructionSet& set);

/// Returns the approximation of 2^(level - highest) that the early rejection test of the CV uses.
float rough_power(float level, float highest, const InstructionSet& set);

}  // namespace shoal::kernels::cpu
