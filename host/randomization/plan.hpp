// From a study and its settings to what the back ends simulate.
#pragma once

#include "host/fit/study.hpp"
#include "kernels/experiment.hpp"

namespace shoal {

/// The null model of all the stocks together: their kernel density, or the fixed parameters. It has one slot
/// and no windows yet.
kernels::Experiment pooled_model(const Study& study, const Config& config);

/// The null model of one fitted stock, with the uncertainty of its own fit.
kernels::Experiment own_model(const StockFit& stock, const Config& config);

/// The pooled model with a slot for each stock and the pool of their lengths. It has no scorings yet.
kernels::Experiment pooled_test(const Study& study, const Config& config);

/// Fails if the window does not fit in the simulated years. `whose` names it.
void check_window(int length, const std::string& whose, const Config& config);

/// A name such as "process70" or "logz". `generation_time` may be NaN for those that do not need one.
kernels::Definition parse_definition(const std::string& name, double generation_time, const Config& config);

kernels::Scoring make_scoring(const Config& config);

}  // namespace shoal
