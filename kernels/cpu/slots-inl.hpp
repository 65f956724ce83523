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

/// One slot in each lane. On the heap GCC would otherwise align it only as the baseline processor needs.
struct alignas(sizeof(Bits)) Slots {
  enum Part { column, slot, length_index, attempt, parts };

  /// A column is a replicate, counted from the start of the range. A length index is into Setup::windows.
  std::array<Bits, parts> part;

  [[nodiscard]] std::uint32_t at(Part which, int lane) const {
    return reinterpret_cast<const std::uint32_t*>(&part[which])[lane];
  }
};

class SlotQueue {
 public:
  /// Lists every slot of the range, in order of its window's length.
  HWY_NOINLINE void start(const Setup& setup, std::size_t lengths, std::uint32_t first,
                          std::uint32_t columns) {
    const auto slots = static_cast<std::uint32_t>(setup.null.slots);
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
        const Real index = setup.rule_count == 0 ? draw_window(setup, address) : Real(0.0F);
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

  /// Fills `slots` with retries, and then with fresh slots. Returns the lanes filled.
  SHOAL_LANE unsigned take(Slots& slots) {
    const std::size_t retries = std::min<std::size_t>(retry_count_, lanes);
    const std::size_t fresh = std::min(lanes - retries, end_ - next_);
    const std::size_t top = retry_count_;
    const std::size_t next = next_;
    HWY_UNROLL(4)
    for (int part = 0; part < Slots::parts; ++part) {
      const Bits more = part == Slots::attempt ? Bits(0U) : load_bits(&fresh_[part][next]);
      hn::StoreU(more.v, BitsTag(), &retries_[part][top]);
      slots.part[part] = load_bits(&retries_[part][top - retries]);
    }
    retry_count_ = top - retries;
    next_ = next + fresh;
    return (1U << (retries + fresh)) - 1;
  }

  /// Queues the next attempt of the `failed` lanes.
  SHOAL_LANE void retry(const Slots& slots, unsigned failed, std::uint32_t max_attempts) {
    const Bits attempt = slots.part[Slots::attempt] + Bits(1U);
    if ((failed & lane_set(attempt == Bits(max_attempts))) != 0) throw AttemptsExhausted();
    SHOAL_ASSERT(retry_count_ + lanes <= retries_[0].size());
    const Bits order = lanes_first(failed);
    const std::size_t top = retry_count_;
    HWY_UNROLL(4)
    for (int part = 0; part < Slots::parts; ++part) {
      const Bits values = permute(part == Slots::attempt ? attempt : slots.part[part], order);
      hn::StoreU(values.v, BitsTag(), &retries_[part][top]);
    }
    retry_count_ = top + std::popcount(failed);
  }

 private:
  /// Under three vectors of slots are ever in flight, beside under one of each length that waits for the
  /// filters on the window. A store runs one vector past them.
  static constexpr std::size_t spare_vectors = 4;

  std::vector<std::int32_t> drawn_;
  std::vector<std::size_t> starts_;
  std::array<std::vector<std::uint32_t>, Slots::parts - 1> fresh_;  ///< all at attempt 0
  std::size_t next_ = 0;
  std::size_t end_ = 0;
  std::array<std::vector<std::uint32_t>, Slots::parts> retries_;
  std::size_t retry_count_ = 0;
};

}  // namespace SHOAL_LANES_NAMESPACE
SHOAL_AFTER_LANES();

#endif
