#include "host/analyses/randomization/studies.hpp"

#include "host/analyses/randomization/statistics.hpp"
#include "host/engine/diagnosis.hpp"
#include "host/stats/distributions.hpp"
#include "host/stats/inference.hpp"
#include "kernels/stream.hpp"

namespace shoal {

StudySeeds study_seeds(std::uint64_t seed, std::size_t study) {
  const kernels::Block words = kernels::random_block(seed, {.replicate = static_cast<std::uint32_t>(study)},
                                                     kernels::Purpose::study_seed, 0);
  return {.stocks = std::uint64_t{words[0]} << 32U | words[1],
          .test = std::uint64_t{words[2]} << 32U | words[3]};
}

Stock simulated_stock(int slot, std::vector<double> biomass, std::vector<double> rates) {
  const std::vector<double> unknown(biomass.size(), missing);
  const int first_year = static_cast<int>(most_years) - static_cast<int>(biomass.size());
  return {.name = fmt::format("simulated {}", slot + 1),
          .first_year = first_year,
          .biomass_kind = BiomassKind::total,
          .biomass = std::move(biomass),
          .catches = unknown,
          .exploitation = std::move(rates),
          .fishing_mortality = unknown};
}

StudyMaker::StudyMaker()
    : engines_([] { return kernels::cpu::make_engine(); }),
      lane_fits_([] { return kernels::cpu::make_lane_fit(); }) {}

std::vector<Stock> StudyMaker::unfished_stocks(kernels::Experiment truth, std::uint64_t seed,
                                               const Team& team) const {
  const std::uint64_t real_seed = std::exchange(truth.null.seed, seed);
  std::vector<std::vector<double>> windows;
  try {
    windows = engines_.with_one([&](kernels::cpu::LaneEngine& engine) {
      engine.stop = team.stop();
      engine.load(truth);
      return engine.windows_of(0);
    });
  } catch (const kernels::AttemptsExhausted&) {
    truth.null.seed = real_seed;  // So that every study gives the same reason.
    throw InputError(explain_exhaustion(truth));
  }
  std::vector<Stock> stocks;
  stocks.reserve(windows.size());
  for (int slot = 0; slot < truth.null.slots; ++slot) {
    std::vector<double> rates(windows[slot].size(), 0.0);
    stocks.push_back(simulated_stock(slot, std::move(windows[slot]), std::move(rates)));
  }
  return stocks;
}

TestSetup StudyMaker::test_again(TestSetup real, const std::vector<Stock>& stocks, std::uint64_t seed,
                                 const Team& team) const {
  real.fits = lane_fits_.with_one([&](kernels::cpu::LaneFit& lanes) {
    return std::make_shared<const FittedData>(fit_simulated_stocks(stocks, real.null.fit, lanes, team));
  });
  real.null.seed = seed;
  return real;
}

void check_study_count(std::size_t studies, std::size_t tests) {
  constexpr std::size_t most_study_tests = 1'000'000;
  if (studies * tests <= most_study_tests) return;
  throw input_error("studies = {} for each of {} is over the limit of {} in all. Give {} or fewer.", studies,
                    counted(tests, "test"), with_commas(most_study_tests),
                    option("--studies", std::to_string(most_study_tests / tests)));
}

void add_study(StudyValues& values, std::size_t study, const TaskState& done, std::size_t scoring) {
  const std::vector<TestedStatistic> statistics = tested_statistics(done, scoring);
  for (int index = 0; index < statistic::count; ++index) {
    const TestedStatistic& tested = statistics[index];
    values[index].push_back({.study = study, .observed = tested.observed, .z = tested.z, .p = tested.p});
  }
}

Calibrated calibrated_by(const std::vector<StudyValue>& studies, const TestedStatistic& real,
                         double significance) {
  constexpr double rounding_allowance = 1e-12;  // A P of 5/100 must count as 0.05.
  const double side = real.extreme == Tail::low ? -1 : 1;
  std::size_t with_p = 0;
  std::size_t rejected = 0;
  std::size_t with_z = 0;
  std::size_t as_extreme = 0;
  std::size_t as_mild = 0;
  for (const StudyValue& study : studies) {
    if (present(study.p)) ++with_p;
    if (study.p <= significance + rounding_allowance) ++rejected;
    if (present(study.z)) ++with_z;
    if (side * study.z >= side * real.z) ++as_extreme;
    if (side * study.z <= side * real.z) ++as_mild;
  }
  const auto [low, high] = clopper_pearson_interval(rejected, with_p);
  const bool is_comparable = present(real.z) && with_z > 0;
  const double p = is_comparable ? monte_carlo_p(as_extreme, with_z) : missing;
  return {.calibrated_p = p,
          .calibrated_p_opposite = is_comparable ? monte_carlo_p(as_mild, with_z) : missing,
          .calibrated_p_error = binomial_standard_error(p, with_z),
          .false_positive_rate = static_cast<double>(rejected) / static_cast<double>(with_p),
          .false_positive_low = low,
          .false_positive_high = high,
          .studies = with_p};
}

void StudyFailures::add(const std::string& reason) {
  if (++count == 1) first = reason;
}

void StudyFailures::warn(Result& result) const {
  if (count == 0) return;
  result.warnings.push_back(
      fmt::format("{} of the studies could not be tested and are left out. The first: {}", count, first));
}

}  // namespace shoal
