// Applies several sets of filters to the same attempts, and counts the rejections of each set.
//
// Each set has one bit in the `open`, `unrejected` and `borderline` parts of Slots. Its verdict on an attempt
// never depends on the other sets, so each gets the results that it would get alone.
#if defined(SHOAL_CPU_FILTER_SETS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SHOAL_CPU_FILTER_SETS_INL
#undef SHOAL_CPU_FILTER_SETS_INL
#else
#define SHOAL_CPU_FILTER_SETS_INL
#endif

#include "kernels/cpu/engine.hpp"
#include "kernels/cpu/slots-inl.hpp"
#include "kernels/model/sketch.hpp"

SHOAL_BEFORE_LANES();
namespace SHOAL_LANES_NAMESPACE {

class FilterSets {
 public:
  void start(std::span<const Variant> variants) {
    SHOAL_EXPECT(!variants.empty() && variants.size() <= most_variants);
    variants_ = variants;
    sketched_ = 0;
    noise_checked_ = 0;
    for (std::size_t set = 0; set < variants.size(); ++set) {
      if (uses_sketch(*variants[set].null)) sketched_ |= 1U << set;
      if (variants[set].null->checks_noise) noise_checked_ |= 1U << set;
    }
  }

  [[nodiscard]] std::uint32_t every_set() const { return (1U << variants_.size()) - 1; }
  [[nodiscard]] std::uint32_t sketched() const { return sketched_; }
  [[nodiscard]] std::uint32_t noise_checked() const { return noise_checked_; }

  /// Returns, for each lane, the bit mask of the sets for which holds(null) is true.
  template <class Holds>
  [[nodiscard]] SHOAL_LANE Bits sets_where(Holds holds) const {
    Bits sets = 0U;
    for (std::size_t set = 0; set < variants_.size(); ++set)
      sets = sets | to_bits(select(holds(*variants_[set].null), from_bits(Bits(1U << set)), Real(0.0F)));
    return sets;
  }

  /// Rejects the attempt for each of the `judged` sets for which passes(null) is false, and counts that under
  /// `verdict`. A set that has already rejected the attempt is left alone.
  template <class Passes>
  SHOAL_LANE void reject_unless(Slots& slots, Bits judged, int verdict, Passes passes) const {
    const Bits failed = slots.part[Slots::unrejected] & judged & (sets_where(passes) ^ Bits(every_set()));
    slots.part[Slots::unrejected] = slots.part[Slots::unrejected] ^ failed;
    for (std::size_t set = 0; set < variants_.size(); ++set)
      variants_[set].outcome->rejected[verdict] += std::popcount(lanes_with_any(failed & Bits(1U << set)));
  }

  template <class Passes>
  SHOAL_LANE void reject_unless(Slots& slots, int verdict, Passes passes) const {
    reject_unless(slots, every_set(), verdict, passes);
  }

 private:
  std::span<const Variant> variants_;
  std::uint32_t sketched_ = 0;
  std::uint32_t noise_checked_ = 0;
};

}  // namespace SHOAL_LANES_NAMESPACE
SHOAL_AFTER_LANES();

#endif
