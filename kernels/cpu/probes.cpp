#include "kernels/cpu/probes.hpp"

#include <memory>

#include "kernels/cpu/highway.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/cpu/probes.cpp"
#include <hwy/foreach_target.h>

#include "kernels/cpu/stages-inl.hpp"

SHOAL_BEFORE_LANES();
namespace SHOAL_LANES_NAMESPACE {

struct StageBench {
  explicit StageBench(const Experiment& experiment) : storage(experiment), setup(storage.setup()) {
    stages.load(setup);
    levels.reserve(setup.whole.size);
    fields.reserve(setup.fields.count());
  }

  [[nodiscard]] static SHOAL_LANE LaneAddress address() { return {lane_numbers(), 0U, 0U}; }
  [[nodiscard]] static SHOAL_LANE Parameters<Real> typical() {
    return {1.0F, 0.2F, 0.5F, Real(1.0F) > Real(0.0F)};
  }

  /// Nothing but independent multiply-adds: the core's arithmetic peak, to set the stages against.
  void peak() const {
    Real* sums = levels.data();
    std::array<Real, 10> running{};
    std::copy_n(sums, running.size(), running.begin());
    for (int round = 0; round < 1000; ++round) {
      HWY_UNROLL(10)
      for (Real& sum : running) sum = mul_add(sum, Real(0.5F), Real(1.0F));
    }
    std::copy_n(running.begin(), running.size(), sums);
  }
  void draw() const { floats(fields.data())[0] = hn::GetLane(stages.draw(address()).colour.v); }
  void outline() const { *fields.data() = one_if<Real>(stages.sketch(address(), typical())); }
  void phases() const { stages.draw_phases(address()); }
  void spectrum() const { stages.fill_spectrum(typical().colour); }
  void noise() const { stages.synthesise(address(), typical()); }
  void biomass() const {
    noise();
    std::copy_n(stages.populate(typical()).levels, setup.null.years, levels.data());
  }
  void filter() const { stages.filter(levels.data()); }
  void window() {
    const Periodogram& shape = storage.windows[storage.windows.size() / 2];
    std::copy_n(levels.data(), shape.length, stages.spare());
    stages.describe(shape, stages.real_plan(shape.size), stages.spare(), fields.data());
  }

  SetupStorage storage;
  Setup setup;
  Stages stages;
  Buffer<Real> levels;
  Buffer<Real> fields;
};

std::vector<Stage> list_stages(const Experiment& experiment) {
  const auto bench = std::make_shared<StageBench>(experiment);
  bench->biomass();
  // Stages that consume their input are timed together with those that make it.
  return {{"parameters", lanes, [bench] { bench->draw(); }},
          {"sketch", lanes, [bench] { bench->outline(); }},
          {"phases", lanes, [bench] { bench->phases(); }},
          {"spectrum", lanes, [bench] { bench->spectrum(); }},
          {"phases_to_noise", lanes, [bench] { bench->noise(); }},
          {"phases_to_biomass", lanes, [bench] { bench->biomass(); }},
          {"filters", lanes, [bench] { bench->filter(); }},
          {"window", lanes, [bench] { bench->window(); }},
          {"10000_multiply_adds", lanes, [bench] { bench->peak(); }}};
}

SketchRecord probe_sketch(const Experiment& experiment, std::uint32_t attempts) {
  const StageBench bench(experiment);
  if (!Sketch::serves(bench.setup.null)) return {};
  const int years = bench.setup.null.years;
  SketchRecord record;
  for (std::uint32_t first = 0; first < attempts; first += lanes) {
    const LaneAddress address{lane_numbers() + Bits(first), 0U, 0U};
    const Parameters<Real> drawn = bench.stages.draw(address);
    bench.stages.synthesise(address, drawn);
    Real* series = bench.stages.populate(drawn).levels;
    const Real mean = to_biomass<Real>(Population::growth, series, series, years);
    const Mask over =
        fit_trend(bench.setup, series, years, mean).cv >= setting(bench.setup.null.cv_filter.high);
    const Mask rejected = !bench.stages.sketch(address, drawn);
    record.over += std::popcount(lane_set(over));
    record.under += std::popcount(lane_set(!over));
    record.caught += std::popcount(lane_set(rejected && over));
    record.mistaken += std::popcount(lane_set(rejected && !over));
  }
  return record;
}

std::vector<float> first_lane(Real* vectors, std::size_t count) {
  std::vector<float> values(count);
  for (std::size_t i = 0; i < count; ++i) values[i] = *floats(vectors + i);
  return values;
}

std::vector<float> probe_noise(const Experiment& experiment, std::uint32_t replicate, float beta) {
  const StageBench bench(experiment);
  Parameters<Real> drawn = StageBench::typical();
  drawn.colour = beta;
  bench.stages.synthesise({replicate, 0U, 0U}, drawn);
  return first_lane(bench.stages.series(), experiment.null.years);
}

std::vector<float> probe_power(const std::vector<float>& values) {
  const RealFftPlan fft(static_cast<int>(values.size()), sizeof(Real));
  Buffer<Real> work;
  work.reserve(3 * values.size());
  for (int t = 0; t < fft.size; ++t) *at_byte(work.data(), fft.place[t]) = values[t];
  Real* power = work.data() + 2 * values.size();
  power_spectrum(fft, work.data(), power);
  return first_lane(power, values.size() / 2);
}

float probe_rough_power(float level, float highest) {
  return hn::GetLane(Growth::rough_biomass(level, highest).v);
}

}  // namespace SHOAL_LANES_NAMESPACE
SHOAL_AFTER_LANES();

#if HWY_ONCE
namespace shoal::kernels::cpu {

HWY_EXPORT(list_stages);
HWY_EXPORT(probe_sketch);
HWY_EXPORT(probe_noise);
HWY_EXPORT(probe_power);
HWY_EXPORT(probe_rough_power);

std::vector<Stage> stages(const Experiment& experiment, const InstructionSet& set) {
  return SHOAL_DISPATCH(list_stages, set)(experiment);
}

SketchRecord sketch_record(const Experiment& experiment, std::uint32_t attempts, const InstructionSet& set) {
  return SHOAL_DISPATCH(probe_sketch, set)(experiment, attempts);
}

std::vector<float> noise(const Experiment& experiment, std::uint32_t replicate, float beta,
                         const InstructionSet& set) {
  return SHOAL_DISPATCH(probe_noise, set)(experiment, replicate, beta);
}

std::vector<float> power(const std::vector<float>& values, const InstructionSet& set) {
  return SHOAL_DISPATCH(probe_power, set)(values);
}

float rough_power(float level, float highest, const InstructionSet& set) {
  return SHOAL_DISPATCH(probe_rough_power, set)(level, highest);
}

}  // namespace shoal::kernels::cpu
#endif
