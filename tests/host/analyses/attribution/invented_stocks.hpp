#pragma once

#include "shoal/attribution.hpp"
#include "tests/support/support.hpp"

namespace shoal::test {

inline Stock fished_stock(std::string name, const std::vector<double>& biomass, std::vector<double> catches) {
  const std::vector<double> absent(biomass.size(), missing);
  return {.name = std::move(name),
          .first_year = 2000,
          .biomass_kind = BiomassKind::total,
          .biomass = biomass,
          .catches = std::move(catches),
          .exploitation = absent,
          .fishing_mortality = absent};
}

/// It peaks in 2002, collapses in 2007 and is lowest in 2008. Its mean biomass is 400.
inline Stock overfished_stock(std::string name = "herring", double catch_factor = 1) {
  std::vector<double> catches{60, 90, 170, 220, 210, 150, 80, 30, 5, 0, 10, 25};
  for (double& amount : catches) amount *= catch_factor;
  return fished_stock(std::move(name), {700, 740, 820, 690, 520, 330, 190, 90, 60, 120, 220, 320}, catches);
}

inline AttributionResult attribution_of(std::vector<Stock> stocks, Names assignments = {}) {
  assignments.insert(assignments.begin(), "attribution.draws=2000");
  return attribute({.stocks = std::move(stocks)}, settings_with<AttributionSettings>(assignments));
}

inline std::vector<double> medians_of(const AttributionResult& result,
                                      PriorInterval AttributedYear::*history) {
  return column_of(result.years, [&](const AttributedYear& year) { return (year.*history).median; });
}

}  // namespace shoal::test
