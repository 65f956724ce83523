// The slots that still need an attempt.
#if defined(SHOAL_CPU_SLOTS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SHOAL_CPU_SLOTS_INL
#undef SHOAL_CPU_SLOTS_INL
#else
#define SHOAL_CPU_SLOTS_INL
#endif

#include <numeric>
#include <vector>

#include "kernels/engine.hpp"
#include "kernels/model/draws-inl.hpp"

SHOAL_BEFORE_LANES();
namespace SHOAL_LANES_NAMESPACE {

/// The lanes in which `sets` is not empty.
SHOAL_LANE unsigned lanes_with_any(Bits sets) { return lane_set(!(sets == Bits(0U))); }

/// One slot in each lane, with its current attempt. Without alignas, GCC would align it on the heap only as
/// the baseline processor needs.
struct alignas(sizeof(Bits)) Slots {
  enum Part {
    column,        ///< a replicate, counted from the start of the range
    slot,          ///< within the replicate
    length_index,  ///< into Setup::windows
    attempt,
    open,  ///< the FilterSets that have accepted no attempt yet; none in an unused lane
    sigma,
    mortality,
    colour,
    scale,       ///< the scale of the levels; see Stages::Populated
    unrejected,  ///< the open sets that have not yet rejected this attempt
    borderline,  ///< the unrejected sets whose CV limit is near the first sketch's estimate
    parts
  };

  std::array<Bits, parts> part;

  [[nodiscard]] std::uint32_t at(Part which, int lane) const {
    return reinterpret_cast<const std::uint32_t*>(&part[which])[lane];
  }

  [[nodiscard]] SHOAL_LANE unsigned live() const { return lanes_with_any(part[open]); }
  [[nodiscard]] SHOAL_LANE unsigned unrejected_lanes() const { return lanes_with_any(part[unrejected]); }
  [[nodiscard]] SHOAL_LANE unsigned unrejected_lanes_for(std::size_t set) const {
    return lanes_with_any(part[unrejected] & Bits(1U << set));
  }

  /// Marks the lanes that are not in `used` as unused.
  SHOAL_LANE void keep(Mask used) {
    part[open] = to_bits(select(used, from_bits(part[open]), 0.0F));
    part[unrejected] = part[unrejected] & part[open];
  }

  SHOAL_LANE void set_parameters(const Parameters<Real>& drawn) {
    part[colour] = to_bits(drawn.colour);
    part[sigma] = to_bits(drawn.sigma);
    part[mortality] = to_bits(drawn.mortality);
  }
  [[nodiscard]] SHOAL_LANE Parameters<Real> parameters() const {
    return {.colour = from_bits(part[colour]),
            .sigma = from_bits(part[sigma]),
            .mortality = from_bits(part[mortality]),
            .valid = Real(1.0F) > Real(0.0F)};
  }
};

SHOAL_LANE Mask first_lanes(std::size_t count) {
  return to_real(lane_numbers()) < Real(static_cast<float>(count));
}

class SlotQueue {
 public:
  /// Lists every slot of the range, in order of its window's length.
  HWY_NOINLINE void start(const Setup& setup, std::size_t lengths, Replicates range, std::uint32_t sets) {
    const auto first = static_cast<std::uint32_t>(range.first);
    const auto columns = static_cast<std::uint32_t>(range.count);
    const auto slots = static_cast<std::uint32_t>(setup.null.slots);
    sets_ = sets;
    next_ = 0;
    end_ = std::size_t{columns} * slots;
    retry_count_ = 0;
    for (auto& list : retries_) list.resize((spare_vectors + lengths) * lanes);
    for (auto& list : fresh_) list.resize(end_ + lanes);
    drawn_.resize(end_ + lanes);
    std::int32_t* drawn = drawn_.data();
    for (std::uint32_t slot = 0; slot < slots; ++slot) {
      for (std::uint32_t column = 0; column < columns; column += lanes) {
        const LaneAddress address{lane_numbers() + Bits(first + column), setup.null.first_slot + slot, 0U};
        const Real index = draw_window(setup, address);
        hn::StoreU(hn::ConvertTo(SignedTag(), index.v), SignedTag(),
                   drawn + std::size_t{slot} * columns + column);
      }
    }
    starts_.assign(lengths + 2, 0);
    std::size_t* starts = starts_.data();
    std::for_each(drawn, drawn + end_, [=](std::int32_t index) { ++starts[index + 1]; });
    std::partial_sum(starts_.begin(), starts_.end(), starts);
    for (std::uint32_t index = 0; index <= lengths; ++index) {
      std::fill_n(&fresh_[Slots::length_index][starts[index]], starts[index + 1] - starts[index], index);
    }
    std::uint32_t* column_list = fresh_[Slots::column].data();
    std::uint32_t* slot_list = fresh_[Slots::slot].data();
    for (std::uint32_t slot = 0; slot < slots; ++slot) {
      for (std::uint32_t column = 0; column < columns; ++column) {
        const std::size_t place = starts[*drawn++]++;
        column_list[place] = column;
        slot_list[place] = slot;
      }
    }
  }

