// Single stages, reached from outside the pipeline. Compiled once for each instruction set.

struct StageBench {
  explicit StageBench(const Experiment& experiment) : storage(experiment), plan(storage.plan()) {
    sketch.load(plan);
    stages.load(plan);
    levels.reserve(plan.whole.size);
    fields.reserve(plan.fields.count());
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
  void draw() const { floats(fields.data())[0] = hn::GetLane(stages.draw(address()).beta.v); }
  void outline() const { *fields.data() = one_if<Real>(sketch.may_pass(address(), typical())); }
  void phases() const { stages.draw_phases(address()); }
  void spectrum() const { stages.fill_spectrum(typical().beta); }
  void noise() const { stages.synthesise(address(), typical().beta); }
  void biomass() const {
    noise();
    std::copy_n(stages.populate(typical()).levels, plan.null.years, levels.data());
  }
  void filter() const { stages.filter(levels.data()); }
  void window() {
    const Periodogram& shape = storage.windows[storage.windows.size() / 2];
    std::copy_n(levels.data(), shape.length, stages.spare());
    stages.describe(shape, stages.real_plan(shape.size), stages.spare(), fields.data());
  }

  PlanStorage storage;
  Plan plan;
  Sketch sketch;
  Stages stages;
  Buffer<Real> levels;
  Buffer<Real> fields;
};

inline std::vector<Stage> list_stages(const Experiment& experiment) {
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

inline SketchRecord probe_sketch(const Experiment& experiment, std::uint32_t attempts) {
  const StageBench bench(experiment);
  if (!Sketch::serves(bench.plan)) return {};
  const int years = bench.plan.null.years;
  SketchRecord record;
  for (std::uint32_t first = 0; first < attempts; first += lanes) {
    const LaneAddress address{lane_numbers() + Bits(first), 0U, 0U};
    const Parameters<Real> drawn = bench.stages.draw(address);
    bench.stages.synthesise(address, drawn.beta);
    Real* series = bench.stages.populate(drawn).levels;
    const Real mean = to_biomass<Real>(Population::growth, series, series, years);
    const Mask over =
        fit_trend(bench.plan, series, years, mean).cv >= setting(bench.plan.null.cv_filter.high);
    const Mask rejected = !bench.sketch.may_pass(address, drawn);
    record.over += std::popcount(lane_set(over));
    record.under += std::popcount(lane_set(!over));
    record.caught += std::popcount(lane_set(rejected && over));
    record.mistaken += std::popcount(lane_set(rejected && !over));
  }
  return record;
}

inline std::vector<float> first_lane(Real* vectors, std::size_t count) {
  std::vector<float> values(count);
  for (std::size_t i = 0; i < count; ++i) values[i] = *floats(vectors + i);
  return values;
}

inline std::vector<float> probe_noise(const Experiment& experiment, std::uint32_t replicate, float beta) {
  const StageBench bench(experiment);
  bench.stages.synthesise({replicate, 0U, 0U}, beta);
  return first_lane(bench.stages.series(), experiment.null.years);
}

inline std::vector<float> probe_power(const std::vector<float>& values) {
  const RealFftPlan plan(static_cast<int>(values.size()), sizeof(Real));
  Buffer<Real> work;
  work.reserve(3 * values.size());
  for (int t = 0; t < plan.size; ++t) *at_byte(work.data(), plan.place[t]) = values[t];
  Real* power = work.data() + 2 * values.size();
  power_spectrum(plan, work.data(), power);
  return first_lane(power, values.size() / 2);
}
