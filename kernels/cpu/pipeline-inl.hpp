// Rejection sampling in SIMD lanes: finds each slot's accepted attempt, and keeps the lanes full meanwhile.
//
// A lane whose attempt is rejected takes a waiting retry or the next slot. The attempts that are not yet
// rejected are compacted after each cheap check, so that the transforms run on full vectors too:
//
//   queue → propose → borderline → refine
//              ↓                     ↓
//              likely and unsure attempts → attempt → survivors → filter → windows
//
// An attempt that is likely to pass goes straight to the exact filters, since the early rejection test and
// the compaction after it would be wasted.
#if defined(SHOAL_CPU_PIPELINE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SHOAL_CPU_PIPELINE_INL
#undef SHOAL_CPU_PIPELINE_INL
#else
#define SHOAL_CPU_PIPELINE_INL
#endif

#include "kernels/cpu/filter_sets-inl.hpp"
#include "kernels/cpu/windows-inl.hpp"

SHOAL_BEFORE_LANES();
namespace SHOAL_LANES_NAMESPACE {

class Pipeline {
 public:
  void load(const Setup& setup, std::size_t lengths) {
    setup_ = setup;
    lengths_ = lengths;
    stages_.load(setup);
    windows_.load(setup, lengths, stages_);
  }

  /// Leaves the windows of the range in windows(), and adds to each outcome's rejections. If an outcome has
  /// room for the attempts that were accepted, they go there from column `first_column` on.
  void sample(Replicates range, std::size_t first_column, std::span<const Variant> variants,
              const std::stop_token& stop) {
    first_replicate_ = static_cast<std::uint32_t>(range.first);
    first_column_ = first_column;
    variants_ = variants;
    filter_sets_.start(variants);
    windows_.start(setup_.harvests ? 0 : range.count, variants.size());
    queue_.start(setup_, lengths_, range, filter_sets_.every_set());
    for (Packer* attempts : {&borderline_, &likely_, &unsure_}) attempts->reset(0);
    survivors_.reset(setup_.null.years);
    do {
      check_stop(stop);
    } while (advance());
  }

  [[nodiscard]] const Stages& stages() const { return stages_; }
  [[nodiscard]] const WindowTable& windows() const { return windows_; }

 private:
  /// With fewer lanes than this left, compacting them costs less than filtering a partly empty vector.
  static constexpr int fewest_unpacked = lanes - lanes / 8;

  /// If the filters apply to the window, this queues a retry for each window that fails them.
  struct WindowJudge {
    Pipeline* pipeline;

    SHOAL_LANE void operator()(const Stages::Measured& measured, Slots& slots) const {
      if (pipeline->setup_.null.filter_on != FilterOn::window) return;
      pipeline->apply_cv_filters(measured.cv, slots);
      pipeline->apply_beta_filters(measured.exponent, slots);
      pipeline->release(slots, slots.live());
    }
  };

  /// Runs the first stage that has any work, and returns false if none has. A stage also runs by itself as
  /// soon as it has a full vector.
  SHOAL_LANE bool advance() {
    if (!queue_.empty()) {
      propose();
    } else if (borderline_.count() > 0) {
      refine();
    } else if (likely_.count() > 0) {
      Slots slots = likely_.pop();
      add_attempts(unsure_, slots.unrejected_lanes(), slots);
    } else if (unsure_.count() > 0) {
      attempt(unsure_);
    } else if (survivors_.count() > 0) {
      filter_survivors();
    } else {
      windows_.flush(stages_, WindowJudge{this});
      return !queue_.empty();
    }
    return true;
  }

  [[nodiscard]] SHOAL_LANE LaneAddress address_of(const Slots& slots) const {
    return {slots.part[Slots::column] + Bits(first_replicate_),
            slots.part[Slots::slot] + Bits(static_cast<std::uint32_t>(setup_.null.first_slot)),
            slots.part[Slots::attempt]};
  }

