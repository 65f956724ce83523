// Keeps the lanes full.
//
// A lane whose attempt is rejected takes a waiting retry or the next slot. Those that may yet pass are packed
// together after each cheap check, so that the transforms run on full vectors too.
#if defined(SHOAL_CPU_PIPELINE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SHOAL_CPU_PIPELINE_INL
#undef SHOAL_CPU_PIPELINE_INL
#else
#define SHOAL_CPU_PIPELINE_INL
#endif

#include "kernels/cpu/windows-inl.hpp"
#include "kernels/model/harvest-inl.hpp"

SHOAL_BEFORE_LANES();
namespace SHOAL_LANES_NAMESPACE {

class Pipeline final : public Engine {
 public:
  void load(const Experiment& experiment) override {
    experiment_ = experiment;
    storage_ = SetupStorage(experiment);
    setup_ = storage_.setup();
    sketches_ = Sketch::serves(setup_.null);
    stages_.load(setup_);
    windows_.load(setup_, storage_.windows.size(), stages_);
    rows_.reserve(experiment.row_count());
  }

  void simulate(Replicates range, Outcome& outcome) override {
    outcome.reset(experiment_, range.count);
    outcome_ = &outcome;
    first_replicate_ = static_cast<std::uint32_t>(range.first);
    const bool harvests = setup_.rule_count > 0;
    if (harvests) outcome.attempts.resize(range.count);
    windows_.start(harvests ? 0 : range.count);
    queue_.start(setup_, storage_.windows.size(), first_replicate_, static_cast<std::uint32_t>(range.count));
    settle_slots();
    const int rows = experiment_.row_count();

    for (std::size_t i = 0; !harvests && i < outcome.minima.size(); ++i) {
      outcome.minima[i] = windows_.minimum(i % range.count, i / range.count);
    }
    for (std::size_t column = 0; column < range.count; column += lanes) {
      check_stop(stop);
      const int used = static_cast<int>(std::min<std::size_t>(lanes, range.count - column));
      if (harvests) {
        harvest(column, used);
      } else {
        windows_.reduce(column, rows_.data());
      }
      for (int row = 0; row < rows; ++row) {
        std::copy_n(floats(rows_.data() + row), used, &outcome.at(row, column));
      }
    }
  }

 private:
  static constexpr int drawn_parameters = 3;

  /// Sends back the windows that fail the filters, if the filters are on the window.
  struct WindowJudge {
    Pipeline* pipeline;

    SHOAL_LANE void operator()(unsigned live, const Stages::Filtered& filtered, const Slots& slots) const {
      if (pipeline->setup_.null.filter_on == FilterOn::window) pipeline->keep_filtered(live, filtered, slots);
    }
  };

  void settle_slots() {
    candidates_.reset(drawn_parameters);
    survivors_.reset(setup_.null.years);
    while (!queue_.empty()) {
      empty_queue();
      windows_.flush(stages_, WindowJudge{this});
    }
  }

  /// Each stage runs when it has a full vector, or when nothing before it can fill one.
  void empty_queue() {
    while (!queue_.empty() || candidates_.count() > 0 || survivors_.count() > 0) {
      check_stop(stop);
      if (!queue_.empty()) propose();
      if (candidates_.count() == lanes || queue_.empty()) attempt();
      if (survivors_.count() == lanes || (queue_.empty() && candidates_.count() == 0)) filter_survivors();
    }
  }

  [[nodiscard]] SHOAL_LANE LaneAddress address_of(const Slots& slots) const {
    return {slots.part[Slots::column] + Bits(first_replicate_),
            slots.part[Slots::slot] + Bits(static_cast<std::uint32_t>(setup_.null.first_slot)),
            slots.part[Slots::attempt]};
  }

  /// Sends the `live` lanes that did not pass back for another attempt. Returns those that did.
  SHOAL_LANE unsigned keep_passing(unsigned live, Mask passes, int verdict, const Slots& slots) {
    const unsigned failed = live & ~lane_set(passes);
    queue_.retry(slots, failed, setup_.null.max_attempts);
    outcome_->rejected[verdict] += std::popcount(failed);
    return live & ~failed;
  }

