// Several catch-only models on the same stocks, for the ensemble and for the test of skill.
#pragma once

#include "host/analyses/catch_only/estimate.hpp"

namespace shoal {

/// In the order of `catch_only_methods`. One that was not asked for has no years and no problem.
using MemberEstimates = std::array<StockEstimate, catch_only_methods.size()>;

/// For each stock. Adds the methods' own warnings.
std::vector<MemberEstimates> estimate_members(const std::vector<Stock>& stocks,
                                              const std::vector<CatchOnlyMethod>& methods,
                                              const MprmModel& model, const EnsembleSettings& settings,
                                              const Context& context, Names& warnings);

/// The years in which two or more members have an estimate.
std::vector<EnsembleYear> ensemble_years(const MemberEstimates& members);

/// Why there are no such years.
std::string ensemble_problem(const MemberEstimates& members);

}  // namespace shoal
