// The fit and the test as release 1.0 offers them, in C++17. They call shoal/fit.hpp and shoal/run.hpp.
#pragma once

#include <vector>

#include "shoal/config.hpp"
#include "shoal/execution.hpp"
#include "shoal/output.hpp"
#include "shoal/stock_fit.hpp"
#include "shoal/stocks.hpp"

namespace shoal {

/// A row for each stock with enough biomass years.
std::vector<StockFit> fit_stocks(const Dataset& data, const Config& config = Config());

/// The randomization test of Essington et al. (2015). Throws InputError or RunError.
TestResult run_randomization_test(const Dataset& data, const Config& config = Config(),
                                  const Execution& execution = {});

/// The same on the embedded table of their forage-fish stocks.
TestResult run_randomization_test(const Config& config = Config(), const Execution& execution = {});

}  // namespace shoal
