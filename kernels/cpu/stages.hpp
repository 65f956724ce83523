// The stages of an attempt, each on one vector of series. Compiled once for each instruction set.

/// Owns the scratch of the stages. It is one block, so that at 200 years it stays in the first-level cache:
/// the noise takes its first n vectors, and the half of the transform that is thrown away is reused.
class Stages {
 public:
  void load(const Plan& plan) {
    plan_ = plan;
    const int n = plan.whole.size;
    if (synthesis_.size != n) {
      synthesis_ = FftPlan(n);
      bins_ = place_bins(synthesis_, sizeof(Real));
    }
    whole_ = &real_plan(n);
    work_.reserve(3 * static_cast<std::size_t>(n));
    spare_.reserve(3 * static_cast<std::size_t>(n));
    phases_.reserve(4 * static_cast<std::size_t>(phase_blocks()));
  }

  const RealFftPlan& real_plan(int size) {
    return real_plans_.try_emplace(size, size, sizeof(Real)).first->second;
  }

  /// Unscaled noise after synthesise(), and production after produce_levels().
  [[nodiscard]] Real* series() const { return work_.data(); }
  /// Scratch of 3n vectors that synthesise() and populate() leave alone.
  [[nodiscard]] Real* spare() const { return spare_.data(); }

  HWY_NOINLINE Parameters<Real> draw(const LaneAddress& address) const {
    return draw_parameters(plan_, address);
  }

  HWY_NOINLINE void draw_phases(const LaneAddress& address) const {
    const std::uint64_t seed = plan_.null.seed;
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
    const auto fill = plan_.null.synthesis == Synthesis::independent ? fill_bins<Synthesis::independent>
                                                                     : fill_bins<Synthesis::mirrored>;
    fill(plan_, bins_, phases_.data(), beta, reinterpret_cast<Point*>(work_.data()));
  }

  void synthesise(const LaneAddress& address, Real beta) const {
    draw_phases(address);
    fill_spectrum(beta);
    transform(synthesis_, reinterpret_cast<Point*>(work_.data()), Outputs::first_half);
  }

  HWY_NOINLINE Mask check_noise(Real beta) const {
    const int years = plan_.null.years;
    const Trend<Real> trend = fit_trend(plan_, series(), years, series_mean<Real>(series(), years));
    Real* scratch = work_.data() + plan_.whole.size;
    return noise_passes(plan_, exponent(plan_.whole, *whole_, series(), trend, scratch, spare()), beta);
  }

  struct Populated {
    Real* levels;
    Mask may_pass;  ///< false only where the CV is certain to fail its filter
  };

  HWY_NOINLINE Populated populate(const Parameters<Real>& drawn) const {
    const int years = plan_.null.years;
    if (plan_.null.population == Population::production) {
      Real* levels = work_.data() + plan_.whole.size;
      produce(series(), levels, years, drawn, setting(plan_.null.production_floor));
      return {levels, cv_may_pass(0.01F, [&](int t) SHOAL_LANE_LAMBDA { return levels[t]; })};
    }
    Real* levels = series();
    const Real highest = grow(plan_, levels, levels, drawn.sigma);
    // A level in fixed point, read as a float, is 2^level or up to 6.15% more (Schraudolph 1999). Adding
    // 1.5 × 2^15 leaves it in the low bits with eight after the point.
    const float magic = 49152.0F + 127.0F;
    const Real offset = Real(magic) - highest;
    return {levels, cv_may_pass(0.14F, [&](int t) SHOAL_LANE_LAMBDA {
              return from_bits(shift_left<15>(to_bits(max(levels[t] + offset, Real(magic - 40)))));
            })};
  }

  struct Filtered {
    Mask cv_passes;
    Mask beta_passes;
  };

  /// Overwrites series().
  HWY_NOINLINE Filtered filter(Real* levels) const {
    const int years = plan_.null.years;
    Real* biomass = work_.data() + 2 * whole_->complex.size;
    const Real mean = to_biomass<Real>(plan_.null.population, levels, biomass, years);
    const Trend<Real> trend = fit_trend(plan_, biomass, years, mean);
    return {inside(trend.cv, plan_.null.cv_filter),
            exponent_passes(plan_, exponent(plan_.whole, *whole_, biomass, trend, work_.data(), biomass))};
  }

  /// Fills `fields` from the levels in `window`. Overwrites the window and series().
  HWY_NOINLINE void describe(const Periodogram& shape, const RealFftPlan& fft, Real* window,
                             Real* fields) const {
    const Trend<Real> trend = describe_window<Real>(plan_, window, shape.length, fields);
    fields[Measure::beta] = exponent(shape, fft, window, trend, work_.data(), window).value;
  }

 private:
  [[nodiscard]] int phase_blocks() const { return 2 + plan_.whole.size / 2 / block_bytes; }

  /// `error` bounds the relative error that `biomass` brings to 1 + CV².
  template <class Biomass>
  SHOAL_LANE Mask cv_may_pass(float error, Biomass biomass) const {
    const auto years = static_cast<float>(plan_.null.years);
    const Sums<Real> moments =
        sum_over<Real>(plan_.null.years, [&](Sums<Real>& sums, int t) SHOAL_LANE_LAMBDA {
          const Real value = biomass(t);
          sums.first = sums.first + value;
          sums.second = mul_add(value, value, sums.second);
        });
    const Real ratio = moments.second * Real(years) / (moments.first * moments.first);
    const auto limit = [&](double cv) { return static_cast<float>(1 + cv * cv * (years - 1) / years); };
    return ratio < Real(limit(plan_.null.cv_filter.high) * (1 + error)) &&
           ratio > Real(limit(plan_.null.cv_filter.low) / (1 + error));
  }

  HWY_NOINLINE Exponent<Real> exponent(const Periodogram& shape, const RealFftPlan& fft, Real* values,
                                       const Trend<Real>& trend, Real* scratch, Real* power) const {
    const int* place = fft.place.data();
    prepare_periodogram(plan_, Periodogram(shape), values, Trend<Real>(trend),
                        [=](int t, Real value) SHOAL_LANE_LAMBDA { *at_byte(scratch, place[t]) = value; });
    power_spectrum(fft, scratch, power);
    return exponent_of<Real>(plan_, shape, [=](int i) SHOAL_LANE_LAMBDA { return power[i]; });
  }

  Plan plan_;
  FftPlan synthesis_;
  std::vector<BinPlaces> bins_;
  std::map<int, RealFftPlan> real_plans_;
  const RealFftPlan* whole_ = nullptr;
  Buffer<Real> work_;
  Buffer<Real> spare_;
  Buffer<Bits> phases_;
};
