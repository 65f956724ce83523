// Simulated studies: made-up stocks that are fitted afresh and tested as the real ones were
// (docs/calibration.md).
#pragma once

#include "host/analyses/randomization/trial.hpp"
#include "host/core/spares.hpp"
#include "kernels/cpu/engine.hpp"

namespace shoal {

/// Each study has seeds of its own, or all would share the Monte Carlo error of one null.
struct StudySeeds {
  std::uint64_t stocks = 0;
  std::uint64_t test = 0;
};

/// Studies are numbered from 1.
StudySeeds study_seeds(std::uint64_t seed, std::size_t study);

/// All such stocks end in the same year. `rates` are of catch over biomass.
Stock simulated_stock(int slot, std::vector<double> biomass, std::vector<double> rates);

/// Makes and fits the studies of one job, on any number of threads. It uses the cpu back end whichever tests
/// them, so that all test the same studies.
class StudyMaker {
 public:
  StudyMaker();

  /// One replicate's windows, never fished. Throws InputError if the filters cannot be passed.
  [[nodiscard]] std::vector<Stock> unfished_stocks(kernels::Experiment truth, std::uint64_t seed,
                                                   const Team& team) const;

  /// The same test as `real`, of other stocks and on other draws.
  [[nodiscard]] Trial test_again(Trial real, const std::vector<Stock>& stocks, std::uint64_t seed,
                                 const Team& team) const;

 private:
  Spares<kernels::cpu::LaneEngine> engines_;
  Spares<kernels::cpu::LaneFit> fits_;
};

/// Every result of a job is held until its end, so this bounds the memory. Throws InputError.
void check_study_count(std::size_t studies, std::size_t tests);

/// One statistic of one study.
struct StudyValue {
  std::size_t study = 0;
  double observed = missing;
  double z = missing;
  double p = missing;
};

/// By statistic::Index, and then by study.
using StudyValues = std::array<std::vector<StudyValue>, statistic::count>;

/// Adds the statistics of a study that was tested.
void add_study(StudyValues& values, std::size_t study, const TaskState& done, std::size_t scoring);

/// The real statistic among the same one of the studies.
Calibrated calibrated_by(const std::vector<StudyValue>& studies, const TestedStatistic& real,
                         double significance);

/// The studies of a job that could not be tested.
struct StudyFailures {
  std::size_t count = 0;
  std::string first;

  void add(const std::string& reason);
  /// Adds a warning, if there are any.
  void warn(Result& result) const;
};

}  // namespace shoal
