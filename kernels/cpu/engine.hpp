#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "kernels/engine.hpp"

namespace shoal::kernels::cpu {

/// Floats, one series per SIMD lane, on the instruction set now in use.
std::unique_ptr<Engine> make_engine();

/// Those that this binary holds and this processor can run, best first. The first is the default.
std::vector<std::string> instruction_sets();

std::string instruction_set();

/// For engines made from now on. An empty name restores the default.
void use_instruction_set(const std::string& name);

/// Instruction sets that fuse multiply and add all give the same bits, as do those that do not.
bool fuses_multiply_add();

/// One stage of the engine on one vector of series, for benchmarks and tests.
struct Stage {
  std::string name;
  int lanes = 0;
  std::function<void()> run;
};

std::vector<Stage> stages(const Experiment& experiment);

/// How the sketch of kernels/cpu/sketch.hpp judges attempts whose CV is over and under its upper limit.
struct SketchRecord {
  std::int64_t over = 0;
  std::int64_t under = 0;
  std::int64_t caught = 0;    ///< over, and rejected
  std::int64_t mistaken = 0;  ///< under, and rejected
};

/// All zero where the engine does not use the sketch.
SketchRecord sketch_record(const Experiment& experiment, std::uint32_t attempts);

/// The engine's own unscaled noise for one address, and its own power spectrum, for tests.
std::vector<float> noise(const Experiment& experiment, std::uint32_t replicate, float beta);
std::vector<float> power(const std::vector<float>& values);

}  // namespace shoal::kernels::cpu
