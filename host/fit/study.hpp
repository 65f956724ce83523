// From what the user gave to the per-stock rows that a test stands on.
#pragma once

#include "host/fit/fit_table.hpp"
#include "host/fit/series.hpp"

namespace shoal {

/// Either series, or fit tables: one of the user's, or the embedded ones.
struct TestInput {
  std::vector<Stock> stocks;
  std::vector<FitTable> tables;
  bool embedded = false;

  [[nodiscard]] std::string hash() const;
  [[nodiscard]] Json to_json() const;
  static TestInput from_json(const Json& stored);
};

/// With no paths, the embedded tables. Adds what was read to `sources`.
TestInput read_test_input(const std::vector<std::string>& paths, const ReadOptions& options,
                          std::vector<Source>& sources);

struct Study {
  FitTable table;
  std::vector<ScaledStock> series;  ///< one for each row; empty if the input was a table
  LeftOut left_out;
  Warnings warnings;

  [[nodiscard]] std::vector<StockFit> fitted() const;
  /// Those that were not fitted, and why.
  [[nodiscard]] std::string unfitted() const;
};

/// Fits the series, or takes the table that was made with the config's settings of the fit.
Study make_study(const TestInput& input, const Config& config);

/// `shoal fit`.
Result fit_result(const Study& study);

}  // namespace shoal
