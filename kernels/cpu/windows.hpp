// Accepted series wait here until a vector's worth share a window length; their fields then go into a table
// in which a lane is a replicate. Compiled once for each instruction set.

struct Job {
  std::uint32_t column;  ///< replicate, counted from the start of the range
  std::uint32_t slot;
  std::uint32_t attempt;
};

class WindowTable {
 public:
  void load(const Plan& plan, std::size_t lengths, Stages& stages) {
    plan_ = plan;
    groups_.resize(lengths);
    for (std::size_t i = 0; i < lengths; ++i) {
      groups_[i].fft = &stages.real_plan(plan.windows[i].size);
      groups_[i].levels.resize(static_cast<std::size_t>(plan.windows[i].length + 1) * lanes);
    }
    window_.reserve(plan.whole.size);
    fields_.reserve(plan.fields.count());
  }

  void start(std::size_t replicates) {
    table_.reserve((replicates + lanes - 1) / lanes * block_size());
    for (Group& group : groups_) group.count = 0;
  }

  /// Takes the window from one lane of `levels`.
  SHOAL_LANE void add(const Job& job, int length_index, Real* levels, int lane, const Stages& stages) {
    Group& group = groups_[length_index];
    const int length = plan_.windows[length_index].length;
    const float* from = floats(levels + plan_.null.years - length) + lane;
    float* to = group.levels.data() + static_cast<std::ptrdiff_t>(group.count) * length;
    // The last vector may run past the window. It reads the final year again, and writes where the next
    // window goes.
    const Bits steps = shift_left<std::countr_zero(unsigned{lanes})>(lane_numbers());
    const Bits last = static_cast<std::uint32_t>((length - 1) * lanes);
    for (std::uint32_t t = 0; t < static_cast<std::uint32_t>(length); t += lanes) {
      hn::StoreU(gather(from, hn::Min((steps + Bits(t * lanes)).v, last.v)).v, RealTag(), to + t);
    }
    group.jobs[group.count] = job;
    if (++group.count == lanes) describe(length_index, stages);
  }

  void finish(const Stages& stages) {
    for (int index = 0; index < std::ssize(groups_); ++index) {
      if (groups_[index].count > 0) describe(index, stages);
    }
  }

  /// Reduces the replicates from `column` on, one in each lane, to `rows`.
  HWY_NOINLINE void reduce(std::size_t column, Real* rows) const {
    Real* windows = table_.data() + column / lanes * block_size();
    for (int scoring = 0; scoring < plan_.rows.scorings; ++scoring) {
      reduce_scoring<Real>(plan_, windows, scoring, rows);
    }
    for (int measure = 0; measure < Measure::count; ++measure)
      reduce_measure<Real>(plan_, windows, measure, rows);
  }

  /// Field 0 of a slot, which is its minimum until reduce() sorts them.
  [[nodiscard]] float* cell(std::size_t column, std::size_t slot) const {
    return floats(table_.data() + column / lanes * block_size() + slot) + column % lanes;
  }

 private:
  struct Group {
    const RealFftPlan* fft = nullptr;
    std::vector<float> levels;  ///< one window after another, so that adding one touches few cache lines
    std::array<Job, lanes> jobs{};
    int count = 0;
  };

  [[nodiscard]] std::size_t block_size() const {
    return static_cast<std::size_t>(plan_.fields.count()) * plan_.null.slots;
  }

  HWY_NOINLINE void describe(int length_index, const Stages& stages) {
    Group& group = groups_[length_index];
    const Periodogram& shape = plan_.windows[length_index];
    std::array<std::uint32_t, lanes> starts{};
    for (int lane = 0; lane < group.count; ++lane) starts[lane] = lane * shape.length;
    const Bits offsets = load_bits(starts.data());
    Real* window = window_.data();
    const float* levels = group.levels.data();
    for (int t = 0; t < shape.length; ++t) window[t] = gather(levels + t, offsets);
    stages.describe(shape, *group.fft, window, fields_.data());

    const std::ptrdiff_t field_count = plan_.fields.count();
    const std::ptrdiff_t field_stride = static_cast<std::ptrdiff_t>(plan_.null.slots) * lanes;
    for (int lane = 0; lane < group.count; ++lane) {
      float* to = cell(group.jobs[lane].column, group.jobs[lane].slot);
      const float* from = floats(fields_.data()) + lane;
      for (std::ptrdiff_t field = 0; field < field_count; ++field)
        to[field * field_stride] = from[field * lanes];
    }
    group.count = 0;
  }

  Plan plan_;
  std::vector<Group> groups_;
  Buffer<Real> window_;
  Buffer<Real> fields_;
  Buffer<Real> table_;  ///< [replicate / lanes][field][slot]
};
