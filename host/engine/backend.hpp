#pragma once

#include <memory>

#include "host/engine/gpu_choice.hpp"
#include "kernels/cpu/engine.hpp"
#include "shoal/result.hpp"

namespace shoal {

enum class BackendKind { reference, cpu, cuda };
constexpr auto names_of(BackendKind /*any*/) { return std::array{"reference", "cpu", "cuda"}; }

/// A context's choices made definite.
class Backend {
 public:
  /// `place` is the rank's number on its node, which picks its GPU.
  explicit Backend(const Context& context, const Demand& demand = {}, int place = 0);

  [[nodiscard]] std::unique_ptr<kernels::Engine> make_engine() const;

  /// Tallies may be joined only if this is equal.
  [[nodiscard]] std::string arithmetic() const;

  [[nodiscard]] BackendFacts describe() const;

  /// Empty unless "auto" fell back to the CPU.
  [[nodiscard]] std::string why_not_cuda() const;

  /// Of the largest and the smallest chunk of work to give an engine; see TaskSize.
  [[nodiscard]] double largest_chunk() const;
  [[nodiscard]] double smallest_chunk() const;

  BackendKind kind = BackendKind::cpu;
  kernels::cpu::InstructionSet instruction_set;
  GpuChoice gpu;
  int threads = 1;            ///< engines that run at once
  int preparing_threads = 1;  ///< for each of them; one host thread would not keep up with a GPU

 private:
  int batch_ = 0;
};

}  // namespace shoal
