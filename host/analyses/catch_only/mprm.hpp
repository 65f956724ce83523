// What applying mPRM and training it have in common.
#pragma once

#include "host/analyses/catch_only/estimate.hpp"

namespace shoal {

/// The first years have no terms, for want of this many before them.
constexpr std::size_t mprm_lags = 4;

/// The terms of each year from the fifth on, in the order of `mprm_terms`. It needs six catches.
std::vector<MprmTerms> mprm_terms_of(const std::vector<double>& catches);

/// B/Bmsy, with the interval of a new stock's value, not that of the regression's mean.
Spread mprm_prediction(const MprmRegression& regression, double intercept, const MprmTerms& terms);

/// From its column, or else `usual`; empty if there is neither.
std::string species_group_of(const Stock& stock, const std::optional<std::string>& usual = {});

/// Null if the regression has no such group. Case, spaces and punctuation do not matter.
const GroupIntercept* find_group(const MprmRegression& regression, const std::string& name);

}  // namespace shoal
