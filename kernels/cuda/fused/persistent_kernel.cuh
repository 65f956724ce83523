// The persistent kernel that does the rejection sampling. Each thread works on one slot until it has an
// accepted attempt, and then takes the next slot.
//
// A warp alternates two kinds of step. In one, each thread draws its next attempt's parameters and sketches
// it. In the other, the warp's four thread groups simulate four of the attempts that the sketch did not
// reject. So both steps run with nearly all lanes busy, and no attempt is made that a slot does not need.
#pragma once

#include "kernels/cuda/fused/attempt.cuh"
#include "kernels/model/sketch-inl.hpp"

namespace shoal::kernels::cuda::fused {

/// A launch ends after this many steps, so that an impossible filter can neither delay a request to stop nor
/// trip the watchdog of a GPU that drives a display. A pass of `paper` takes about a thousand.
constexpr int steps_in_a_launch = 4096;

/// A thread checks this often whether another slot of its subtask has run out of attempts.
constexpr Bits attempts_between_checks = 32;

/// One thread's current slot. It is in shared memory, so that the group that makes its attempt can read it.
struct ThreadSlot {
  Candidate candidate;
  float* sigma_field;
  Bits item;
  std::array<Bits, Verdict::accepted> rejected;  ///< not yet added to the subtask's counts
};

template <int holders>
class PersistentWarp {
 public:
  SHOAL_DEVICE PersistentWarp(const Pass& pass, const Sketch& sketch, const ThreadGroup<holders>& group,
                              ThreadSlot* slots)
      : pass_(pass), sketch_(sketch), group_(group), slots_(slots), own_(slots[lane_number()]) {
    own_.candidate.subtask = pass.subtasks;
    own_.rejected = {};
  }

  SHOAL_DEVICE void work(bool resumes) {
    ResumePoint& resume_point = pass_.resume_points[blockIdx.x * blockDim.x + threadIdx.x];
    const ResumePoint arriving = resumes ? resume_point : ResumePoint{ResumePoint::no_item, 0};
    if (arriving.item != ResumePoint::no_item) start_slot(arriving);
    bool is_finished = false;
    for (int step = 0; step < steps_in_a_launch && !is_finished; ++step) {
      const bool can_draw = stage_ == Stage::drawing || (stage_ == Stage::empty && has_items_);
      const bool any_can_draw = __ballot_sync(whole_warp, can_draw) != 0;
      if (const Bits ready = ready_lanes(any_can_draw); ready != 0) {
        make_attempts(ready);
      } else if (any_can_draw) {
        refill_slots();
        if (stage_ == Stage::drawing) draw();
      } else {
        is_finished = true;
      }
    }
    resume_point = {ResumePoint::no_item, 0};
    if (stage_ != Stage::empty) resume_point = {own_.item, own_.candidate.address.attempt};
    report_rejections();
    const Bits attempts = sum_of_lanes<warp_size>(attempts_);
    if (lane_number() != 0) return;
    add_atomically(pass_.progress->attempts, attempts);
    if (!is_finished) add_atomically(pass_.progress->unfinished_warps, 1);
  }

 private:
  enum class Stage { empty, drawing, likely, borderline };

  [[nodiscard]] SHOAL_DEVICE const Subtask& own_subtask() const {
    return *in_global_memory(own_.candidate.subtask);
  }
  [[nodiscard]] SHOAL_DEVICE SubtaskState& own_state() const {
    return *in_global_memory(own_subtask().state);
  }

  SHOAL_DEVICE void report_rejections() {
    SHOAL_UNROLL_ON_GPU
    for (int verdict = 0; verdict < Verdict::accepted; ++verdict) {
      if (own_.rejected[verdict] > 0) add_atomically(own_state().rejected[verdict], own_.rejected[verdict]);
    }
    own_.rejected = {};
  }

  SHOAL_DEVICE void start_slot(ResumePoint next) {
    const Subtask& subtask = subtask_holding(pass_, &Subtask::first_item, next.item);
    if (&subtask != own_.candidate.subtask) report_rejections();
    const Setup setup = with_global_tables(subtask.setup);
    const SlotPlace place(subtask, next.item);
    const LaneAddress address{subtask.first_replicate + place.replicate, setup.null.first_slot + place.slot,
                              next.attempt};
    const auto shape = static_cast<std::uint8_t>(draw_window(setup, address));
    own_.item = next.item;
    own_.sigma_field = &place.fields(subtask)[setup.fields.sigma()];
    own_.candidate.subtask = &subtask;
    own_.candidate.window = window_of(subtask, next.item);
    own_.candidate.address = address;
    own_.candidate.label = {static_cast<std::uint8_t>(setup.windows[shape].length), shape};
    stage_ = Stage::drawing;
  }

  /// Gives each idle thread a new slot, with one atomic operation for the whole warp.
  SHOAL_DEVICE void refill_slots() {
    const Bits empty = __ballot_sync(whole_warp, stage_ == Stage::empty);
    if (empty == 0 || !has_items_) return;
    std::uint64_t first = 0;
    if (lane_number() == 0) first = add_atomically(pass_.progress->next_item, __popc(empty));
    first = __shfl_sync(whole_warp, first, 0);
    has_items_ = first + __popc(empty) < pass_.items;
    const std::uint64_t item = first + rank_among(empty);
    if (stage_ == Stage::empty && item < pass_.items) start_slot({static_cast<Bits>(item), 0});
  }

