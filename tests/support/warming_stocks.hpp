#pragma once

#include <string>
#include <vector>

#include "host/analyses/warming/stock_model.hpp"
#include "kernels/stream.hpp"

namespace shoal::test {

/// Stocks with K = 1.2, r = 0.3, σ = 0.02 and shape 0.2, whose effects have mean 0.1, a standard deviation of
/// 0.3 between groups of ten, and one of 0.2 within them. Adds each stock's true effect to `thetas`.
inline std::vector<Observations> warming_stocks(std::size_t count, std::vector<double>& thetas) {
  kernels::RandomStream random(5, kernels::Purpose::null_covariate);
  std::vector<Observations> stocks(count);
  double group_mean = 0;
  for (std::size_t i = 0; i < count; ++i) {
    if (i % 10 == 0) group_mean = 0.1 + 0.3 * random.normal();
    thetas.push_back(group_mean + 0.2 * random.normal());
    Observations& stock = stocks[i];
    stock.stock = "stock " + std::to_string(i);
    stock.group = i / 10;
    stock.penalty_weight = 0.01;
    for (int t = 0; t < 40; ++t) {
      const double b = stock.biomass.emplace_back(0.05 + 0.95 * random.uniform());
      const double x = stock.covariate.emplace_back(0.5 * random.normal());
      stock.production.push_back(0.3 / 0.2 * b * (1 - std::pow(b / 1.2, 0.2)) * std::exp(thetas.back() * x) +
                                 0.02 * random.normal());
    }
  }
  return stocks;
}

}  // namespace shoal::test
