// The stages of an attempt, each on one vector of series.
#if defined(SHOAL_CPU_STAGES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SHOAL_CPU_STAGES_INL
#undef SHOAL_CPU_STAGES_INL
#else
#define SHOAL_CPU_STAGES_INL
#endif

#include <map>

#include "kernels/cpu/approximate_filters-inl.hpp"
#include "kernels/cpu/spectrum-inl.hpp"
#include "kernels/model/noise-inl.hpp"
#include "kernels/model/sketch-inl.hpp"
#include "kernels/model/window-inl.hpp"

SHOAL_BEFORE_LANES();
namespace SHOAL_LANES_NAMESPACE {

/// Writes a series' biomass less an offset, and sums it in the same pass. The line that is returned fits the
/// values written, but the CV is that of the biomass itself.
template <class Excess>
SHOAL_LANE Trend<Real> place_biomass(const Setup& setup, const Real* levels, Excess excess, Placed placed) {
  const int years = setup.null.years;
  const float* ramp = setup.tables + setup.ramp;
  // To avoid cancellation, the offset must be near the mean when the CV is small, and near 0 when it is
  // large.
  const Real offset = excess(min(min(levels[0], levels[years / 2]), levels[years - 1]), 0.0F);
  Real total = 0.0F;
  Sums<Real> moments{0.0F, 0.0F};
  const auto put = [&](int t, Real value) SHOAL_LANE_LAMBDA {
    placed[t] = value;
    total = total + value;
    moments.first = mul_add(value, Real(ramp[t]), moments.first);
    moments.second = mul_add(value, value, moments.second);
  };
  int t = 0;
  for (; t + 2 <= years; t += 2) {
    const Real even = excess(levels[t], offset);
    const Real odd = excess(levels[t + 1], offset);
    put(t, even);
    put(t + 1, odd);
  }
  if (t < years) put(t, excess(levels[t], offset));

  const auto n = static_cast<float>(years);
  const Real mean = total * Real(1 / n);
  const Sums<Real> about_mean{neg_mul_add(total, Real((n - 1) / 2), moments.first),
                              max(neg_mul_add(total, mean, moments.second), Real(0.0F))};
  Trend<Real> trend = trend_from(about_mean, years, mean + offset);
  trend.start = trend.start - offset;
  return trend;
}

/// Owns the scratch memory of the stages. It is one block, so that at 200 years it stays in the first-level
/// cache. The noise takes its first n vectors, and the discarded half of the transform is reused.
class Stages {
 public:
  void load(const Setup& setup) {
    setup_ = setup;
    const int n = setup.whole.size;
    if (synthesis_.size != n) {
      synthesis_ = FftPlan(n);
      bins_ = Bins(synthesis_);
      sketch_ = Sketch(n);
      fine_sketch_ = FineSketch(n);
    }
    whole_ = &real_plan(n);
    work_.reserve(4 * static_cast<std::size_t>(n));
    spare_.reserve(3 * static_cast<std::size_t>(n));
    phases_.reserve(4 * static_cast<std::size_t>(phase_blocks()));
  }

  const RealFftPlan& real_plan(int size) {
    return real_plans_.try_emplace(size, size, sizeof(Real)).first->second;
  }

  /// Holds unscaled noise after synthesise(), and production after populate() in the production model.
  [[nodiscard]] Real* series() const { return work_.data(); }
  /// Scratch of 3n vectors that synthesise() and populate() leave alone.
  [[nodiscard]] Real* spare() const { return spare_.data(); }

  HWY_NOINLINE Parameters<Real> draw(const LaneAddress& address) const {
    return draw_parameters(setup_, address);
  }

  /// Returns what draw() would. `before` is this function's result for each slot's previous attempt, so a σ
  /// and M that the slot keeps need not be drawn again.
  HWY_NOINLINE Parameters<Real> draw_after(const LaneAddress& address, const Parameters<Real>& before) const {
    constexpr float no_valid_sigma = -1;
    Parameters<Real> drawn = draw_from_density(setup_, address);
    const bool keeps_sigma = setup_.null.redraw == Redraw::colour;
    const Mask keeps = !((address.attempt & Bits(keeps_sigma ? attempts_per_sigma - 1 : 0)) == Bits(0U));
    Mask can_be_kept = drawn.valid;
    if (setup_.draws_mortality && !all_lanes(keeps))
      can_be_kept = draw_mortality(setup_, address, drawn.mortality) && can_be_kept;
    drawn.sigma = select(keeps, before.sigma, select(can_be_kept, drawn.sigma, no_valid_sigma));
    drawn.mortality = select(keeps, before.mortality, drawn.mortality);
    drawn.valid = drawn.valid && drawn.sigma > Real(no_valid_sigma);
    return drawn;
  }

