// The stages of an attempt, each on one vector of series.
#if defined(SHOAL_CPU_STAGES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SHOAL_CPU_STAGES_INL
#undef SHOAL_CPU_STAGES_INL
#else
#define SHOAL_CPU_STAGES_INL
#endif

#include <map>

#include "kernels/cpu/spectrum-inl.hpp"
#include "kernels/model/noise-inl.hpp"
#include "kernels/model/sketch-inl.hpp"
#include "kernels/model/window-inl.hpp"

SHOAL_BEFORE_LANES();
namespace SHOAL_LANES_NAMESPACE {

/// Owns the scratch of the stages. It is one block, so that at 200 years it stays in the first-level cache:
/// the noise takes its first n vectors, and the half of the transform that is thrown away is reused.
class Stages {
 public:
  void load(const Setup& setup) {
    setup_ = setup;
    const int n = setup.whole.size;
    if (synthesis_.size != n) {
      synthesis_ = FftPlan(n);
      bins_ = place_bins(synthesis_, sizeof(Real));
      sketch_ = Sketch(n);
    }
    whole_ = &real_plan(n);
    work_.reserve(3 * static_cast<std::size_t>(n));
    spare_.reserve(3 * static_cast<std::size_t>(n));
    phases_.reserve(4 * static_cast<std::size_t>(phase_blocks()));
  }

  const RealFftPlan& real_plan(int size) {
    return real_plans_.try_emplace(size, size, sizeof(Real)).first->second;
  }

  /// Unscaled noise after synthesise(), and production after populate() in a model that has it.
  [[nodiscard]] Real* series() const { return work_.data(); }
  /// Scratch of 3n vectors that synthesise() and populate() leave alone.
  [[nodiscard]] Real* spare() const { return spare_.data(); }

  HWY_NOINLINE Parameters<Real> draw(const LaneAddress& address) const {
    return draw_parameters(setup_, address);
  }

  /// Only where Sketch::serves().
  [[nodiscard]] HWY_NOINLINE Mask sketch(const LaneAddress& address, const Parameters<Real>& drawn) const {
    return sketch_attempt(setup_, sketch_, address, drawn).may_pass;
  }

  HWY_NOINLINE void draw_phases(const LaneAddress& address) const {
    const std::uint64_t seed = setup_.null.seed;
    const LaneAddress at = address;
    Bits* out = phases_.data();
    const int blocks = phase_blocks();
    for (int block = 0; block < blocks; ++block, out += 4) {
      const Words words = random_words(seed, at, Purpose::phases, block);
      out[0] = words.x;
      out[1] = words.y;
      out[2] = words.z;
      out[3] = words.w;
    }
  }

  SHOAL_LANE void fill_spectrum(Real beta) const {
    auto* points = reinterpret_cast<Point*>(work_.data());
    switch (setup_.null.synthesis) {
      case Synthesis::independent:
        return fill_bins<Synthesis::independent>(setup_, bins_, phases_.data(), beta, points);
      case Synthesis::mirrored:
        return fill_bins<Synthesis::mirrored>(setup_, bins_, phases_.data(), beta, points);
    }
  }

  void synthesise(const LaneAddress& address, const Parameters<Real>& drawn) const {
    if (needs_transform(setup_.null.noise)) {
      draw_phases(address);
      fill_spectrum(drawn.colour);
      transform(synthesis_, reinterpret_cast<Point*>(work_.data()), Outputs::first_half);
    }
    finish_noise(setup_, address, drawn, series());
  }

  HWY_NOINLINE Mask check_noise(Real beta) const {
    const int years = setup_.null.years;
    const Trend<Real> trend = fit_trend(setup_, series(), years, series_mean<Real>(series(), years));
    Real* scratch = work_.data() + setup_.whole.size;
    return noise_passes(setup_, exponent(setup_.whole, *whole_, series(), trend, scratch, spare()), beta);
  }

  struct Populated {
    Real* levels;
    Mask may_pass;  ///< false only where the CV is certain to fail its filter
  };

