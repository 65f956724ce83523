// What an assessment's own series without fishing says.
#pragma once

#include "host/analyses/attribution/record.hpp"
#include "host/stocks/plausibility.hpp"

namespace shoal {

/// Copies the assessment's two series into the stock's `years`, and summarises the years that have both. If
/// they are partial or cannot be used, it adds the stock to `doubts` under a message that says why.
std::optional<AssessmentAttribution> take_assessment(const Stock& stock, double threshold,
                                                     std::span<AttributedYear> years,
                                                     StocksByMessage& doubts);

/// A hash of the stocks' series without fishing, which content_hash() leaves out so that stored jobs keep
/// their hashes. It is empty if no stock has such a series.
std::string no_fishing_hash(const std::vector<Stock>& stocks);

}  // namespace shoal
