// What the parts of the attribution report share.
#pragma once

#include "host/report/words.hpp"
#include "shoal/attribution.hpp"

namespace shoal {

/// The stock that the report shows first: the one with the deepest fall. It prefers those with an
/// assessment's own answer, and then those whose replay does not extrapolate.
const StockAttribution& leading_stock(const AttributionResult& result);

/// The stocks in order of rank. Those with no rank come last.
std::vector<const StockAttribution*> ranked_stocks(const AttributionResult& result);

/// The name of an assumption in a sentence, such as "natural mortality M".
const char* assumption_words(ReplayAssumption assumption);

/// A share in whole percent, since no answer here is more precise than that.
std::string whole_percent(const Value& share);

/// The same for a share that cannot pass 1, such as a probability. It is never rounded up to 100%.
std::string bounded_percent(const Value& share);

/// An amount to three significant digits, such as "3,510,000".
std::string rounded_amount(const Value& amount);

/// "12% to 40%", or one value if both ends read the same.
std::string interval_ends(const PriorInterval& interval, TextCell::Format format);

Names attribution_conclusion(const AttributionResult& result);
Figures attribution_figures(const AttributionResult& result);

}  // namespace shoal
