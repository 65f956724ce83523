// Single stages of the cpu back end, for tests and benchmarks. The program does not hold them.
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

/// How the sketch judges attempts whose CV is over and under its upper limit.
struct SketchRecord {
  std::int64_t over = 0;
  std::int64_t under = 0;
  std::int64_t caught = 0;    ///< over, and rejected
  std::int64_t mistaken = 0;  ///< under, and rejected
};

/// All zero where the engine does not use the sketch.
SketchRecord sketch_record(const Experiment& experiment, std::uint32_t attempts,
                           const InstructionSet& set = find_instruction_set());

/// The engine's own unscaled noise for one address.
std::vector<float> noise(const Experiment& experiment, std::uint32_t replicate, float beta,
                         const InstructionSet& set);

/// The engine's own power spectrum.
std::vector<float> power(const std::vector<float>& values, const InstructionSet& set);

/// What the growth model's first look at the CV takes for 2^(level - highest).
float rough_power(float level, float highest, const InstructionSet& set);

}  // namespace shoal::kernels::cpu
