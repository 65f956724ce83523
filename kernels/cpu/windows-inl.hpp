// Series wait here until enough have the same window length to fill a vector. Their windows' statistics then
// go into a table in which each lane is a replicate.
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

  /// Each of the `sets` of filters has a table of its own.
  void start(std::size_t replicates, std::size_t sets) {
    sets_ = sets;
    table_size_ = (replicates + lanes - 1) / lanes * lanes * block_size();
    records_.resize(sets * table_size_);
    for (std::size_t i = 0; i < groups_.size(); ++i) groups_[i].waiting.reset(setup_.windows[i].length);
  }

  /// Takes the windows from the `chosen` lanes of `levels`, for the filter sets that have not rejected them.
  /// A later window of a slot replaces an earlier one. Slots come in order of length, so a vector seldom has
  /// more than one length. Calls judge(measured, slots) for each vector that is described.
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
  HWY_NOINLINE void reduce(std::size_t set, std::size_t column, Real* rows) const {
    Real* windows = fields_.data();
    const std::size_t field_count = setup_.fields.count();
    const std::size_t slots = setup_.null.slots;
    for (std::size_t slot = 0; slot < slots; ++slot) {
      const float* from = &records_[place(set, column, slot)];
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

  [[nodiscard]] float minimum(std::size_t set, std::size_t column, std::size_t slot) const {
    return records_[place(set, column, slot) + Measure::minimum];
  }

 private:
  struct Group {
    const RealFftPlan* fft = nullptr;
    Packer waiting;
  };

  [[nodiscard]] std::size_t block_size() const {
    return static_cast<std::size_t>(setup_.fields.count()) * setup_.null.slots;
  }

  [[nodiscard]] std::size_t place(std::size_t set, std::size_t column, std::size_t slot) const {
    const std::size_t window = (column / lanes * setup_.null.slots + slot) * lanes + column % lanes;
    return set * table_size_ + window * setup_.fields.count();
  }

  template <class Judge>
  HWY_NOINLINE void describe(std::size_t index, const Stages& stages, Judge judge) {
    Packer& waiting = groups_[index].waiting;
    Real* fields = fields_.data();
    Real* levels = waiting.series();
    Slots slots = waiting.pop();
    std::array<std::size_t, lanes> places{};
    for (int lane = 0; lane < lanes; ++lane)
      places[lane] = place(0, slots.at(Slots::column, lane), slots.at(Slots::slot, lane));
    const auto for_each_record = [&, records = records_.data()](auto use) SHOAL_LANE_LAMBDA {
      for (std::size_t set = 0; set < sets_; ++set) {
        float* table = records + set * table_size_;
        for (unsigned rest = slots.unrejected_lanes_for(set); rest != 0; rest &= rest - 1)
          use(table + places[std::countr_zero(rest)], std::countr_zero(rest));
      }
    };
    // The records lie far apart, and are fetched while the windows are described.
    for_each_record([](const float* record, int /*lane*/) { __builtin_prefetch(record, 1); });
    const Stages::Measured measured =
        stages.describe(setup_.windows[index], *groups_[index].fft, levels, fields);
    fields[setup_.fields.sigma()] = slots.parameters().sigma;
    const std::ptrdiff_t field_count = setup_.fields.count();
    for_each_record([=](float* record, int lane) {
      const float* from = floats(fields) + lane;
      HWY_UNROLL(4)
      for (std::ptrdiff_t field = 0; field < field_count; ++field) record[field] = from[field * lanes];
    });
    judge(measured, slots);
  }

  Setup setup_;
  std::vector<Group> groups_;
  Buffer<Real> fields_;  ///< [field][slot] while reducing
  std::size_t sets_ = 0;
  std::size_t table_size_ = 0;
  /// [set][replicate / lanes][slot][lane][field]: a window touches one cache line.
  std::vector<float> records_;
};

}  // namespace SHOAL_LANES_NAMESPACE
SHOAL_AFTER_LANES();

#endif
