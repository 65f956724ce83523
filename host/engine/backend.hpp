#pragma once

#include <memory>

#include "host/io/json.hpp"
#include "kernels/cpu/engine.hpp"
#include "shoal/randomization.hpp"

namespace shoal {

constexpr int max_threads = 1024;

/// `requested`, checked against the limit; for 0, OpenMP's default.
int thread_count(int requested);

/// An Execution made definite.
class Backend {
 public:
  /// `place` is the rank's number on its node, which picks its GPU.
  explicit Backend(const Execution& execution, int place = 0);

  [[nodiscard]] std::unique_ptr<kernels::Engine> make_engine() const;
  /// Tallies may be joined only if this is equal.
  [[nodiscard]] std::string arithmetic() const;
  /// The processor or the GPU.
  [[nodiscard]] std::string hardware() const;
  [[nodiscard]] Json describe() const;

  std::string name;
  kernels::cpu::InstructionSet instruction_set = kernels::cpu::find_instruction_set();
  std::string why_not_cuda;  ///< set when "auto" fell back to the CPU
  int threads = 1;           ///< engines that run at once
  double piece_cost = 0;     ///< of the largest piece of work to give an engine; see TaskSize

 private:
  int device_ = 0;
  int batch_ = 0;
};

}  // namespace shoal