  /// Ends the attempt of the `ended` lanes. It is accepted for the filter sets that have not rejected it, and
  /// the slot goes back to the queue if any other set still needs an attempt.
  SHOAL_LANE void release(const Slots& slots, unsigned ended) {
    const Bits open = slots.part[Slots::open] ^ slots.part[Slots::unrejected];
    queue_.retry(slots, open, ended & lanes_with_any(open), setup_.null.max_attempts);
  }

  /// Releases the lanes that every filter set has rejected. Returns the other lanes.
  SHOAL_LANE unsigned drop_rejected(Slots& slots) {
    const unsigned remaining = slots.unrejected_lanes();
    release(slots, slots.live() & ~remaining);
    slots.keep(!(slots.part[Slots::unrejected] == Bits(0U)));
    return remaining;
  }

  /// Rejects the attempt for those of the `judged` filter sets that the sketch rules out. Returns the sets
  /// for which it is borderline.
  SHOAL_LANE Bits apply_sketch(const SketchEstimate<Real>& estimate, Bits judged, Slots& slots) const {
    filter_sets_.reject_unless(slots, judged, Verdict::cv, [&](const NullSettings& null) SHOAL_LANE_LAMBDA {
      return estimate.may_pass(null.cv_filter);
    });
    const Bits unlikely = filter_sets_.sets_where(
        [&](const NullSettings& null) SHOAL_LANE_LAMBDA { return !estimate.is_likely(null.cv_filter); });
    return slots.part[Slots::unrejected] & judged & unlikely;
  }

  SHOAL_LANE void apply_cv_filters(Real cv, Slots& slots) const {
    filter_sets_.reject_unless(slots, Verdict::cv, [&](const NullSettings& null) SHOAL_LANE_LAMBDA {
      return inside(cv, null.cv_filter);
    });
  }

  SHOAL_LANE void apply_beta_filters(const Exponent<Real>& exponent, Slots& slots) const {
    filter_sets_.reject_unless(slots, Verdict::beta, [&](const NullSettings& null) SHOAL_LANE_LAMBDA {
      return exponent_passes(null, exponent);
    });
  }

  /// Returns the exponent of the series last measured. It is approximate unless that is too near a limit of a
  /// filter set that has not yet rejected the series.
  [[nodiscard]] SHOAL_LANE Exponent<Real> exponent_for(const Slots& slots) const {
    const RoughExponent rough = stages_.rough_exponent();
    const Bits near = filter_sets_.sets_where(
        [&](const NullSettings& null) SHOAL_LANE_LAMBDA { return rough.is_near(null.beta_filter); });
    return lanes_with_any(near & slots.part[Slots::unrejected]) == 0 ? rough.exponent
                                                                     : stages_.exact_exponent();
  }

  HWY_NOINLINE void propose() {
    Slots slots = queue_.take();
    const LaneAddress address = address_of(slots);
    const Parameters<Real> drawn = stages_.draw_after(address, slots.parameters());
    slots.set_parameters(drawn);
    if (!all_lanes(drawn.valid)) {
      filter_sets_.reject_unless(slots, Verdict::density,
                                 [&](const NullSettings& /*any*/) SHOAL_LANE_LAMBDA { return drawn.valid; });
    }
    if (filter_sets_.sketched() == 0) return add_attempts(unsure_, drop_rejected(slots), slots);

    slots.part[Slots::borderline] =
        apply_sketch(stages_.sketch(address, drawn), filter_sets_.sketched(), slots);
    const unsigned remaining = drop_rejected(slots);
    const unsigned is_borderline = lanes_with_any(slots.part[Slots::borderline]);
    add_attempts(likely_, remaining & ~is_borderline, slots);
    borderline_.add(nullptr, is_borderline, slots);
    if (borderline_.count() == lanes) refine();
  }

  HWY_NOINLINE void refine() {
    Slots slots = borderline_.pop();
    const SketchEstimate<Real> estimate = stages_.fine_sketch(address_of(slots), slots.parameters());
    const Bits borderline = apply_sketch(estimate, slots.part[Slots::borderline], slots);
    const unsigned remaining = drop_rejected(slots);
    const unsigned is_likely = lanes_with_any(slots.part[Slots::unrejected] ^ borderline);
    add_attempts(likely_, is_likely, slots);
    add_attempts(unsure_, remaining & ~is_likely, slots);
  }

