// Accepted series wait here until a vector's worth share a window length; their fields then go into a table
// in which a lane is a replicate. Compiled once for each instruction set.

class WindowTable {
 public:
  void load(const Plan& plan, std::size_t lengths, Stages& stages) {
    plan_ = plan;
    groups_.resize(lengths);
    for (std::size_t i = 0; i < lengths; ++i) groups_[i].fft = &stages.real_plan(plan.windows[i].size);
    fields_.reserve(plan.fields.count());
  }

  void start(std::size_t replicates) {
    table_.reserve((replicates + lanes - 1) / lanes * block_size());
    for (std::size_t i = 0; i < groups_.size(); ++i) groups_[i].waiting.reset(plan_.windows[i].length);
  }

  /// Takes the windows from the `accepted` lanes of `levels`. Slots come in order of length, so there is
  /// seldom more than one length among them.
  SHOAL_LANE void add(const Real* levels, unsigned accepted, const Jobs& jobs, const Stages& stages) {
    while (accepted != 0) {
      const std::uint32_t index = jobs[std::countr_zero(accepted)].length_index;
      unsigned alike = 0;
      for (unsigned lane = 0; lane < lanes; ++lane)
        alike |= (jobs[lane].length_index == index ? 1U : 0U) << lane;
      Packer& waiting = groups_[index].waiting;
      waiting.add(levels + plan_.null.years - plan_.windows[index].length, accepted & alike, jobs);
      if (waiting.count() == lanes) describe(index, stages);
      accepted &= ~alike;
    }
  }

  void finish(const Stages& stages) {
    for (std::size_t index = 0; index < groups_.size(); ++index) {
      if (groups_[index].waiting.count() > 0) describe(index, stages);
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
    Packer waiting;
  };

  [[nodiscard]] std::size_t block_size() const {
    return static_cast<std::size_t>(plan_.fields.count()) * plan_.null.slots;
  }

  HWY_NOINLINE void describe(std::size_t index, const Stages& stages) {
    Packer& waiting = groups_[index].waiting;
    stages.describe(plan_.windows[index], *groups_[index].fft, waiting.series(), fields_.data());
    const std::ptrdiff_t field_count = plan_.fields.count();
    const std::ptrdiff_t field_stride = static_cast<std::ptrdiff_t>(plan_.null.slots) * lanes;
    for (int lane = 0; lane < waiting.count(); ++lane) {
      float* to = cell(waiting.jobs()[lane].column, waiting.jobs()[lane].slot);
      const float* from = floats(fields_.data()) + lane;
      for (std::ptrdiff_t field = 0; field < field_count; ++field)
        to[field * field_stride] = from[field * lanes];
    }
    waiting.pop();
  }

  Plan plan_;
  std::vector<Group> groups_;
  Buffer<Real> fields_;
  Buffer<Real> table_;  ///< [replicate / lanes][field][slot]
};