  [[nodiscard]] bool empty() const { return retry_count_ == 0 && next_ == end_; }

  /// Returns retries if they fill a vector or are all that is left, and otherwise fresh slots. A retry
  /// carries the σ and M of the attempt before.
  SHOAL_LANE Slots take() {
    Slots slots;
    HWY_UNROLL(16)
    for (Bits& part : slots.part) part = 0U;
    std::size_t count = 0;
    if (retry_count_ < lanes && next_ < end_) {
      count = std::min<std::size_t>(lanes, end_ - next_);
      HWY_UNROLL(16)
      for (int part = 0; part < listed_parts; ++part) slots.part[part] = load_bits(&fresh_[part][next_]);
      slots.part[Slots::open] = sets_;
      next_ += count;
    } else {
      count = std::min<std::size_t>(lanes, retry_count_);
      retry_count_ -= count;
      HWY_UNROLL(16)
      for (int part = 0; part < queued_parts; ++part)
        slots.part[part] = load_bits(&retries_[part][retry_count_]);
    }
    slots.part[Slots::unrejected] = slots.part[Slots::open];
    slots.keep(first_lanes(count));
    return slots;
  }

  /// Queues the next attempt of the `chosen` lanes, for the `open` sets of filters.
  SHOAL_LANE void retry(const Slots& slots, Bits open, unsigned chosen, std::uint32_t max_attempts) {
    const Bits attempt = slots.part[Slots::attempt] + Bits(1U);
    if ((chosen & lane_set(attempt == Bits(max_attempts))) != 0) throw AttemptsExhausted();
    SHOAL_ASSERT(retry_count_ + lanes <= retries_[0].size());
    const Bits order = lanes_first(chosen);
    const std::size_t top = retry_count_;
    const auto put_part = [&](int part, Bits values) SHOAL_LANE_LAMBDA {
      hn::StoreU(permute(values, order).v, BitsTag(), &retries_[part][top]);
    };
    HWY_UNROLL(3)
    for (int part = 0; part < listed_parts; ++part) put_part(part, slots.part[part]);
    put_part(Slots::attempt, attempt);
    put_part(Slots::open, open);
    put_part(Slots::sigma, slots.part[Slots::sigma]);
    put_part(Slots::mortality, slots.part[Slots::mortality]);
    retry_count_ = top + std::popcount(chosen);
  }

 private:
  /// A fresh slot is defined by its first `listed_parts` parts, and a retry keeps its first `queued_parts`.
  static constexpr int listed_parts = Slots::attempt;
  static constexpr int queued_parts = Slots::colour;
  /// Bounds the list of retries. Fresh slots are taken only when the retries and the pipeline's four packers
  /// each hold less than a vector, so fewer than six vectors are ever in flight. Up to one more for each
  /// window length may wait for the filters on the window. A store writes one vector past the end.
  static constexpr std::size_t spare_vectors = 7;

  std::uint32_t sets_ = 0;
  std::vector<std::int32_t> drawn_;
  std::vector<std::size_t> starts_;
  std::array<std::vector<std::uint32_t>, listed_parts> fresh_;
  std::size_t next_ = 0;
  std::size_t end_ = 0;
  std::array<std::vector<std::uint32_t>, queued_parts> retries_;
  std::size_t retry_count_ = 0;
};

}  // namespace SHOAL_LANES_NAMESPACE
SHOAL_AFTER_LANES();

#endif
