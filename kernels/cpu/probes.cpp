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
    levels.reserve(setup.whole.size + 1);
    fields.reserve(setup.fields.count());
  }

  [[nodiscard]] static SHOAL_LANE LaneAddress address() { return {lane_numbers(), 0U, 0U}; }
  [[nodiscard]] static SHOAL_LANE Parameters<Real> typical() {
    return {1.0F, 0.2F, 0.5F, Real(1.0F) > Real(0.0F)};
  }

  /// Runs only independent multiply-adds, to measure the core's peak rate for comparison with the stages.
  void peak() const {
    Real* sums = stages.spare();
    std::array<Real, 10> running{};
    std::copy_n(sums, running.size(), running.begin());
    for (int round = 0; round < 1000; ++round) {
      HWY_UNROLL(10)
      for (Real& sum : running) sum = mul_add(sum, Real(0.5F), Real(1.0F));
    }
    std::copy_n(running.begin(), running.size(), sums);
  }
  void draw() const { floats(fields.data())[0] = hn::GetLane(stages.draw(address()).colour.v); }
  void sketch() const { *fields.data() = stages.sketch(address(), typical()).spread; }
  void fine_sketch() const { *fields.data() = stages.fine_sketch(address(), typical()).spread; }
  void phases() const { stages.draw_phases(address()); }
  void spectrum() const { stages.fill_spectrum(typical().colour); }
  void noise() const { stages.synthesise(address(), typical()); }
  void biomass() const {
    noise();
    *fields.data() = stages.populate(typical()).scale;
  }
  /// Stores a series for filter() and window().
  void keep_levels() {
    noise();
    const Stages::Populated populated = stages.populate(typical());
    std::copy_n(populated.levels, setup.null.years, levels.data());
    levels.data()[setup.null.years] = populated.scale;
  }
  void filter() const {
    const Real cv = stages.measure({.levels = levels.data(), .scale = levels.data()[setup.null.years]});
    *fields.data() = cv + stages.rough_exponent().exponent.value;
  }
  void window() {
    const Periodogram& shape = storage.windows[storage.windows.size() / 2];
    std::copy_n(levels.data(), shape.length, stages.series());
    stages.describe(shape, stages.real_plan(shape.size), stages.series(), fields.data());
  }

  SetupStorage storage;
  Setup setup;
  Stages stages;
  Buffer<Real> levels;
  Buffer<Real> fields;
};

