// Series wait here until a vector's worth share a window length; their fields then go into a table
// in which a lane is a replicate.
#if defined(SHOAL_CPU_WINDOWS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SHOAL_CPU_WINDOWS_INL
#undef SHOAL_CPU_WINDOWS_INL
#else
#define SHOAL_CPU_WINDOWS_INL
#endif

#include "kernels/cpu/packer-inl.hpp"
#include "kernels/cpu/stages-inl.hpp"
#include "kernels/model/replicate-inl.hpp"

SHOAL_BEFORE_LANES();
namespace SHOAL_LANES_NAMESPACE {

class WindowTable {
 public:
  void load(const Setup& setup, std::size_t lengths, Stages& stages) {
    setup_ = setup;
    groups_.resize(lengths);
    for (std::size_t i = 0; i < lengths; ++i) groups_[i].fft = &stages.real_plan(setup.windows[i].size);
    fields_.reserve(block_size());
  }

  void start(std::size_t replicates) {
    records_.resize((replicates + lanes - 1) / lanes * lanes * block_size());
    for (std::size_t i = 0; i < groups_.size(); ++i) groups_[i].waiting.reset(setup_.windows[i].length);
  }

  /// A slot's last attempt is the one accepted, so whatever is noted or added last for a slot stands.
  SHOAL_LANE void note_sigma(const Real* sigma, unsigned chosen, const Slots& slots) {
    for (; chosen != 0; chosen &= chosen - 1) {
      const int lane = std::countr_zero(chosen);
      const std::size_t record = place(slots.at(Slots::column, lane), slots.at(Slots::slot, lane));
      records_[record + setup_.fields.sigma()] = reinterpret_cast<const float*>(sigma)[lane];
    }
  }

  /// Takes the windows from the `chosen` lanes of `levels`. Slots come in order of length, so there is
  /// seldom more than one length among them. Calls judge(lanes, filtered, slots) for each vector described.
  template <class Judge>
  SHOAL_LANE void add(const Real* levels, unsigned chosen, const Slots& slots, const Stages& stages,
                      Judge judge) {
    while (chosen != 0) {
      const std::uint32_t index = slots.at(Slots::length_index, std::countr_zero(chosen));
      const unsigned alike = lane_set(slots.part[Slots::length_index] == Bits(index));
      Packer& waiting = groups_[index].waiting;
      waiting.add(levels + setup_.null.years - setup_.windows[index].length, chosen & alike, slots);
      if (waiting.count() == lanes) describe(index, stages, judge);
      chosen &= ~alike;
    }
  }

  /// Describes the windows that still wait.
  template <class Judge>
  void flush(const Stages& stages, Judge judge) {
    for (std::size_t index = 0; index < groups_.size(); ++index) {
      if (groups_[index].waiting.count() > 0) describe(index, stages, judge);
    }
  }

  /// Reduces the replicates from `column` on, one in each lane, to `rows`.
  HWY_NOINLINE void reduce(std::size_t column, Real* rows) const {
    Real* windows = fields_.data();
    const std::size_t field_count = setup_.fields.count();
    const std::size_t slots = setup_.null.slots;
    for (std::size_t slot = 0; slot < slots; ++slot) {
      const float* from = &records_[place(column, slot)];
      for (std::size_t field = 0; field < field_count; ++field) {
        float* to = floats(windows + field * slots + slot);
        HWY_UNROLL(16)
        for (std::size_t lane = 0; lane < lanes; ++lane) to[lane] = from[lane * field_count + field];
      }
    }
    reduce_sigma<Real>(setup_, windows, rows);
    for (int scoring = 0; scoring < setup_.rows.scorings; ++scoring) {
      reduce_scoring<Real>(setup_, windows, scoring, rows);
    }
    for (int measure = 0; measure < Measure::count; ++measure)
      reduce_measure<Real>(setup_, windows, measure, rows);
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
    return static_cast<std::size_t>(setup_.fields.count()) * setup_.null.slots;
  }

  [[nodiscard]] std::size_t place(std::size_t column, std::size_t slot) const {
    return ((column / lanes * setup_.null.slots + slot) * lanes + column % lanes) * setup_.fields.count();
  }

  template <class Judge>
  HWY_NOINLINE void describe(std::size_t index, const Stages& stages, Judge judge) {
    Packer& waiting = groups_[index].waiting;
    const Stages::Filtered filtered =
        stages.describe(setup_.windows[index], *groups_[index].fft, waiting.series(), fields_.data());
    const std::ptrdiff_t described = setup_.fields.sigma();  // The fields before it.
    const Slots& slots = waiting.slots();
    const int count = waiting.count();
    for (int lane = 0; lane < count; ++lane) {
      float* to = &records_[place(slots.at(Slots::column, lane), slots.at(Slots::slot, lane))];
      const float* from = floats(fields_.data()) + lane;
      for (std::ptrdiff_t field = 0; field < described; ++field) to[field] = from[field * lanes];
    }
    judge(waiting.used_lanes(), filtered, slots);
    waiting.pop();
  }

  Setup setup_;
  std::vector<Group> groups_;
  Buffer<Real> fields_;         ///< [field][slot] while reducing
  std::vector<float> records_;  ///< [replicate / lanes][slot][lane][field]: a window touches one cache line
};

}  // namespace SHOAL_LANES_NAMESPACE
SHOAL_AFTER_LANES();

#endif
