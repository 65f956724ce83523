// The cpu back end's engine. It splits a range of replicates into blocks. The pipeline finds an accepted
// attempt for every slot of a block, and each replicate is then reduced to its statistics.
#if defined(SHOAL_CPU_ENGINE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SHOAL_CPU_ENGINE_INL
#undef SHOAL_CPU_ENGINE_INL
#else
#define SHOAL_CPU_ENGINE_INL
#endif

#include "kernels/cpu/harvest-inl.hpp"
#include "kernels/cpu/pipeline-inl.hpp"
#include "kernels/series/moments.hpp"

SHOAL_BEFORE_LANES();
namespace SHOAL_LANES_NAMESPACE {

class BlockEngine final : public LaneEngine {
 public:
  void load(const Experiment& experiment) override {
    experiment_ = experiment;
    storage_ = SetupStorage(experiment);
    setup_ = storage_.setup();
    harvest_storage_ = HarvestStorage(experiment);
    pipeline_.load(setup_, storage_.windows.size());
    rows_.reserve(experiment.row_count());
  }

  void simulate(Replicates range, Outcome& outcome) override {
    const Variant own{.null = &experiment_.null, .outcome = &outcome};
    simulate_variants(range, {&own, 1});
  }

  void simulate_variants(Replicates range, std::span<const Variant> variants) override {
    for (const Variant& variant : variants) {
      variant.outcome->reset(experiment_, range.count);
      if (setup_.harvests) variant.outcome->attempts.resize(range.count);
    }
    const std::size_t block = block_replicates(range.count);
    for (std::size_t first = 0; first < range.count; first += block) {
      const Replicates part{range.first + first, std::min<std::size_t>(block, range.count - first)};
      pipeline_.sample(part, first, variants, stop);
      for (std::size_t set = 0; set < variants.size(); ++set)
        collect(part, first, set, *variants[set].outcome);
    }
  }

  std::vector<std::vector<double>> windows_of(std::uint64_t replicate) override {
    NullSettings exact = experiment_.null;
    exact.sketches = false;
    Outcome outcome{.traced = true};
    outcome.reset(experiment_, 1);
    const Variant own{.null = &exact, .outcome = &outcome};
    pipeline_.sample({replicate, 1}, 0, {&own, 1}, stop);

    std::vector<std::vector<double>> windows;
    for (int first = 0; first < exact.slots; first += lanes) {
      const int count = std::min(lanes, exact.slots - first);
      const LaneAddress address{static_cast<std::uint32_t>(replicate),
                                lane_numbers() + Bits(static_cast<std::uint32_t>(exact.first_slot + first)),
                                some_attempts(&outcome.attempts[first], count)};
      Real length_index = draw_window(setup_, address);
      Real* levels = make_again(address).levels;
      for (int lane = 0; lane < count; ++lane) {
        const int length = setup_.windows[static_cast<int>(floats(&length_index)[lane])].length;
        windows.push_back(biomass_over_mean({floats(levels + exact.years - length) + lane, lanes}, length));
      }
    }
    return windows;
  }

 private:
  /// A block's windows are written in no order, so they should fit the second-level cache. A much smaller
  /// block would lose more to the part-filled vectors at its end.
  static constexpr std::size_t block_series = 1 << 14;

  /// Returns a block size that splits the replicates evenly and is a whole number of vectors.
  [[nodiscard]] std::size_t block_replicates(std::size_t replicates) const {
    // A slot that keeps an unlucky σ takes hundreds of attempts, which would leave most lanes idle at the end
    // of each block. So there is only one.
    if (setup_.null.redraw == Redraw::colour) return replicates;
    const std::size_t blocks = 1 + replicates * setup_.null.slots / block_series;
    return (replicates + blocks * lanes - 1) / (blocks * lanes) * lanes;
  }

  /// Fills the outcome's columns from `first_column` on with the block that was just sampled.
  void collect(Replicates block, std::size_t first_column, std::size_t set, Outcome& outcome) {
    const WindowTable& windows = pipeline_.windows();
    const int rows = experiment_.row_count();
    for (std::size_t column = 0; column < block.count; column += lanes) {
      check_stop(stop);
      const std::size_t count = std::min<std::size_t>(lanes, block.count - column);
      if (setup_.harvests) {
        harvest({block.first + column, count}, first_column + column, outcome);
        continue;
      }
      windows.reduce(set, column, rows_.data());
      for (int row = 0; row < rows; ++row)
        std::copy_n(floats(rows_.data() + row), count, &outcome.at(row, first_column + column));
    }
    if (setup_.harvests || !outcome.traced) return;
    for (int slot = 0; slot < setup_.null.slots; ++slot) {
      float* minima = &outcome.minima[slot * outcome.replicates + first_column];
      for (std::size_t column = 0; column < block.count; ++column)
        minima[column] = windows.minimum(set, column, slot);
    }
  }

  static SHOAL_LANE Bits some_attempts(const std::uint32_t* attempts, int count) {
    std::array<std::uint32_t, lanes> padded{};
    std::copy_n(attempts, count, padded.begin());
    return load_bits(padded.data());
  }

  struct Remade {
    Real* levels;
    Real mortality;
  };

  /// Simulates the accepted series again, which costs less than moving whole series through the packers.
  SHOAL_LANE Remade make_again(const LaneAddress& address) const {
    const Stages& stages = pipeline_.stages();
    const Parameters<Real> drawn = stages.draw(address);
    stages.synthesise(address, drawn);
    return {.levels = stages.populate(drawn).levels, .mortality = drawn.mortality};
  }

  HWY_NOINLINE void harvest(Replicates range, std::size_t first_column, Outcome& outcome) {
    const LaneAddress address{lane_numbers() + Bits(static_cast<std::uint32_t>(range.first)),
                              static_cast<std::uint32_t>(setup_.null.first_slot),
                              some_attempts(&outcome.attempts[first_column], static_cast<int>(range.count))};
    const Remade remade = make_again(address);
    harvest_vector(harvest_storage_.setup(),
                   {.range = range,
                    .first_column = first_column,
                    .production = pipeline_.stages().series(),
                    .mortality = &remade.mortality},
                   harvest_scratch_, outcome, stop);
  }

  /// Works in double precision, which can follow a decline far below the range of a float.
  [[nodiscard]] std::vector<double> biomass_over_mean(Strided<float> levels, int length) const {
    std::vector<double> window(length);
    for (int t = 0; t < length; ++t) window[t] = levels[t];
    if (with_population(setup_.null.population, [](auto model) { return model.is_logarithmic; })) {
      const double highest = *std::max_element(window.begin(), window.end());
      for (double& value : window) value = std::exp2(value - highest);
    }
    const double centre = mean(window);
    for (double& value : window) value /= centre;
    return window;
  }

  Experiment experiment_;
  SetupStorage storage_;
  Setup setup_;
  Pipeline pipeline_;
  Buffer<Real> rows_;
  HarvestStorage harvest_storage_;
  Buffer<Real> harvest_scratch_;
};

}  // namespace SHOAL_LANES_NAMESPACE
SHOAL_AFTER_LANES();

#endif
