// Each stock's natural variability: the spread σ, the spectral exponent β and the autocorrelation φ of its
// growth without fishing. docs/randomization.md has the method.
#pragma once

#include "shoal/fit_table.hpp"
#include "shoal/result.hpp"

namespace shoal {

struct FittedStock {
  std::string stock;
  int fit_years = 0;
  double sigma = missing;
  double beta = missing;
  double beta_se = missing;
  double mortality = missing;  ///< if the model has one
  double phi = missing;

  void list(Fields& fields) {
    SHOAL_LIST(fields, stock, fit_years, sigma, beta, beta_se);
    fields.if_present("mortality", mortality);
    fields.if_stored("phi", phi);
  }
};

struct FitResult : Result {
  FitSettings settings;
  std::vector<FittedStock> fits;  ///< only the stocks that could be fitted
  FitTable table;

  SHOAL_FIELDS(fits, table, left_out)
};

/// `shoal fit`. Like every analysis, it throws InputError for wrong data or settings, RunError if the work
/// cannot be finished, and Stopped if the context asks.
FitResult fit(const TestData& data, const FitSettings& settings = {}, const Context& context = {});

Output output_of(const FitResult& result);

}  // namespace shoal