  /// Call sketch() and fine_sketch() only if uses_sketch() is true.
  [[nodiscard]] HWY_NOINLINE SketchEstimate<Real> sketch(const LaneAddress& address,
                                                         const Parameters<Real>& drawn) const {
    return sketch_attempt(setup_, sketch_, address, drawn.colour, drawn.sigma);
  }
  [[nodiscard]] HWY_NOINLINE SketchEstimate<Real> fine_sketch(const LaneAddress& address,
                                                              const Parameters<Real>& drawn) const {
    return sketch_attempt(setup_, fine_sketch_, address, drawn.colour, drawn.sigma);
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

  [[nodiscard]] HWY_NOINLINE Exponent<Real> noise_exponent() const {
    const int years = setup_.null.years;
    const Trend<Real> trend = fit_trend(setup_, series(), years, series_mean<Real>(series(), years));
    find_power(setup_.whole, *whole_, series(), trend, series() + setup_.whole.size);
    return exponent(setup_.whole);
  }

  struct Populated {
    Real* levels;
    Real scale;  ///< what the model's run() returned
  };

  HWY_NOINLINE Populated populate(const Parameters<Real>& drawn) const {
    return with_population(setup_.null.population, [&](auto model) SHOAL_LANE_LAMBDA {
      return Populated{.levels = own_levels(), .scale = model.run(setup_, series(), own_levels(), drawn)};
    });
  }

  [[nodiscard]] HWY_NOINLINE RoughSpread rough_spread(const Populated& populated) const {
    return with_population(setup_.null.population, [&](auto model) SHOAL_LANE_LAMBDA {
      return RoughSpread::of(model, populated.levels, setup_.null.years, populated.scale);
    });
  }

  /// What the filters judge.
  struct Measured {
    Real cv;
    Exponent<Real> exponent;
  };

  /// Returns the CV, and computes the power spectrum for rough_exponent() and exact_exponent(). It preserves
  /// what populate() made.
  [[nodiscard]] HWY_NOINLINE Real measure(const Populated& populated) const {
    const Placed biomass{.scratch = free_scratch(), .place = whole_->place.data()};
    const Trend<Real> trend = with_population(setup_.null.population, [&](auto model) SHOAL_LANE_LAMBDA {
      return place_biomass(setup_, populated.levels, typename decltype(model)::Excess(populated.scale),
                           biomass);
    });
    find_power(setup_.whole, *whole_, biomass, trend, biomass.scratch);
    return trend.cv;
  }

  [[nodiscard]] HWY_NOINLINE RoughExponent rough_exponent() const {
    return RoughExponent::of(setup_, setup_.whole, spare());
  }
  [[nodiscard]] Exponent<Real> exact_exponent() const { return exponent(setup_.whole); }

  /// Fills every field except σ from the levels in `window`. It overwrites `window`, but preserves what
  /// populate() made.
  HWY_NOINLINE Measured describe(const Periodogram& shape, const RealFftPlan& fft, Real* window,
                                 Real* fields) const {
    const Trend<Real> trend = describe_window<Real>(setup_, window, shape.length, fields);
    find_power(shape, fft, window, trend, free_scratch());
    const Exponent<Real> own = exponent(shape);
    fields[Measure::beta] = own.value;
    return {.cv = trend.cv, .exponent = own};
  }

 private:
  [[nodiscard]] int phase_blocks() const { return 2 + setup_.whole.size / 2 / block_bytes; }

  [[nodiscard]] Real* own_levels() const {
    const bool is_apart =
        with_population(setup_.null.population, [](auto model) { return model.keeps_noise; });
    return series() + (is_apart ? setup_.whole.size : 0);
  }

  /// Returns scratch of 2n vectors, as many as a transform of odd size needs.
  [[nodiscard]] Real* free_scratch() const { return own_levels() + setup_.whole.size; }

  /// Computes the power spectrum into spare().
  template <class Series>
  HWY_NOINLINE void find_power(const Periodogram& shape, const RealFftPlan& fft, Series values,
                               const Trend<Real>& trend, Real* scratch) const {
    const Placed placed{.scratch = scratch, .place = fft.place.data()};
    prepare_periodogram(setup_, Periodogram(shape), values, Trend<Real>(trend),
                        [=](int t, Real value) SHOAL_LANE_LAMBDA { placed[t] = value; });
    power_spectrum(fft, scratch, spare());
  }

  [[nodiscard]] HWY_NOINLINE Exponent<Real> exponent(const Periodogram& shape) const {
    const Real* power = spare();
    return exponent_of<Real>(setup_, shape, [=](int i) SHOAL_LANE_LAMBDA { return power[i]; });
  }

  Setup setup_;
  Sketch sketch_;
  FineSketch fine_sketch_;
  FftPlan synthesis_;
  Bins bins_;
  std::map<int, RealFftPlan> real_plans_;
  const RealFftPlan* whole_ = nullptr;
  Buffer<Real> work_;
  Buffer<Real> spare_;
  Buffer<Bits> phases_;
};

}  // namespace SHOAL_LANES_NAMESPACE
SHOAL_AFTER_LANES();

#endif
