// From a study and its settings to what the back ends simulate.
#pragma once

#include "host/analyses/fit/fitted_stocks.hpp"
#include "kernels/experiment.hpp"
#include "shoal/run.hpp"

namespace shoal {

/// The null model of all the stocks together: their kernel density, or the fixed parameters. It has one slot
/// and no windows yet.
kernels::Experiment pooled_model(const Study& study, const NullModel& model);

/// The null model of one fitted stock, with the uncertainty of its own fit. Its M may be fixed.
kernels::Experiment own_model(const StockFit& stock, const NullModel& model);

/// The pooled model with a slot for each stock and the pool of their lengths. It has no scorings yet.
kernels::Experiment pooled_test(const Study& study, const NullModel& model);

/// Fails if the window does not fit in the simulated years. `whose` names it.
void check_window(int length, const std::string& whose, const NullModel& model);

kernels::Scoring make_scoring(const TestSettings& settings);

}  // namespace shoal
