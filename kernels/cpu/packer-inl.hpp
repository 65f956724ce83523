// Stream compaction: gathers the chosen lanes of successive vectors into full vectors.
#if defined(SHOAL_CPU_PACKER_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SHOAL_CPU_PACKER_INL
#undef SHOAL_CPU_PACKER_INL
#else
#define SHOAL_CPU_PACKER_INL
#endif

#include "kernels/cpu/slots-inl.hpp"

SHOAL_BEFORE_LANES();
namespace SHOAL_LANES_NAMESPACE {

class Packer {
 public:
  void reset(int length) {
    length_ = length;
    count_ = 0;
    for (Pack& pack : packs_) pack.series.reserve(length);
  }

  /// Appends the `chosen` lanes to those already here, with one permutation. Any that do not fit start the
  /// next vector.
  HWY_NOINLINE void add(const Real* series, unsigned chosen, const Slots& slots) {
    SHOAL_EXPECT(count_ < lanes);
    const Mask free_lanes = !first_lanes(count_);
    const Bits order = permute(lanes_first(chosen), (lane_numbers() - Bits(count_)) & Bits(lanes - 1));
    count_ += std::popcount(chosen);
    const auto move = [&](const Real* from, Real* front, Real* back, int length, bool overflows)
                          SHOAL_LANE_LAMBDA {
                            HWY_UNROLL(4)
                            for (int t = 0; t < length; ++t) {
                              const Real moved = from_bits(permute(to_bits(from[t]), order));
                              store_where(free_lanes, moved, front + t);
                              if (overflows) back[t] = moved;
                            }
                          };
    Pack& front = packs_[front_];
    Pack& back = packs_[front_ ^ 1];
    move(reinterpret_cast<const Real*>(&slots), reinterpret_cast<Real*>(&front.slots),
         reinterpret_cast<Real*>(&back.slots), Slots::parts, true);
    if (count_ > lanes) {
      move(series, front.series.data(), back.series.data(), length_, true);
    } else {
      move(series, front.series.data(), nullptr, length_, false);
    }
  }

  /// These describe the front vector. Its unused lanes hold other series, which are harmless.
  [[nodiscard]] int count() const { return std::min<int>(count_, lanes); }
  [[nodiscard]] Real* series() const { return packs_[front_].series.data(); }

  /// Takes the front vector off. Its series stay as they are until the next add().
  SHOAL_LANE Slots pop() {
    Slots slots;
    HWY_UNROLL(16)
    for (int part = 0; part < Slots::parts; ++part) slots.part[part] = packs_[front_].slots.part[part].v;
    slots.keep(first_lanes(count_));
    count_ -= count();
    if (count_ > 0) front_ ^= 1;
    return slots;
  }

 private:
  struct Pack {
    Slots slots{};
    Buffer<Real> series;
  };

  std::array<Pack, 2> packs_;
  int length_ = 0;
  unsigned count_ = 0;
  unsigned front_ = 0;
};

}  // namespace SHOAL_LANES_NAMESPACE
SHOAL_AFTER_LANES();

#endif
