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
    for (Pack& pack : packs_) pack.levels.reserve(plan_.null.years);
    rows_.reserve(experiment.row_count());
  }

  void simulate(Replicates range, Outcome& outcome) override {
    outcome.reset(experiment_, range.count);
    outcome_ = &outcome;
    first_replicate_ = static_cast<std::uint32_t>(range.first);
    const bool harvests = plan_.rule_count > 0;
    if (harvests) outcome.attempts.resize(range.count);
    windows_.start(harvests ? 0 : range.count);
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
  using Jobs = std::array<Job, lanes>;

  struct Pack {
    Buffer<Real> levels;
    Jobs jobs{};
  };

  void settle_slots() {
    const auto columns = static_cast<std::uint32_t>(outcome_->replicates);
    const auto slots = static_cast<std::uint32_t>(plan_.null.slots);
    Job next{0, 0, 0};
    retry_count_ = 0;
    packed_ = 0;
    for (;;) {
      Jobs jobs{};
      int count = 0;
      while (count < lanes && retry_count_ > 0) jobs[count++] = retries_[--retry_count_];
      while (count < lanes && next.slot < slots && columns > 0) {
        jobs[count++] = next;
        if (++next.column == columns) next = {0, next.slot + 1, 0};
      }
      if (count == 0 && packed_ == 0) return;
      if (count > 0) attempt(jobs, count);
      if (packed_ >= lanes || count < lanes) filter_pack();
    }
  }

  [[nodiscard]] SHOAL_LANE LaneAddress address_of(const Jobs& jobs) const {
    const auto* words = reinterpret_cast<const float*>(jobs.data());
    const Bits first_word = lane_numbers() + shift_left<1>(lane_numbers());
    static_assert(sizeof(Job) == 3 * sizeof(float));
    return {to_bits(gather(words, first_word)) + Bits(first_replicate_),
            to_bits(gather(words + 1, first_word)) + Bits(static_cast<std::uint32_t>(plan_.null.first_slot)),
            to_bits(gather(words + 2, first_word))};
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
    if (live != 0) pack(populated.levels, live, jobs);
  }

  /// One rotation puts the survivors behind those already packed; any that wrap round start the next pack.
  HWY_NOINLINE void pack(const Real* levels, unsigned live, const Jobs& jobs) {
    const Mask free_lanes = to_real(lane_numbers()) >= Real(static_cast<float>(packed_));
    std::array<std::int32_t, lanes> sources{};
    for (; live != 0; live &= live - 1, ++packed_) {
      sources[packed_ % lanes] = std::countr_zero(live);
      packs_[packed_ / lanes].jobs[packed_ % lanes] = jobs[std::countr_zero(live)];
    }
    const auto order = hn::SetTableIndices(RealTag(), sources.data());
    Real* current = packs_[0].levels.data();
    Real* overflow = packed_ > lanes ? packs_[1].levels.data() : nullptr;
    for (int t = 0, years = plan_.null.years; t < years; ++t) {
      const Real moved = hn::TableLookupLanes(levels[t].v, order);
      current[t] = select(free_lanes, moved, current[t]);
      if (overflow != nullptr) overflow[t] = moved;
    }
  }

  HWY_NOINLINE void filter_pack() {
    const int count = std::min(packed_, lanes);
    if (count == 0) return;
    const Jobs& jobs = packs_[0].jobs;
    Real* levels = packs_[0].levels.data();
    const Stages::Filtered filtered = stages_.filter(levels);
    unsigned live = keep_passing((1U << count) - 1, filtered.cv_passes, Verdict::cv, jobs);
    live = keep_passing(live, filtered.beta_passes, Verdict::beta, jobs);

    const bool cuts_windows = plan_.rule_count == 0;
    Real length_indices = cuts_windows ? draw_window(plan_, address_of(jobs)) : Real(0.0F);
    for (; live != 0; live &= live - 1) {
      const int lane = std::countr_zero(live);
      const Job& job = jobs[lane];
      if (!outcome_->attempts.empty())
        outcome_->attempts[job.slot * outcome_->replicates + job.column] = job.attempt;
      if (cuts_windows)
        windows_.add(job, static_cast<int>(floats(&length_indices)[lane]), levels, lane, stages_);
    }
    std::swap(packs_[0], packs_[1]);
    packed_ -= count;
  }

  /// Making the accepted series again costs less than carrying production through the packs.
  HWY_NOINLINE void harvest(std::size_t column, int count) {
    Jobs jobs{};
    for (int lane = 0; lane < count; ++lane) {
      jobs[lane] = {static_cast<std::uint32_t>(column + lane), 0, outcome_->attempts[column + lane]};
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
  std::array<Pack, 2> packs_;
  int packed_ = 0;
  std::array<Job, 3 * static_cast<std::size_t>(lanes)>
      retries_{};  ///< fewer than two vectors are ever in flight
  int retry_count_ = 0;
};
