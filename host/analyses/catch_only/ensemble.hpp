// Several catch-only models on the same stocks, for the ensemble and for the test of skill.
#pragma once

#include "host/analyses/catch_only/estimate.hpp"

namespace shoal {

/// One estimate for each of `catch_only_methods`. A method that was not run has no years and no problem.
using MemberEstimates = std::array<StockEstimate, catch_only_methods.size()>;

/// Runs each of `methods` on each stock, and adds the methods' warnings.
std::vector<MemberEstimates> estimate_members(const std::vector<Stock>& stocks,
                                              const std::vector<CatchOnlyMethod>& methods,
                                              const MprmModel& model, const EnsembleSettings& settings,
                                              const Context& context, Names& warnings);

/// The years in which two or more members have an estimate.
std::vector<EnsembleYear> ensemble_years(const MemberEstimates& members);

/// Explains why ensemble_years() is empty.
std::string ensemble_problem(const MemberEstimates& members);

}  // namespace shoal
