#include "kernels/cpu/engine.hpp"

#include "kernels/cpu/fft_plan.hpp"
#include "kernels/cpu/highway.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/cpu/engine.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace shoal::kernels::cpu::HWY_NAMESPACE {

// clang-format off
#include "kernels/cpu/lanes.hpp"
#include "kernels/model/science.hpp"
#include "kernels/cpu/fft.hpp"
#include "kernels/cpu/spectrum.hpp"
#include "kernels/cpu/stages.hpp"
#include "kernels/cpu/sketch.hpp"
#include "kernels/cpu/jobs.hpp"
#include "kernels/cpu/packer.hpp"
#include "kernels/cpu/windows.hpp"
#include "kernels/cpu/pipeline.hpp"
#include "kernels/cpu/probes.hpp"
// clang-format on

std::unique_ptr<Engine> make_pipeline() { return std::make_unique<Pipeline>(); }
std::int64_t target() { return HWY_TARGET; }

bool is_fused() {
  // (1 + ε)(1 - ε) rounds to 1 unless the subtraction is fused with it.
  const volatile float epsilon = 0x1p-13F;
  return hn::GetLane(mul_sub(Real(1 + epsilon), Real(1 - epsilon), Real(1.0F)).v) != 0;
}

}  // namespace shoal::kernels::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace shoal::kernels::cpu {

HWY_EXPORT(make_pipeline);
HWY_EXPORT(target);
HWY_EXPORT(is_fused);
HWY_EXPORT(list_stages);
HWY_EXPORT(probe_sketch);
HWY_EXPORT(probe_noise);
HWY_EXPORT(probe_power);

namespace {

const std::vector<std::int64_t>& runnable_targets() {
  static const std::vector<std::int64_t> targets = hwy::SupportedAndGeneratedTargets();
  return targets;
}

std::string target_name(std::int64_t id) { return id == HWY_AVX3 ? "AVX-512" : hwy::TargetName(id); }

}  // namespace

std::unique_ptr<Engine> make_engine() { return HWY_DYNAMIC_DISPATCH(make_pipeline)(); }

std::vector<std::string> instruction_sets() {
  std::vector<std::string> names;
  for (const std::int64_t id : runnable_targets()) names.push_back(target_name(id));
  return names;
}

std::string instruction_set() { return target_name(HWY_DYNAMIC_DISPATCH(target)()); }

void use_instruction_set(const std::string& name) {
  std::string choices;
  for (const std::int64_t id : runnable_targets()) {
    if (name.empty() || name == target_name(id)) {
      hwy::SetSupportedTargetsForTest(name.empty() ? 0 : id);
      return;
    }
    choices += (choices.empty() ? "" : ", ") + target_name(id);
  }
  throw InputError("this processor has no instruction set \"" + name + "\". Choose one of: " + choices + ".");
}

bool fuses_multiply_add() { return HWY_DYNAMIC_DISPATCH(is_fused)(); }

std::vector<Stage> stages(const Experiment& experiment) {
  return HWY_DYNAMIC_DISPATCH(list_stages)(experiment);
}

SketchRecord sketch_record(const Experiment& experiment, std::uint32_t attempts) {
  return HWY_DYNAMIC_DISPATCH(probe_sketch)(experiment, attempts);
}

std::vector<float> noise(const Experiment& experiment, std::uint32_t replicate, float beta) {
  return HWY_DYNAMIC_DISPATCH(probe_noise)(experiment, replicate, beta);
}

std::vector<float> power(const std::vector<float>& values) {
  return HWY_DYNAMIC_DISPATCH(probe_power)(values);
}

}  // namespace shoal::kernels::cpu
#endif
