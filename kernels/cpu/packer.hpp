// Gathers chosen lanes of successive vectors into full ones. Compiled once for each instruction set.

class Packer {
 public:
  void reset(int length) {
    length_ = length;
    count_ = 0;
    for (Pack& pack : packs_) pack.series.reserve(length);
  }

  /// One rotation puts the `chosen` lanes behind those already here; any that wrap round start the next
  /// vector. The front vector must not be full.
  HWY_NOINLINE void add(const Real* series, unsigned chosen, const Jobs& jobs) {
    const Mask free_lanes = to_real(lane_numbers()) >= Real(static_cast<float>(count_));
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
    move(reinterpret_cast<const Real*>(&jobs), reinterpret_cast<Real*>(&front.jobs),
         reinterpret_cast<Real*>(&back.jobs), Jobs::parts, true);
    if (count_ > lanes) {
      move(series, front.series.data(), back.series.data(), length_, true);
    } else {
      move(series, front.series.data(), nullptr, length_, false);
    }
  }

  /// These describe the front vector. Its unused lanes hold other series, which are harmless.
  [[nodiscard]] int count() const { return std::min<int>(count_, lanes); }
  [[nodiscard]] unsigned used_lanes() const { return (1U << count()) - 1; }
  [[nodiscard]] Real* series() const { return packs_[front_].series.data(); }
  [[nodiscard]] const Jobs& jobs() const { return packs_[front_].jobs; }

  void pop() {
    count_ -= count();
    if (count_ > 0) front_ ^= 1;
  }

 private:
  struct Pack {
    Jobs jobs{};
    Buffer<Real> series;
  };

  std::array<Pack, 2> packs_;
  int length_ = 0;
  unsigned count_ = 0;
  unsigned front_ = 0;
};