  HWY_NOINLINE Populated populate(const Parameters<Real>& drawn) const {
    return with_population(setup_.null.population, [&](auto model) SHOAL_LANE_LAMBDA {
      Real* levels = model.keeps_noise ? series() + setup_.whole.size : series();
      const Real scale = model.run(setup_, series(), levels, drawn);
      if (setup_.null.filter_on == FilterOn::window)
        return Populated{.levels = levels, .may_pass = Real(1.0F) > Real(0.0F)};
      const auto rough = [&](int t) SHOAL_LANE_LAMBDA { return model.rough_biomass(levels[t], scale); };
      return Populated{.levels = levels, .may_pass = cv_may_pass(model.rough_error, rough)};
    });
  }

  struct Filtered {
    Mask cv_passes;
    Mask beta_passes;
  };

  /// Overwrites series().
  HWY_NOINLINE Filtered filter(Real* levels) const {
    const int years = setup_.null.years;
    Real* biomass = work_.data() + 2 * whole_->complex.size;
    const Real mean = to_biomass<Real>(setup_.null.population, levels, biomass, years);
    const Trend<Real> trend = fit_trend(setup_, biomass, years, mean);
    return {inside(trend.cv, setup_.null.cv_filter),
            exponent_passes(setup_, exponent(setup_.whole, *whole_, biomass, trend, work_.data(), biomass))};
  }

  /// Fills `fields` from the levels in `window`, and says what the filters make of it. Overwrites the window
  /// and series().
  HWY_NOINLINE Filtered describe(const Periodogram& shape, const RealFftPlan& fft, Real* window,
                                 Real* fields) const {
    const Trend<Real> trend = describe_window<Real>(setup_, window, shape.length, fields);
    const Exponent<Real> own = exponent(shape, fft, window, trend, work_.data(), window);
    fields[Measure::beta] = own.value;
    return {inside(trend.cv, setup_.null.cv_filter), exponent_passes(setup_, own)};
  }

 private:
  [[nodiscard]] int phase_blocks() const { return 2 + setup_.whole.size / 2 / block_bytes; }

  /// `error` bounds the relative error that `biomass` brings to 1 + CV².
  template <class Biomass>
  SHOAL_LANE Mask cv_may_pass(float error, Biomass biomass) const {
    const auto years = static_cast<float>(setup_.null.years);
    const Sums<Real> moments =
        sum_over<Real>(setup_.null.years, [&](Sums<Real>& sums, int t) SHOAL_LANE_LAMBDA {
          const Real value = biomass(t);
          sums.first = sums.first + value;
          sums.second = mul_add(value, value, sums.second);
        });
    const Real ratio = moments.second * Real(years) / (moments.first * moments.first);
    const auto limit = [&](double cv) { return static_cast<float>(1 + cv * cv * (years - 1) / years); };
    return ratio < Real(limit(setup_.null.cv_filter.high) * (1 + error)) &&
           ratio > Real(limit(setup_.null.cv_filter.low) / (1 + error));
  }

  HWY_NOINLINE Exponent<Real> exponent(const Periodogram& shape, const RealFftPlan& fft, Real* values,
                                       const Trend<Real>& trend, Real* scratch, Real* power) const {
    const int* place = fft.place.data();
    prepare_periodogram(setup_, Periodogram(shape), values, Trend<Real>(trend),
                        [=](int t, Real value) SHOAL_LANE_LAMBDA { *at_byte(scratch, place[t]) = value; });
    power_spectrum(fft, scratch, power);
    return exponent_of<Real>(setup_, shape, [=](int i) SHOAL_LANE_LAMBDA { return power[i]; });
  }

  Setup setup_;
  Sketch sketch_;
  FftPlan synthesis_;
  std::vector<BinPlaces> bins_;
  std::map<int, RealFftPlan> real_plans_;
  const RealFftPlan* whole_ = nullptr;
  Buffer<Real> work_;
  Buffer<Real> spare_;
  Buffer<Bits> phases_;
};

}  // namespace SHOAL_LANES_NAMESPACE
SHOAL_AFTER_LANES();

#endif
