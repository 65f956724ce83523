// Keeps the lanes full. Compiled once for each instruction set.
//
// A lane whose attempt is rejected takes a waiting retry or the next slot. Series that may pass the cheap
// filter are packed together, so that the periodogram runs on full vectors too.

class Pipeline final : public Engine {
 public:
  void load(const Experiment& experiment) override {
    experiment_ = experiment;
    storage_ = PlanStorage(experiment);
    plan_ = storage_.plan();
    stages_.load(plan_);
    windows_.load(plan_, storage_.windows.size(), stages_);
    rows_.reserve(experiment.row_count());
  }

  void simulate(Replicates range, Outcome& outcome) override {
    outcome.reset(experiment_, range.count);
    outcome_ = &outcome;
    first_replicate_ = static_cast<std::uint32_t>(range.first);
    const bool harvests = plan_.rule_count > 0;
    if (harvests) outcome.attempts.resize(range.count);
    windows_.start(harvests ? 0 : range.count);
    list_jobs();
    settle_slots();
    windows_.finish(stages_);

    for (std::size_t i = 0; !harvests && i < outcome.minima.size(); ++i) {
      outcome.minima[i] = *windows_.cell(i % range.count, i / range.count);
    }
    for (std::size_t column = 0; column < range.count; column += lanes) {
      const int used = static_cast<int>(std::min<std::size_t>(lanes, range.count - column));
      if (harvests) {
        harvest(column, used);
      } else {
        windows_.reduce(column, rows_.data());
      }
      for (int row = 0, rows = experiment_.row_count(); row < rows; ++row) {
        std::copy_n(floats(rows_.data() + row), used, &outcome.at(row, column));
      }
    }
  }

 private:
  /// Every slot of the range, in order of its window's length.
  HWY_NOINLINE void list_jobs() {
    const auto columns = static_cast<std::uint32_t>(outcome_->replicates);
    const auto slots = static_cast<std::uint32_t>(plan_.null.slots);
    lengths_.resize(std::size_t{columns} * slots + lanes);
    for (std::uint32_t slot = 0; slot < slots; ++slot) {
      for (std::uint32_t column = 0; column < columns; column += lanes) {
        const LaneAddress address{lane_numbers() + Bits(first_replicate_ + column),
                                  plan_.null.first_slot + slot, 0U};
        const Real index = plan_.rule_count == 0 ? draw_window(plan_, address) : Real(0.0F);
        hn::StoreU(index.v, RealTag(), &lengths_[std::size_t{slot} * columns + column]);
      }
    }
    jobs_.resize(lengths_.size() - lanes);
    starts_.assign(storage_.windows.size() + 2, 0);
    for (std::size_t i = 0; i < jobs_.size(); ++i) ++starts_[static_cast<std::uint32_t>(lengths_[i]) + 1];
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    const float* length = lengths_.data();
    for (std::uint32_t slot = 0; slot < slots; ++slot) {
      for (std::uint32_t column = 0; column < columns; ++column) {
        const auto index = static_cast<std::uint32_t>(*length++);
        jobs_[starts_[index]++] = {column, slot, 0, index};
      }
    }
  }

  void settle_slots() {
    auto next = jobs_.begin();
    retry_count_ = 0;
    survivors_.reset(plan_.null.years);
    for (Jobs jobs{};;) {
      int count = 0;
      while (count < lanes && retry_count_ > 0) jobs[count++] = retries_[--retry_count_];
      while (count < lanes && next != jobs_.end()) jobs[count++] = *next++;
      if (count == 0 && survivors_.count() == 0) return;
      if (count > 0) attempt(jobs, count);
      if (survivors_.count() == lanes || count < lanes) filter_survivors();
    }
  }

  [[nodiscard]] SHOAL_LANE LaneAddress address_of(const Jobs& jobs) const {
    static_assert(sizeof(Job) == 4 * sizeof(std::uint32_t));
    std::array<hn::Vec<BitsTag>, 4> fields;
    hn::LoadInterleaved4(BitsTag(), &jobs[0].column, fields[0], fields[1], fields[2], fields[3]);
    return {Bits(fields[0]) + Bits(first_replicate_),
            Bits(fields[1]) + Bits(static_cast<std::uint32_t>(plan_.null.first_slot)), fields[2]};
  }

  /// Sends the `live` lanes that did not pass back for another attempt. Returns those that did.
  unsigned keep_passing(unsigned live, Mask passes, int verdict, const Jobs& jobs) {
    for (unsigned failed = live & ~lane_set(passes); failed != 0; failed &= failed - 1) {
      Job job = jobs[std::countr_zero(failed)];
      if (++job.attempt == plan_.null.max_attempts) throw AttemptsExhausted();
      ++outcome_->rejected[verdict];
      retries_[retry_count_++] = job;
    }
    return live & lane_set(passes);
  }

  HWY_NOINLINE void attempt(const Jobs& jobs, int count) {
    const LaneAddress address = address_of(jobs);
    const Parameters<Real> drawn = stages_.draw(address);
    unsigned live = keep_passing((1U << count) - 1, drawn.valid, Verdict::density, jobs);
    stages_.synthesise(address, drawn.beta);
    if (plan_.null.checks_noise)
      live = keep_passing(live, stages_.check_noise(drawn.beta), Verdict::noise, jobs);
    const Stages::Populated populated = stages_.populate(drawn);
    live = keep_passing(live, populated.may_pass, Verdict::cv, jobs);
    if (live != 0) survivors_.add(populated.levels, live, jobs);
  }

  HWY_NOINLINE void filter_survivors() {
    if (survivors_.count() == 0) return;
    const Jobs& jobs = survivors_.jobs();
    const Stages::Filtered filtered = stages_.filter(survivors_.series());
    unsigned live = keep_passing((1U << survivors_.count()) - 1, filtered.cv_passes, Verdict::cv, jobs);
    live = keep_passing(live, filtered.beta_passes, Verdict::beta, jobs);
    for (unsigned rest = outcome_->attempts.empty() ? 0 : live; rest != 0; rest &= rest - 1) {
      const Job& job = jobs[std::countr_zero(rest)];
      outcome_->attempts[job.slot * outcome_->replicates + job.column] = job.attempt;
    }
    if (plan_.rule_count == 0) windows_.add(survivors_.series(), live, jobs, stages_);
    survivors_.pop();
  }

  /// Making the accepted series again costs less than carrying production through the packs.
  HWY_NOINLINE void harvest(std::size_t column, int count) {
    Jobs jobs{};
    for (int lane = 0; lane < count; ++lane) {
      jobs[lane] = {static_cast<std::uint32_t>(column + lane), 0, outcome_->attempts[column + lane], 0};
    }
    const LaneAddress address = address_of(jobs);
    const Parameters<Real> drawn = stages_.draw(address);
    stages_.synthesise(address, drawn.beta);
    Real* history = stages_.populate(drawn).levels;
    run_rules(plan_, address, stages_.series(), drawn.mortality, stages_.spare(), history, rows_.data());
  }

  Experiment experiment_;
  PlanStorage storage_;
  Plan plan_;
  Stages stages_;
  WindowTable windows_;
  Buffer<Real> rows_;

  Outcome* outcome_ = nullptr;
  std::uint32_t first_replicate_ = 0;
  std::vector<float> lengths_;
  std::vector<std::size_t> starts_;
  std::vector<Job> jobs_;
  Packer survivors_;
  std::array<Job, 3 * static_cast<std::size_t>(lanes)>
      retries_{};  ///< fewer than two vectors are ever in flight
  int retry_count_ = 0;
};
