#pragma once

#include <memory>

#include "host/engine/gpu_choice.hpp"
#include "kernels/cpu/engine.hpp"
#include "shoal/result.hpp"

namespace shoal {

enum class BackendKind { reference, cpu, cuda };
constexpr auto names_of(BackendKind /*any*/) { return std::array{"reference", "cpu", "cuda"}; }

/// The back end, threads and GPUs that a context's options resolve to on this machine.
class Backend {
 public:
  explicit Backend(const Context& context, const Demand& demand = {}, const Placement& placement = {});

  /// Workers 0, 1, 2 and so on take the GPUs in turn.
  [[nodiscard]] std::unique_ptr<kernels::Engine> make_engine(std::size_t worker = 0) const;

  /// Names the kind of arithmetic. Two tallies may be merged only if they have the same.
  [[nodiscard]] std::string arithmetic() const;

  [[nodiscard]] BackendFacts describe() const;

  /// The bounds on the cost of a chunk of work for one engine, in the units of TaskSize.
  [[nodiscard]] double largest_chunk() const;
  [[nodiscard]] double smallest_chunk() const;

  BackendKind kind = BackendKind::cpu;
  kernels::cpu::InstructionSet instruction_set;
  GpuChoice gpu;
  int threads = 1;            ///< engines that run at once
  int preparing_threads = 1;  ///< for each engine, since one thread would not keep up with a GPU

 private:
  int batch_ = 0;
};

}  // namespace shoal
