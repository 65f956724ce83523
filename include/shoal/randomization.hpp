#pragma once

#include <cstdint>
#include <limits>
#include <string>
#include <vector>

#include "shoal/config.hpp"
#include "shoal/stocks.hpp"

namespace shoal {

/// One row of a fit table: what was observed of a stock, and its fitted variability. Absent values are NaN.
struct StockFit {
  static constexpr double absent = std::numeric_limits<double>::quiet_NaN();

  std::string stock;
  int first_year = 0;
  int last_year = 0;
  int years = 0;  ///< with biomass
  bool total_biomass = false;
  double minimum = absent;  ///< of biomass over its mean, as is `maximum`
  double maximum = absent;
  double cv = absent;
  double beta_biomass = absent;
  double recovery_years = absent;  ///< from the minimum, whether or not that is a collapse

  int fit_years = 0;  ///< 0 if the stock was not fitted
  double sigma = absent;
  double beta = absent;
  double beta_se = absent;
  double mortality = absent;  ///< production model only
  std::string not_fitted;     ///< the reason
};

/// Where the simulation runs. For one back end, the results do not depend on the thread count.
struct Execution {
  std::string backend = "auto";  ///< "auto", "cpu", "cuda" or "reference"
  int threads = 0;               ///< 0 for every core
  int device = -1;               ///< the GPU; -1 for the first, or under MPI the rank's own
  int batch = 0;                 ///< attempts in one round on the GPU; 0 to choose from its free memory
};

/// Absent values are NaN. docs/output.md defines the fields.
struct Statistic {
  std::string name;
  double observed = 0;
  double null_mean = 0;
  double null_sd = 0;
  double p = 0;
  double p_opposite = 0;
  double p_error = 0;
  std::string not_available;  ///< the reason, if there is no P
};

struct TestResult {
  std::uint64_t replicates = 0;
  std::vector<Statistic> statistics;  ///< `median_minimum` first; empty if each stock was tested alone
  std::vector<std::string> warnings;
  std::string json;  ///< everything, as `shoal run --json` prints it
};

/// A row for each stock with enough biomass years.
std::vector<StockFit> fit_stocks(const Dataset& data, const Config& config = Config());

/// The randomization test of Essington et al. (2015). Throws InputError or RunError.
TestResult run_randomization_test(const Dataset& data, const Config& config = Config(),
                                  const Execution& execution = {});

/// The same on the embedded table of their forage-fish stocks.
TestResult run_randomization_test(const Config& config = Config(), const Execution& execution = {});

}  // namespace shoal
