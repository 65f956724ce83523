// Builds the experiments that the back ends simulate from the fitted stocks and the settings.
#pragma once

#include "host/analyses/fit/fitted_data.hpp"
#include "kernels/experiment.hpp"
#include "shoal/run.hpp"

namespace shoal {

/// Throws InputError if settings that are each valid alone conflict with each other.
void check_null(const NullModel& null);

/// Throws InputError for a setting that applies only to a pooled test. Call it when `per_stock` is set.
void refuse_pooled_settings(const RunSettings& settings);

/// The null model of all the stocks together: their kernel density, or the fixed parameters. It has one slot
/// and no windows yet.
kernels::Experiment pooled_model(const FittedData& fits, const NullModel& model);

/// The null model of one fitted stock, with the uncertainty of its own fit. Its M may be fixed.
kernels::Experiment single_stock_model(const StockFit& stock, const NullModel& model);

/// The pooled model with a slot for each stock and the pool of their lengths. It has no scorings yet.
kernels::Experiment pooled_test(const FittedData& fits, const NullModel& model);

/// Throws InputError if a window is longer than the simulation. `whose` is the stock or setting to name.
void check_window(int length, const std::string& whose, const NullModel& model);

kernels::Scoring make_scoring(const TestSettings& settings);

}  // namespace shoal
