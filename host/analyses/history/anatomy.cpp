#include "host/analyses/history/history.hpp"
#include "host/core/rows.hpp"
#include "host/stats/inference.hpp"

namespace shoal {
namespace {

struct Anchored {
  const ScaledStock* stock;
  bool collapsed;
  int anchor;  ///< index of the collapse year, or of the minimum
};

std::vector<Anchored> anchor_stocks(const std::vector<ScaledStock>& stocks, const HistorySettings& settings) {
  const double threshold = settings.threshold;
  std::vector<Anchored> anchored;
  for (const ScaledStock& stock : stocks) {
    if (!stock.total_biomass || std::ssize(present_values(stock.f)) < settings.fishing_years) continue;
    const double minimum = quantile(present_values(stock.b), 0);
    const bool collapsed = minimum < threshold;
    const auto anchor =
        first_year_where(stock.b, [&](double b) { return collapsed ? b < threshold : b == minimum; });
    if (anchor && (collapsed || minimum > settings.spared)) anchored.push_back({&stock, collapsed, *anchor});
  }
  return anchored;
}

double value_of(const ScaledStock& stock, CourseQuantity quantity, int t) {
  switch (quantity) {
    case CourseQuantity::biomass: return stock.biomass(t);
    case CourseQuantity::fishing_rate: return stock.rate(t);
    case CourseQuantity::production: return stock.surplus(t);
  }
  SHOAL_UNREACHABLE();
}

/// Fills in the mean and standard error of a row whose group, quantity and year offset are already set.
Composite composite_mean(Composite row, const std::vector<Anchored>& anchored) {
  std::vector<double> values;
  for (const Anchored& each : anchored) {
    if (each.collapsed == row.collapsed)
      values.push_back(value_of(*each.stock, row.quantity, each.anchor + row.offset));
  }
  values = present_values(values);
  std::sort(values.begin(), values.end());
  // Essington et al. (2015) drop the highest and lowest production, which are often outliers.
  if (row.quantity == CourseQuantity::production && values.size() > 2)
    values = {values.begin() + 1, values.end() - 1};
  row.stocks = values.size();
  row.mean = mean(values);
  row.standard_error = standard_deviation(values) / std::sqrt(static_cast<double>(values.size()));
  return row;
}

LeadUp lead_up(const Anchored& anchored, int lead) {
  const ScaledStock& stock = *anchored.stock;
  double fishing = 0;
  double production = 0;
  for (int t = anchored.anchor - lead; t < anchored.anchor; ++t) {
    fishing += stock.rate(t);
    production += stock.surplus(t);
  }
  return {.stock = stock.name,
          .collapsed = anchored.collapsed,
          .year = stock.first_year + anchored.anchor,
          .f = fishing / lead,
          .sp = production / lead,
          .actual = stock.b[anchored.anchor],
          .unfished = stock.biomass(anchored.anchor - lead) + production};
}

Contrast contrast(const std::vector<double>& collapsed, const std::vector<double>& spared) {
  return {.collapsed = mean(collapsed), .spared = mean(spared), .p = welch_p(collapsed, spared)};
}

}  // namespace

std::vector<Composite> collapse_composites(const std::vector<ScaledStock>& stocks,
                                           const HistorySettings& settings) {
  const std::vector<Anchored> anchored = anchor_stocks(stocks, settings);
  std::vector<Composite> rows;
  for (const bool collapsed : {true, false}) {
    for (const auto quantity :
         {CourseQuantity::biomass, CourseQuantity::fishing_rate, CourseQuantity::production}) {
      for (int offset = -settings.window; offset <= settings.window; ++offset) {
        const Composite row =
            composite_mean({.collapsed = collapsed, .quantity = quantity, .offset = offset}, anchored);
        if (row.stocks > 0) rows.push_back(row);
      }
    }
  }
  return rows;
}

Anatomy collapse_anatomy(const std::vector<ScaledStock>& stocks, const HistorySettings& settings) {
  Anatomy anatomy;
  std::vector<LeadUp> collapsed;
  std::vector<LeadUp> spared;
  for (const Anchored& each : anchor_stocks(stocks, settings)) {
    const LeadUp row = lead_up(each, settings.lead);
    if (!present(row.sp)) continue;
    anatomy.stocks.push_back(row);
    (row.collapsed ? collapsed : spared).push_back(row);
  }
  anatomy.n = {collapsed.size(), spared.size()};
  anatomy.fishing_rate = contrast(column_of(collapsed, &LeadUp::f), column_of(spared, &LeadUp::f));
  anatomy.production = contrast(column_of(collapsed, &LeadUp::sp), column_of(spared, &LeadUp::sp));

  std::vector<double> ratios;
  for (const LeadUp& row : collapsed) {
    if (row.actual > 0) ratios.push_back(row.unfished / row.actual);
    if (row.unfished < settings.threshold) ++anatomy.still_collapse_unfished;
  }
  anatomy.mean_ratio_unfished = mean(ratios);
  anatomy.ratio_of_means_unfished =
      mean(column_of(collapsed, &LeadUp::unfished)) / mean(column_of(collapsed, &LeadUp::actual));
  return anatomy;
}

}  // namespace shoal
