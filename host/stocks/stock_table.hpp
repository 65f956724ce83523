#pragma once

#include "shoal/stocks.hpp"

namespace shoal {

/// Adds the attributes and covariates of --stock-table, which take the place of any in the series file.
void join_stock_table(Dataset& dataset, const ReadOptions& options);

}  // namespace shoal
