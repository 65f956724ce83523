// The real stocks behind the catch-only references.
#pragma once

#include "shoal/catch_only.hpp"
#include "tests/support/json.hpp"

namespace shoal::test {

inline std::string catch_only_reference(const std::string& name) {
  return shared_path("reference/catch-only/" + name);
}

/// With the resilience and species group of Free's stored estimates. With no `names`, all that have the catch
/// that he used.
inline Dataset stocks_with_stored_estimates(Names names = {}) {
  const std::string table = catch_only_reference("stored_estimates.csv");
  if (names.empty()) {
    for (const Json& row : csv_rows(table)) {
      if (row["same_catch"] == 1) names.push_back(text(row["assessid"]));
    }
  }
  ReadOptions options{.stocks = names, .stock_table = table};
  EnsembleSettings().add_columns(options);
  return read_stocks({shared_path("data/orcs/catch.csv")}, options);
}

/// Alaska plaice, red porgy and Riga herring, in that order.
inline Dataset three_reference_stocks() {
  return stocks_with_stored_estimates({"*ALPLAICBSAI*", "*RPORGYSATLC*", "*HERRRIGA*"});
}

/// The median size of the differences from one column of the stored estimates.
inline double median_gap_to_stored(const std::vector<StockStatus>& stocks, const std::string& column) {
  const auto stored = by_key(csv_rows(catch_only_reference("stored_estimates.csv")), "assessid");
  const auto gap = [&](const StockStatus& row) {
    return std::abs(row.b_over_bmsy - number(stored.at(row.stock)[column]));
  };
  const std::vector<double> gaps = present_values(column_of(stocks, gap));
  EXPECT_GT(gaps.size(), 110);
  return median(gaps);
}

}  // namespace shoal::test
