// The stages of an attempt, each on one vector of series. Compiled once for each instruction set.

/// coarse_phasor(), by a look-up in two registers where they are wide enough to hold its eight values.
class CoarsePhasors {
 public:
  SHOAL_LANE CoarsePhasors() : table_(coarse_phasor<Real>(lane_numbers())) {}

  SHOAL_LANE Point operator()(Bits phase) const {
    if constexpr (lanes < 8) return coarse_phasor<Real>(phase);
    const auto index = hn::IndicesFromVec(RealTag(), hn::BitCast(SignedTag(), (phase & Bits(7U)).v));
    return {hn::TableLookupLanes(table_.re.v, index), hn::TableLookupLanes(table_.im.v, index)};
  }

 private:
  Point table_;
};

/// Owns the scratch of the stages. It is one block, so that at 200 years it stays in the first-level cache:
/// the noise takes its first n vectors, and the half of the transform that is thrown away is reused.
class Stages {
 public:
  void load(const Plan& plan) {
    plan_ = plan;
    const int n = plan.whole.size;
    if (synthesis_.size != n) {
      synthesis_ = FftPlan(n);
      spectrum_ = SpectrumPlan(synthesis_, sizeof(Real));
    }
    whole_ = &real_plan(n);
    work_.reserve(3 * static_cast<std::size_t>(n));
    spare_.reserve(3 * static_cast<std::size_t>(n));
    phases_.reserve(4 * static_cast<std::size_t>(phase_blocks()));
  }

  const RealFftPlan& real_plan(int size) { return real_plans_.try_emplace(size, size).first->second; }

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

  HWY_NOINLINE void fill_spectrum(Real beta) const {
    if (plan_.null.synthesis == Synthesis::independent) {
      fill_bins<Synthesis::independent>(amplitude_decay(beta));
    } else {
      fill_bins<Synthesis::mirrored>(amplitude_decay(beta));
    }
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

  /// Puts the half spectrum straight into the form and order that the complex transform needs. Each amplitude
  /// waits in its own frequency's place.
  template <Synthesis synthesis>
  SHOAL_LANE void fill_bins(Real decay) const {
    auto* bytes = reinterpret_cast<std::uint8_t*>(work_.data());
    const auto point = [=](int place) SHOAL_LANE_LAMBDA { return reinterpret_cast<Point*>(bytes + place); };
    for (const auto& [place, log2_frequency] : spectrum_.primes)
      point(place)->re = amplitude(decay, log2_frequency);
    HWY_UNROLL(4)
    for (const auto& [place, first, second] : spectrum_.products)
      point(place)->re = point(first)->re * point(second)->re;

    const auto* phases = reinterpret_cast<const std::uint8_t*>(phases_.data());
    const Real nyquist = nyquist_bin(plan_, load_bits(phases), decay);
    *point(0) = {nyquist, Real(0.0F) - nyquist};
    const auto place = [=](const SpectrumPlan::Pair& pair, const BinPair<Real>& phasors) SHOAL_LANE_LAMBDA {
      join_halves(*point(pair.low_place), *point(pair.high_place), directions(synthesis, phasors),
                  pair.cosine, pair.tangent);
    };
    const std::uint8_t* coarse = phases + 4 * sizeof(Bits);
    const int n = synthesis_.size;
    const SpectrumPlan::Pair* pairs = spectrum_.pairs.data();
    const auto place_any = [&](int k) SHOAL_LANE_LAMBDA {
      const SpectrumPlan::Pair& pair = pairs[k - 1];
      place(pair, phasor_pair<Real>(k, n, load_bits(phases + pair.phases), load_bits(coarse + pair.phases)));
    };
    for (int k = 1; k < fine_phases; ++k) place_any(k);
    const CoarsePhasors phasor;
    for (const auto *pair = pairs + fine_phases - 1, *end = pairs + (n - 1) / 2; pair < end; ++pair) {
      const Bits byte = load_bits(coarse + pair->phases);
      place(*pair, {phasor(byte), phasor(shift_right<4>(byte))});
    }
    if (n % 2 == 0) place_any(n / 2);
  }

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
    const int* position = fft.position.data();
    prepare_periodogram(plan_, Periodogram(shape), values, Trend<Real>(trend),
                        [=](int t, Real value) SHOAL_LANE_LAMBDA { scratch[position[t]] = value; });
    power_spectrum(fft, scratch, power);
    return exponent_of<Real>(plan_, shape, [=](int i) SHOAL_LANE_LAMBDA { return power[i]; });
  }

  Plan plan_;
  FftPlan synthesis_;
  SpectrumPlan spectrum_;
  std::map<int, RealFftPlan> real_plans_;
  const RealFftPlan* whole_ = nullptr;
  Buffer<Real> work_;
  Buffer<Real> spare_;
  Buffer<Bits> phases_;
};
