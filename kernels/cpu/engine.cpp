#include "kernels/cpu/engine.hpp"

#include "kernels/cpu/highway.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/cpu/engine.cpp"
#include <hwy/foreach_target.h>

#include "kernels/cpu/engine-inl.hpp"

SHOAL_BEFORE_LANES();
namespace SHOAL_LANES_NAMESPACE {

std::unique_ptr<LaneEngine> make_block_engine() { return std::make_unique<BlockEngine>(); }

bool is_fused() {
  // (1 + ε)(1 - ε) rounds to 1 unless the subtraction is fused with it.
  const volatile float epsilon = 0x1p-13F;
  return hn::GetLane(mul_sub(Real(1 + epsilon), Real(1 - epsilon), Real(1.0F)).v) != 0;
}

}  // namespace SHOAL_LANES_NAMESPACE
SHOAL_AFTER_LANES();

#if HWY_ONCE
namespace shoal::kernels::cpu {

HWY_EXPORT(make_block_engine);
HWY_EXPORT(is_fused);

std::unique_ptr<LaneEngine> make_engine(const InstructionSet& set) {
  return SHOAL_DISPATCH(make_block_engine, set)();
}

bool fuses_multiply_add(const InstructionSet& set) { return SHOAL_DISPATCH(is_fused, set)(); }

}  // namespace shoal::kernels::cpu
#endif
