// The fit and the test as release 1.0 offers them, in C++17. They call shoal/fit.hpp and shoal/run.hpp.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "shoal/config.hpp"
#include "shoal/execution.hpp"
#include "shoal/stock_fit.hpp"
#include "shoal/stocks.hpp"

namespace shoal {

/// Absent values are NaN. docs/fields.md defines the fields.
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

/// What run_randomization_test() returns.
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
