#include "host/analyses/history/history.hpp"
#include "host/core/rows.hpp"

namespace shoal {
namespace {

/// Returns nothing if the stock cannot be replayed. With `growth`, production is proportional to biomass.
std::optional<ReplayedStock> replay(const ScaledStock& stock, double limit, int years, bool growth) {
  const auto start = first_year_where(stock.b, [&](double b) { return b <= limit; });
  if (!stock.total_biomass || !start) return std::nullopt;
  double biomass = stock.b[*start];
  double rule_minimum = biomass;
  double actual_minimum = biomass;
  double extra_catch = 0;
  for (int t = *start; t < *start + years; ++t) {
    if (!present(stock.biomass(t) + stock.rate(t))) return std::nullopt;
    rule_minimum = std::min(rule_minimum, biomass);
    actual_minimum = std::min(actual_minimum, stock.b[t]);
    const double rate = biomass > limit ? stock.f[t] : 0;
    extra_catch += rate * biomass - stock.f[t] * stock.b[t];
    const double production = stock.surplus(t) * (growth && stock.b[t] > 0 ? biomass / stock.b[t] : 1);
    biomass = std::max(biomass * (1 - rate) + production, 0.0);
  }
  double whole_catch = 0;
  for (int t = 0; t < stock.size(); ++t)
    whole_catch += present(stock.f[t] * stock.b[t]) ? stock.f[t] * stock.b[t] : 0;
  return ReplayedStock{.stock = stock.name,
                       .start = stock.first_year + *start,
                       .actual_minimum = actual_minimum,
                       .rule_minimum = rule_minimum,
                       .catch_change = whole_catch > 0 ? extra_catch / whole_catch : 0};
}

Replay replay_all(const std::vector<ScaledStock>& stocks, const HistorySettings& settings, bool growth) {
  Replay all{.name = growth ? "growth" : "production"};
  std::vector<double> ratios;
  for (const ScaledStock& stock : stocks) {
    const auto row = replay(stock, settings.closure_limit, settings.closure_years, growth);
    if (!row) continue;
    all.stocks.push_back(*row);
    if (row->actual_minimum > 0) ratios.push_back(row->rule_minimum / row->actual_minimum);
    if (row->actual_minimum < settings.threshold) ++all.collapsed.actual;
    if (row->rule_minimum < settings.threshold) ++all.collapsed.replayed;
  }
  all.mean_minimum_ratio = mean(ratios);
  all.ratio_of_mean_minima = mean(column_of(all.stocks, &ReplayedStock::rule_minimum)) /
                             mean(column_of(all.stocks, &ReplayedStock::actual_minimum));
  all.mean_catch_change = mean(column_of(all.stocks, &ReplayedStock::catch_change));
  return all;
}

}  // namespace

std::vector<Replay> closure_replays(const std::vector<ScaledStock>& stocks, const HistorySettings& settings) {
  return {replay_all(stocks, settings, false), replay_all(stocks, settings, true)};
}

}  // namespace shoal
