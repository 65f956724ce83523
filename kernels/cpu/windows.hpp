// Accepted series wait here until a vector's worth share a window length; their fields then go into a table
// in which a lane is a replicate. Compiled once for each instruction set.

class WindowTable {
 public:
  void load(const Plan& plan, std::size_t lengths, Stages& stages) {
    plan_ = plan;
    groups_.resize(lengths);
    for (std::size_t i = 0; i < lengths; ++i) groups_[i].fft = &stages.real_plan(plan.windows[i].size);
    fields_.reserve(block_size());
  }

  void start(std::size_t replicates) {
    records_.resize((replicates + lanes - 1) / lanes * lanes * block_size());
    for (std::size_t i = 0; i < groups_.size(); ++i) groups_[i].waiting.reset(plan_.windows[i].length);
  }

  /// Takes the windows from the `accepted` lanes of `levels`. Slots come in order of length, so there is
  /// seldom more than one length among them.
  SHOAL_LANE void add(const Real* levels, unsigned accepted, const Jobs& jobs, const Stages& stages) {
    while (accepted != 0) {
      const std::uint32_t index = jobs.at(Jobs::length_index, std::countr_zero(accepted));
      const unsigned alike = lane_set(jobs.part[Jobs::length_index] == Bits(index));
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
    Real* windows = fields_.data();
    const std::size_t field_count = plan_.fields.count();
    const std::size_t slots = plan_.null.slots;
    for (std::size_t slot = 0; slot < slots; ++slot) {
      const float* from = &records_[place(column, slot)];
      for (std::size_t field = 0; field < field_count; ++field) {
        float* to = floats(windows + field * slots + slot);
        HWY_UNROLL(16)
        for (std::size_t lane = 0; lane < lanes; ++lane) to[lane] = from[lane * field_count + field];
      }
    }
    for (int scoring = 0; scoring < plan_.rows.scorings; ++scoring) {
      reduce_scoring<Real>(plan_, windows, scoring, rows);
    }
    for (int measure = 0; measure < Measure::count; ++measure)
      reduce_measure<Real>(plan_, windows, measure, rows);
  }

  [[nodiscard]] float minimum(std::size_t column, std::size_t slot) const {
    return records_[place(column, slot) + Measure::minimum];
  }

 private:
  struct Group {
    const RealFftPlan* fft = nullptr;
    Packer waiting;
  };

  [[nodiscard]] std::size_t block_size() const {
    return static_cast<std::size_t>(plan_.fields.count()) * plan_.null.slots;
  }

  [[nodiscard]] std::size_t place(std::size_t column, std::size_t slot) const {
    return ((column / lanes * plan_.null.slots + slot) * lanes + column % lanes) * plan_.fields.count();
  }

  HWY_NOINLINE void describe(std::size_t index, const Stages& stages) {
    Packer& waiting = groups_[index].waiting;
    stages.describe(plan_.windows[index], *groups_[index].fft, waiting.series(), fields_.data());
    const std::ptrdiff_t field_count = plan_.fields.count();
    const Jobs& jobs = waiting.jobs();
    for (int lane = 0, count = waiting.count(); lane < count; ++lane) {
      float* to = &records_[place(jobs.at(Jobs::column, lane), jobs.at(Jobs::slot, lane))];
      const float* from = floats(fields_.data()) + lane;
      for (std::ptrdiff_t field = 0; field < field_count; ++field) to[field] = from[field * lanes];
    }
    waiting.pop();
  }

  Plan plan_;
  std::vector<Group> groups_;
  Buffer<Real> fields_;         ///< [field][slot] while reducing
  std::vector<float> records_;  ///< [replicate / lanes][slot][lane][field]: a window touches one cache line
};
