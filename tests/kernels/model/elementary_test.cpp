#include "kernels/cpu/probes.hpp"
#include "tests/support/support.hpp"

namespace shoal::test {
namespace {

// Growth::rough_error rests on these limits.
TEST(RoughPower, StaysWithinItsBoundOnEveryInstructionSet) {
  constexpr int steps_per_doubling = 257;
  for (const auto& set : kernels::cpu::instruction_sets()) {
    for (const float highest : {-40.3F, 0.0F, 0.7F, 90.0F}) {
      for (int step = 0; step < 30 * steps_per_doubling; ++step) {
        const float level = highest - static_cast<float>(step) / steps_per_doubling;
        const double ratio = kernels::cpu::rough_power(level, highest, set) / std::exp2(level - highest);
        ASSERT_THAT(ratio, AllOf(::testing::Ge(0.996), ::testing::Le(1.066))) << set.name << " at " << level;
      }
    }
  }
}

}  // namespace
}  // namespace shoal::test
