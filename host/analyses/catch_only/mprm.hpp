// What applying mPRM and training it have in common.
#pragma once

#include "host/analyses/catch_only/estimate.hpp"

namespace shoal {

constexpr int mprm_model_format = 1;

/// The number of lagged catches in the regression. The first years of a series therefore have no estimate.
constexpr std::size_t mprm_lags = 4;

/// The terms of each year from the fifth on, in the order of `mprm_terms`. It needs six catches.
std::vector<MprmTerms> mprm_terms_of(const std::vector<double>& catches);

/// Predicts B/Bmsy, with a 95% prediction interval from the residual standard deviation.
Spread mprm_prediction(const MprmRegression& regression, double intercept, const MprmTerms& terms);

/// The species group in the stock's own column, or else `fallback`. It is empty if there is neither.
std::string species_group_of(const Stock& stock, const std::optional<std::string>& fallback = {});

/// Returns null if the regression has no such group. Case, spaces and punctuation do not matter.
const GroupIntercept* find_group(const MprmRegression& regression, const std::string& name);

}  // namespace shoal