  SHOAL_LANE void add_attempts(Packer& attempts, unsigned chosen, const Slots& slots) {
    attempts.add(nullptr, chosen, slots);
    if (attempts.count() == lanes) attempt(attempts);
  }

  HWY_NOINLINE void attempt(Packer& attempts) {
    Slots slots = attempts.pop();
    const Parameters<Real> drawn = slots.parameters();
    stages_.synthesise(address_of(slots), drawn);
    if (filter_sets_.noise_checked() != 0) {
      const Exponent<Real> exponent = stages_.noise_exponent();
      filter_sets_.reject_unless(slots, filter_sets_.noise_checked(), Verdict::noise,
                                 [&](const NullSettings& null) SHOAL_LANE_LAMBDA {
                                   return noise_passes(null, exponent, drawn.colour);
                                 });
    }
    const Stages::Populated populated = stages_.populate(drawn);
    slots.part[Slots::scale] = to_bits(populated.scale);
    if (&attempts == &unsure_ && setup_.null.filter_on == FilterOn::series) {
      const RoughSpread spread = stages_.rough_spread(populated);
      filter_sets_.reject_unless(slots, Verdict::cv, [&](const NullSettings& null) SHOAL_LANE_LAMBDA {
        return spread.may_pass(null.cv_filter);
      });
    }
    const unsigned remaining = drop_rejected(slots);
    if (std::popcount(remaining) >= fewest_unpacked || setup_.null.filter_on == FilterOn::window)
      return filter(populated.levels, slots);
    if (remaining != 0) survivors_.add(populated.levels, remaining, slots);
    if (survivors_.count() == lanes) filter_survivors();
  }

  HWY_NOINLINE void filter_survivors() {
    Real* levels = survivors_.series();
    Slots slots = survivors_.pop();
    filter(levels, slots);
  }

  HWY_NOINLINE void filter(Real* levels, Slots& slots) {
    if (setup_.null.filter_on == FilterOn::series) {
      const Real cv = stages_.measure({.levels = levels, .scale = from_bits(slots.part[Slots::scale])});
      apply_cv_filters(cv, slots);
      apply_beta_filters(exponent_for(slots), slots);
      release(slots, slots.live());
    }
    note_attempts(slots);
    if (!setup_.harvests) windows_.add(levels, slots.unrejected_lanes(), slots, stages_, WindowJudge{this});
  }

  /// Records each slot's attempt number. Its last attempt is the accepted one, so later calls overwrite
  /// earlier.
  SHOAL_LANE void note_attempts(const Slots& slots) const {
    for (std::size_t set = 0; set < variants_.size(); ++set) {
      Outcome& outcome = *variants_[set].outcome;
      if (outcome.attempts.empty()) continue;
      for (unsigned rest = slots.unrejected_lanes_for(set); rest != 0; rest &= rest - 1) {
        const int lane = std::countr_zero(rest);
        const std::size_t column = first_column_ + slots.at(Slots::column, lane);
        outcome.attempts[slots.at(Slots::slot, lane) * outcome.replicates + column] =
            slots.at(Slots::attempt, lane);
      }
    }
  }

  Setup setup_;
  std::size_t lengths_ = 0;
  Stages stages_;
  WindowTable windows_;

  std::uint32_t first_replicate_ = 0;
  std::size_t first_column_ = 0;
  std::span<const Variant> variants_;
  FilterSets filter_sets_;
  SlotQueue queue_;
  Packer borderline_;  ///< near the CV's upper limit after the first sketch
  Packer likely_;      ///< well under that limit by their sketch
  Packer unsure_;      ///< still near that limit, or not sketched
  Packer survivors_;   ///< those that passed the early rejection test, with their levels
};

}  // namespace SHOAL_LANES_NAMESPACE
SHOAL_AFTER_LANES();

#endif