std::vector<Stage> list_stages(const Experiment& experiment) {
  const auto bench = std::make_shared<StageBench>(experiment);
  bench->keep_levels();
  // Stages that consume their input are timed together with those that make it.
  return {{"parameters", lanes, [bench] { bench->draw(); }},
          {"sketch", lanes, [bench] { bench->sketch(); }},
          {"fine_sketch", lanes, [bench] { bench->fine_sketch(); }},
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
  if (!uses_sketch(bench.setup.null)) return {};
  const int years = bench.setup.null.years;
  const Interval cv_filter = bench.setup.null.cv_filter;
  SketchRecord record;
  for (std::uint32_t first = 0; first < attempts; first += lanes) {
    const LaneAddress address{lane_numbers() + Bits(first), 0U, 0U};
    const Parameters<Real> drawn = bench.stages.draw(address);
    bench.stages.synthesise(address, drawn);
    Real* series = bench.stages.populate(drawn).levels;
    const Real mean = to_biomass<Real>(Population::growth, series, series, years);
    const Mask outside = !inside(fit_trend(bench.setup, series, years, mean).cv, cv_filter);
    const SketchEstimate<Real> rough = bench.stages.sketch(address, drawn);
    const SketchEstimate<Real> fine = bench.stages.fine_sketch(address, drawn);
    const Mask rejected =
        !rough.may_pass(cv_filter) || (!rough.is_likely(cv_filter) && !fine.may_pass(cv_filter));
    record.outside += std::popcount(lane_set(outside));
    record.inside += std::popcount(lane_set(!outside));
    record.caught += std::popcount(lane_set(rejected && outside));
    record.mistaken += std::popcount(lane_set(rejected && !outside));
  }
  return record;
}

ApproximateFilterErrors probe_approximate_filters(const Experiment& experiment, std::uint32_t attempts) {
  const StageBench bench(experiment);
  const double years = experiment.null.years;
  ApproximateFilterErrors largest;
  for (std::uint32_t first = 0; first < attempts; first += lanes) {
    const LaneAddress address{lane_numbers() + Bits(first), 0U, 0U};
    const Parameters<Real> drawn = bench.stages.draw(address);
    bench.stages.synthesise(address, drawn);
    const Stages::Populated populated = bench.stages.populate(drawn);
    RoughSpread spread = bench.stages.rough_spread(populated);
    Real cv = bench.stages.measure(populated);
    const RoughExponent rough = bench.stages.rough_exponent();
    Real exponent_error = abs(rough.exponent.value - bench.stages.exact_exponent().value) / Real(rough.error);
    for (int lane = 0; lane < lanes; ++lane) {
      const double rough_angle = std::atan(std::sqrt(std::max(floats(&spread.value)[lane] - 1, 0.0F)));
      const double angle = std::atan(floats(&cv)[lane] * std::sqrt((years - 1) / years));
      largest.cv = std::max(largest.cv, std::abs(rough_angle - angle) / std::atan(spread.error));
      largest.exponent = std::max<double>(largest.exponent, floats(&exponent_error)[lane]);
    }
  }
  return largest;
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

std::vector<float> probe_amplitudes(int years, float beta) {
  const std::vector<BinPlaces> bins = place_bins(FftPlan(years), sizeof(Real));
  const Real decay = amplitude_decay(Real(beta));
  const AmplitudeSteps next(decay);
  std::vector<float> sizes(years);
  Real low = amplitude(decay, std::log2(static_cast<float>(fine_phases - 1)));
  Real high = amplitude(decay, std::log2(static_cast<float>(years)));
  for (int k = 1; k <= years / 2; ++k) {
    high = next.quadratic(high, bins[k - 1].high_step);
    sizes[years - k] = hn::GetLane(high.v);
    if (k < fine_phases) continue;
    low = next.cubic(low, bins[k - 1].low_step);
    sizes[k] = hn::GetLane(low.v);
  }
  return sizes;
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
HWY_EXPORT(probe_approximate_filters);
HWY_EXPORT(probe_noise);
HWY_EXPORT(probe_power);
HWY_EXPORT(probe_amplitudes);
HWY_EXPORT(probe_rough_power);

std::vector<Stage> stages(const Experiment& experiment, const InstructionSet& set) {
  return SHOAL_DISPATCH(list_stages, set)(experiment);
}

SketchRecord sketch_record(const Experiment& experiment, std::uint32_t attempts, const InstructionSet& set) {
  return SHOAL_DISPATCH(probe_sketch, set)(experiment, attempts);
}

ApproximateFilterErrors approximate_filter_errors(const Experiment& experiment, std::uint32_t attempts,
                                                  const InstructionSet& set) {
  return SHOAL_DISPATCH(probe_approximate_filters, set)(experiment, attempts);
}

std::vector<float> noise(const Experiment& experiment, std::uint32_t replicate, float beta,
                         const InstructionSet& set) {
  return SHOAL_DISPATCH(probe_noise, set)(experiment, replicate, beta);
}

std::vector<float> power(const std::vector<float>& values, const InstructionSet& set) {
  return SHOAL_DISPATCH(probe_power, set)(values);
}

std::vector<float> stepped_amplitudes(int years, float beta, const InstructionSet& set) {
  return SHOAL_DISPATCH(probe_amplitudes, set)(years, beta);
}

float rough_power(float level, float highest, const InstructionSet& set) {
  return SHOAL_DISPATCH(probe_rough_power, set)(level, highest);
}

}  // namespace shoal::kernels::cpu
#endif