  SHOAL_LANE unsigned keep_filtered(unsigned live, const Stages::Filtered& filtered, const Slots& slots) {
    live = keep_passing(live, filtered.cv_passes, Verdict::cv, slots);
    return keep_passing(live, filtered.beta_passes, Verdict::beta, slots);
  }

  HWY_NOINLINE void propose() {
    Slots slots;
    unsigned live = queue_.take(slots);
    const LaneAddress address = address_of(slots);
    const Parameters<Real> drawn = stages_.draw(address);
    live = keep_passing(live, drawn.valid, Verdict::density, slots);
    if (sketches_) live = keep_passing(live, stages_.sketch(address, drawn), Verdict::cv, slots);
    const std::array<Real, drawn_parameters> parameters{drawn.colour, drawn.sigma, drawn.mortality};
    candidates_.add(parameters.data(), live, slots);
  }

  HWY_NOINLINE void attempt() {
    if (candidates_.count() == 0) return;
    const Slots& slots = candidates_.slots();
    const LaneAddress address = address_of(slots);
    const Real* parameters = candidates_.series();
    const Parameters<Real> drawn{
        .colour = parameters[0], .sigma = parameters[1], .mortality = parameters[2], .valid = {}};
    unsigned live = candidates_.used_lanes();
    stages_.synthesise(address, drawn);
    if (setup_.null.checks_noise)
      live = keep_passing(live, stages_.check_noise(drawn.colour), Verdict::noise, slots);
    const Stages::Populated populated = stages_.populate(drawn);
    live = keep_passing(live, populated.may_pass, Verdict::cv, slots);
    if (setup_.rule_count == 0) windows_.note_sigma(&drawn.sigma, live, slots);
    if (live != 0) survivors_.add(populated.levels, live, slots);
    candidates_.pop();
  }

  HWY_NOINLINE void filter_survivors() {
    if (survivors_.count() == 0) return;
    const Slots& slots = survivors_.slots();
    unsigned live = survivors_.used_lanes();
    if (setup_.null.filter_on == FilterOn::series)
      live = keep_filtered(live, stages_.filter(survivors_.series()), slots);
    for (unsigned rest = outcome_->attempts.empty() ? 0 : live; rest != 0; rest &= rest - 1) {
      const int lane = std::countr_zero(rest);
      outcome_->attempts[slots.at(Slots::slot, lane) * outcome_->replicates + slots.at(Slots::column, lane)] =
          slots.at(Slots::attempt, lane);
    }
    if (setup_.rule_count == 0) windows_.add(survivors_.series(), live, slots, stages_, WindowJudge{this});
    survivors_.pop();
  }

  /// Making the accepted series again costs less than carrying production through the packs.
  HWY_NOINLINE void harvest(std::size_t column, int count) {
    std::array<std::uint32_t, lanes> attempts{};
    std::copy_n(&outcome_->attempts[column], count, attempts.begin());
    const Slots slots{
        {lane_numbers() + Bits(static_cast<std::uint32_t>(column)), 0U, 0U, load_bits(attempts.data())}};
    const LaneAddress address = address_of(slots);
    const Parameters<Real> drawn = stages_.draw(address);
    stages_.synthesise(address, drawn);
    Real* history = stages_.populate(drawn).levels;
    run_rules(setup_, address, stages_.series(), drawn.mortality, stages_.spare(), history, rows_.data());
  }

  Experiment experiment_;
  SetupStorage storage_;
  Setup setup_;
  bool sketches_ = false;
  Stages stages_;
  WindowTable windows_;
  Buffer<Real> rows_;

  Outcome* outcome_ = nullptr;
  std::uint32_t first_replicate_ = 0;
  SlotQueue queue_;
  Packer candidates_;  ///< their colour, σ and mortality
  Packer survivors_;   ///< their levels
};

}  // namespace SHOAL_LANES_NAMESPACE
SHOAL_AFTER_LANES();

#endif
