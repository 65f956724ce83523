// Gathers chosen lanes of successive vectors into full ones. Compiled once for each instruction set.

struct Job {
  std::uint32_t column;  ///< replicate, counted from the start of the range
  std::uint32_t slot;
  std::uint32_t attempt;
  std::uint32_t length_index;  ///< into Plan::windows
};

using Jobs = std::array<Job, lanes>;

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
    std::array<std::int32_t, lanes> sources{};
    for (; chosen != 0; chosen &= chosen - 1, ++count_) {
      sources[count_ % lanes] = std::countr_zero(chosen);
      packs_[count_ / lanes].jobs[count_ % lanes] = jobs[std::countr_zero(chosen)];
    }
    const auto order = hn::SetTableIndices(RealTag(), sources.data());
    Real* front = packs_[0].series.data();
    Real* back = packs_[1].series.data();
    const auto move = [&, length = length_](bool overflows) SHOAL_LANE_LAMBDA {
      HWY_UNROLL(4)
      for (int t = 0; t < length; ++t) {
        const Real moved = hn::TableLookupLanes(series[t].v, order);
        front[t] = select(free_lanes, moved, front[t]);
        if (overflows) back[t] = moved;
      }
    };
    count_ > lanes ? move(true) : move(false);
  }

  /// These describe the front vector. Its unused lanes hold old series, which are harmless.
  [[nodiscard]] int count() const { return std::min<int>(count_, lanes); }
  [[nodiscard]] Real* series() const { return packs_[0].series.data(); }
  [[nodiscard]] const Jobs& jobs() const { return packs_[0].jobs; }

  void pop() {
    count_ -= count();
    if (count_ > 0) std::swap(packs_[0], packs_[1]);
  }

 private:
  struct Pack {
    Buffer<Real> series;
    Jobs jobs{};
  };

  std::array<Pack, 2> packs_;
  int length_ = 0;
  unsigned count_ = 0;
};
