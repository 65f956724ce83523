// Simulated studies: made-up stocks that are fitted afresh and tested as the real ones were
// (docs/calibration.md).
#pragma once

#include "host/analyses/randomization/test_setup.hpp"
#include "host/core/object_pool.hpp"
#include "kernels/cpu/engine.hpp"

namespace shoal {

/// Each study has seeds of its own, or all would share the Monte Carlo error of one null.
struct StudySeeds {
  std::uint64_t stocks = 0;
  std::uint64_t test = 0;
};

/// Studies are numbered from 1.
StudySeeds study_seeds(std::uint64_t seed, std::size_t study);

/// Makes a Stock of a simulated series. All such stocks end in the same year. `rates` are catch over biomass.
Stock simulated_stock(int slot, std::vector<double> biomass, std::vector<double> rates);

/// Makes and fits the studies of one job, on any number of threads. It always uses the cpu back end, so that
/// every back end tests the same studies.
class StudyMaker {
 public:
  StudyMaker();

  /// Simulates one replicate of `truth` as unfished stocks. Throws InputError if no series passes the
  /// filters.
  [[nodiscard]] std::vector<Stock> unfished_stocks(kernels::Experiment truth, std::uint64_t seed,
                                                   const Team& team) const;

  /// Fits `stocks`, and returns a copy of `real` that tests them with another seed.
  [[nodiscard]] TestSetup test_again(TestSetup real, const std::vector<Stock>& stocks, std::uint64_t seed,
                                     const Team& team) const;

 private:
  ObjectPool<kernels::cpu::LaneEngine> engines_;
  ObjectPool<kernels::cpu::LaneFit> lane_fits_;
};

/// Throws InputError if there are too many studies, since all their results stay in memory until a job ends.
void check_study_count(std::size_t studies, std::size_t tests);

/// One statistic of one study.
struct StudyValue {
  std::size_t study = 0;
  double observed = missing;
  double z = missing;
  double p = missing;
};

/// Indexed by statistic::Index, and then by study.
using StudyValues = std::array<std::vector<StudyValue>, statistic::count>;

/// Adds the statistics of a study that was tested.
void add_study(StudyValues& values, std::size_t study, const TaskState& done, std::size_t scoring);

/// Ranks the real z among the studies' z for the calibrated P, and counts the studies' false positives.
Calibrated calibrated_by(const std::vector<StudyValue>& studies, const TestedStatistic& real,
                         double significance);

/// The studies of a job that could not be tested.
struct StudyFailures {
  std::size_t count = 0;
  std::string first;  ///< the reason for the first failure

  void add(const std::string& reason);
  /// Adds a warning if any study failed.
  void warn(Result& result) const;
};

}  // namespace shoal
