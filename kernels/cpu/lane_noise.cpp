#include "kernels/cpu/lane_noise.hpp"

#include "kernels/cpu/highway.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/cpu/lane_noise.cpp"
#include <hwy/foreach_target.h>

#include "kernels/model/noise-inl.hpp"

SHOAL_BEFORE_LANES();
namespace SHOAL_LANES_NAMESPACE {

std::vector<float> noise_of_slots(const NullSettings& null, std::span<const double> phis) {
  SHOAL_EXPECT(!needs_transform(null.noise));
  const Setup setup{.null = null};
  const auto years = static_cast<std::size_t>(null.years);
  Buffer<Real> work;
  work.reserve(years);
  std::vector<float> noise(years * phis.size());
  for (std::size_t first = 0; first < phis.size(); first += lanes) {
    const std::size_t count = std::min<std::size_t>(lanes, phis.size() - first);
    Parameters<Real> drawn{
        .colour = 0.0F, .sigma = 1.0F, .mortality = 0.0F, .valid = Real(1.0F) > Real(0.0F)};
    for (std::size_t i = 0; i < count; ++i) floats(&drawn.colour)[i] = static_cast<float>(phis[first + i]);
    const Bits slots = lane_numbers() + Bits(static_cast<std::uint32_t>(null.first_slot + first));
    finish_noise(setup, {0U, slots, 0U}, drawn, work.data());
    for (std::size_t t = 0; t < years; ++t)
      std::copy_n(floats(work.data() + t), count, &noise[t * phis.size() + first]);
  }
  return noise;
}

}  // namespace SHOAL_LANES_NAMESPACE
SHOAL_AFTER_LANES();

#if HWY_ONCE
namespace shoal::kernels::cpu {

HWY_EXPORT(noise_of_slots);

std::vector<float> lane_noise(const NullSettings& null, std::span<const double> phis,
                              const InstructionSet& set) {
  return SHOAL_DISPATCH(noise_of_slots, set)(null, phis);
}

}  // namespace shoal::kernels::cpu
#endif