  SHOAL_DEVICE void draw() {
    const Subtask& subtask = own_subtask();
    const Setup setup = with_global_tables(subtask.setup);
    const LaneAddress address = own_.candidate.address;
    const Parameters<Real> drawn = draw_parameters(setup, address);
    ++attempts_;
    if (!drawn.valid) return reject(Verdict::density);
    bool is_likely = true;
    if (subtask.sketches) {
      const Interval& cv_filter = setup.null.cv_filter;
      const SketchEstimate<Real> estimate =
          sketch_attempt(setup, sketch_, address, drawn.colour, drawn.sigma);
      if (!estimate.may_pass(cv_filter)) return reject(Verdict::cv);
      is_likely = estimate.is_likely(cv_filter);
    }
    own_.candidate.drawn = drawn;
    stage_ = is_likely ? Stage::likely : Stage::borderline;
  }

  /// Returns the lanes whose attempts should be made now, or none if it is better to draw more first.
  /// Borderline attempts run together, since a warp skips the periodogram only if all four of its attempts
  /// fail before it.
  [[nodiscard]] SHOAL_DEVICE Bits ready_lanes(bool any_can_draw) const {
    const Bits likely = __ballot_sync(whole_warp, stage_ == Stage::likely);
    const Bits borderline = __ballot_sync(whole_warp, stage_ == Stage::borderline);
    if (__popc(likely) >= warp_groups) return likely;
    if (__popc(borderline) >= warp_groups) return borderline;
    return any_can_draw ? 0 : likely | borderline;
  }

  /// Makes the attempts of the first four `waiting` lanes, one in each thread group.
  SHOAL_DEVICE void make_attempts(Bits waiting) {
    Bits from_own = waiting;  // without those that earlier groups take
    SHOAL_UNROLL_ON_GPU
    for (int earlier = 1; earlier < warp_groups; ++earlier) {
      if (earlier <= lane_number() / group_size) from_own &= from_own - 1;
    }
    const bool is_idle = from_own == 0;
    if (is_idle && group_.member == 0) ++attempts_;
    __syncwarp();
    const Candidate& candidate = slots_[__ffs(static_cast<int>(is_idle ? waiting : from_own)) - 1].candidate;
    const int of_group = make_attempt(group_, pass_.variant, candidate, is_idle);
    __syncwarp();

    const int rank = rank_among(waiting);
    const int verdict = __shfl_sync(whole_warp, of_group, rank * group_size);
    if ((waiting >> lane_number() & 1U) == 0 || rank >= warp_groups) return;
    verdict == Verdict::accepted ? accept() : reject(verdict);
  }

  SHOAL_DEVICE void accept() {
    const Parameters<Real>& drawn = own_.candidate.drawn;
    *in_global_memory(own_.sigma_field) = pass_.variant.harvests ? drawn.mortality : drawn.sigma;
    pass_.labels[own_.item] = own_.candidate.label;
    if (pass_.traces != nullptr) pass_.traces[own_.item].attempt = own_.candidate.address.attempt;
    stage_ = Stage::empty;
  }

  SHOAL_DEVICE void reject(int verdict) {
    ++own_.rejected[verdict];
    const Bits attempt = ++own_.candidate.address.attempt;
    stage_ = Stage::drawing;
    const bool is_last = attempt == own_subtask().setup.null.max_attempts;
    if (!is_last && attempt % attempts_between_checks != 0) return;
    const bool was_exhausted = atomicOr(&own_state().is_exhausted, is_last ? 1U : 0U) != 0;
    if (!is_last && !was_exhausted) return;
    pass_.labels[own_.item] = {};
    stage_ = Stage::empty;
  }

  const Pass& pass_;
  const Sketch& sketch_;
  const ThreadGroup<holders>& group_;
  ThreadSlot* slots_;
  ThreadSlot& own_;
  Stage stage_ = Stage::empty;
  bool has_items_ = true;  ///< as far as this warp knows
  Bits attempts_ = 0;
};

/// See LaunchVariant for the last two parameters.
template <int holders, int block_threads, int resident_blocks>
__global__ void __launch_bounds__(block_threads, resident_blocks)
    sample_slots(const __grid_constant__ Pass pass, const __grid_constant__ Sketch sketch, bool resumes) {
  static_assert(block_threads % warp_size == 0);
  __shared__ SeriesTables tables;
  __shared__ std::array<WarpSpace, block_threads / warp_size> spaces;
  __shared__ std::array<ThreadSlot, block_threads> slots;
  for (Bits i = threadIdx.x; i < sizeof tables / sizeof(uint4); i += block_threads)
    reinterpret_cast<uint4*>(&tables)[i] = reinterpret_cast<const uint4*>(pass.tables)[i];
  __syncthreads();

  const Bits warp = threadIdx.x / warp_size;
  const ThreadGroup<holders> group{.member = static_cast<int>(threadIdx.x % group_size),
                                   .space = spaces[warp].of_group(lane_number() / group_size),
                                   .tables = tables};
  PersistentWarp<holders>(pass, sketch, group, &slots[warp * warp_size]).work(resumes);
}

/// Compiles the kernel for both lengths of series.
template <int block_threads, int resident_blocks>
LaunchVariant launch_variant() {
  return {.block_threads = block_threads,
          .resident_blocks = resident_blocks,
          .for_200_years = sample_slots<200 / own_years, block_threads, resident_blocks>,
          .for_150_years = sample_slots<150 / own_years, block_threads, resident_blocks>};
}

}  // namespace shoal::kernels::cuda::fused
