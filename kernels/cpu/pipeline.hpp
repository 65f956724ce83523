// Keeps the lanes full. Compiled once for each instruction set.
//
// A lane whose attempt is rejected takes a waiting retry or the next slot. Those that may yet pass are packed
// together after each cheap check, so that the transforms run on full vectors too.

class Pipeline final : public Engine {
 public:
  void load(const Experiment& experiment) override {
    experiment_ = experiment;
    storage_ = PlanStorage(experiment);
    plan_ = storage_.plan();
    sketches_ = Sketch::serves(plan_);
    if (sketches_) sketch_.load(plan_);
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
    queue_.start(plan_, storage_.windows.size(), first_replicate_, static_cast<std::uint32_t>(range.count));
    settle_slots();
    windows_.finish(stages_);

    for (std::size_t i = 0; !harvests && i < outcome.minima.size(); ++i) {
      outcome.minima[i] = windows_.minimum(i % range.count, i / range.count);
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
  /// Each stage runs when it has a full vector, or when nothing before it can fill one.
  void settle_slots() {
    candidates_.reset(3);
    survivors_.reset(plan_.null.years);
    while (!queue_.empty() || candidates_.count() > 0 || survivors_.count() > 0) {
      if (!queue_.empty()) propose();
      if (candidates_.count() == lanes || queue_.empty()) attempt();
      if (survivors_.count() == lanes || (queue_.empty() && candidates_.count() == 0)) filter_survivors();
    }
  }

  [[nodiscard]] SHOAL_LANE LaneAddress address_of(const Jobs& jobs) const {
    return {jobs.part[Jobs::column] + Bits(first_replicate_),
            jobs.part[Jobs::slot] + Bits(static_cast<std::uint32_t>(plan_.null.first_slot)),
            jobs.part[Jobs::attempt]};
  }

  /// Sends the `live` lanes that did not pass back for another attempt. Returns those that did.
  SHOAL_LANE unsigned keep_passing(unsigned live, Mask passes, int verdict, const Jobs& jobs) {
    const unsigned failed = live & ~lane_set(passes);
    queue_.retry(jobs, failed, plan_.null.max_attempts);
    outcome_->rejected[verdict] += std::popcount(failed);
    return live & ~failed;
  }

  HWY_NOINLINE void propose() {
    Jobs jobs;
    unsigned live = queue_.take(jobs);
    const LaneAddress address = address_of(jobs);
    const Parameters<Real> drawn = stages_.draw(address);
    live = keep_passing(live, drawn.valid, Verdict::density, jobs);
    if (sketches_) live = keep_passing(live, sketch_.may_pass(address, drawn), Verdict::cv, jobs);
    const std::array<Real, 3> parameters{drawn.beta, drawn.sigma, drawn.mortality};
    candidates_.add(parameters.data(), live, jobs);
  }

  HWY_NOINLINE void attempt() {
    if (candidates_.count() == 0) return;
    const Jobs& jobs = candidates_.jobs();
    const LaneAddress address = address_of(jobs);
    const Real* parameters = candidates_.series();
    const Parameters<Real> drawn{parameters[0], parameters[1], parameters[2], {}};
    unsigned live = candidates_.used_lanes();
    stages_.synthesise(address, drawn.beta);
    if (plan_.null.checks_noise)
      live = keep_passing(live, stages_.check_noise(drawn.beta), Verdict::noise, jobs);
    const Stages::Populated populated = stages_.populate(drawn);
    live = keep_passing(live, populated.may_pass, Verdict::cv, jobs);
    if (live != 0) survivors_.add(populated.levels, live, jobs);
    candidates_.pop();
  }

  HWY_NOINLINE void filter_survivors() {
    if (survivors_.count() == 0) return;
    const Jobs& jobs = survivors_.jobs();
    const Stages::Filtered filtered = stages_.filter(survivors_.series());
    unsigned live = keep_passing(survivors_.used_lanes(), filtered.cv_passes, Verdict::cv, jobs);
    live = keep_passing(live, filtered.beta_passes, Verdict::beta, jobs);
    for (unsigned rest = outcome_->attempts.empty() ? 0 : live; rest != 0; rest &= rest - 1) {
      const int lane = std::countr_zero(rest);
      outcome_->attempts[jobs.at(Jobs::slot, lane) * outcome_->replicates + jobs.at(Jobs::column, lane)] =
          jobs.at(Jobs::attempt, lane);
    }
    if (plan_.rule_count == 0) windows_.add(survivors_.series(), live, jobs, stages_);
    survivors_.pop();
  }

  /// Making the accepted series again costs less than carrying production through the packs.
  HWY_NOINLINE void harvest(std::size_t column, int count) {
    std::array<std::uint32_t, lanes> attempts{};
    std::copy_n(&outcome_->attempts[column], count, attempts.begin());
    const Jobs jobs{
        {lane_numbers() + Bits(static_cast<std::uint32_t>(column)), 0U, 0U, load_bits(attempts.data())}};
    const LaneAddress address = address_of(jobs);
    const Parameters<Real> drawn = stages_.draw(address);
    stages_.synthesise(address, drawn.beta);
    Real* history = stages_.populate(drawn).levels;
    run_rules(plan_, address, stages_.series(), drawn.mortality, stages_.spare(), history, rows_.data());
  }

  Experiment experiment_;
  PlanStorage storage_;
  Plan plan_;
  Sketch sketch_;
  bool sketches_ = false;
  Stages stages_;
  WindowTable windows_;
  Buffer<Real> rows_;

  Outcome* outcome_ = nullptr;
  std::uint32_t first_replicate_ = 0;
  JobQueue queue_;
  Packer candidates_;  ///< their β, σ and mortality
  Packer survivors_;   ///< their levels
};
