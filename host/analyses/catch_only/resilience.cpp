#include "host/analyses/catch_only/estimate.hpp"

#include "host/settings/setting_checks.hpp"

namespace shoal {

Resilience resilience_of(const Stock& stock, Resilience fallback) {
  const auto column = stock.attributes.find("resilience");
  if (column != stock.attributes.end())
    Field(fallback).read(checked_value("resilience", column->second, stock.name + ", column resilience"));
  return fallback;
}

void check_resiliences(const std::vector<Stock>& stocks) {
  for (const Stock& stock : stocks) resilience_of(stock, Resilience::unknown);
}

Interval prior_of_r(Resilience resilience) {
  switch (resilience) {
    case Resilience::very_low: return {0.015, 0.1};
    case Resilience::low: return {0.05, 0.5};
    case Resilience::medium:
    case Resilience::unknown: return {0.2, 1};
    case Resilience::high: return {0.6, 1.5};
  }
  SHOAL_UNREACHABLE();
}

void warn_of_unknown_resilience(std::size_t stocks, Names& warnings) {
  if (stocks == 0) return;
  warnings.push_back(
      fmt::format("resilience is unknown for {}, so the range of r for medium was used; give it with {} or "
                  "a column of that name",
                  counted(stocks, "stock"), option("--resilience")));
}

}  // namespace shoal
