#pragma once

#include <memory>

#include "kernels/cpu/instruction_sets.hpp"
#include "kernels/engine.hpp"

namespace shoal::kernels::cpu {

/// The loaded experiment with other filters. `null` may differ from the experiment's settings only in
/// `cv_filter`, `beta_filter`, `checks_noise`, `noise_tolerance` and `sketches`.
struct Variant {
  const NullSettings* null = nullptr;
  Outcome* outcome = nullptr;
};

constexpr std::size_t most_variants = 16;

/// An engine that works in single precision, with one series in each SIMD lane.
class LaneEngine : public Engine {
 public:
  /// Gives each variant the outcome that it would get alone, but makes each attempt only once. Throws
  /// AttemptsExhausted if any of them would.
  virtual void simulate_variants(Replicates range, std::span<const Variant> variants) = 0;

  /// Each slot's window in one replicate, as biomass over its mean. No sketch is used.
  virtual std::vector<std::vector<double>> windows_of(std::uint64_t replicate) = 0;
};

std::unique_ptr<LaneEngine> make_engine(const InstructionSet& set = find_instruction_set());

/// Instruction sets that fuse multiply and add all give the same bits, as do those that do not.
bool fuses_multiply_add(const InstructionSet& set);

}  // namespace shoal::kernels::cpu
