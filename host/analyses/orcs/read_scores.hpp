// The table of ORCS attributes.
#pragma once

#include "shoal/orcs.hpp"

namespace shoal {

constexpr int price_attribute = 9;

/// Attributes 2 and 4 told the source's model nothing, and it dropped them.
inline constexpr std::array predictor_attributes{1, 3, 5, 6, 7, 8, price_attribute, 10, 11, 12, 13, 14};
constexpr int predictor_count = predictor_attributes.size();

/// The column of each predictor.
std::string predictor_name(int predictor);

/// Holds scores that a caller filled in to the rules of a table. Throws InputError.
void check_scores(const ScoredStocks& scored);

}  // namespace shoal
