#pragma once

#include <span>

#include "shoal/stocks.hpp"

namespace shoal {

/// Holds stocks that a caller filled in, or changed, to the rules that a file's values meet. Throws
/// InputError.
void check_stocks(std::span<const Stock> stocks);

/// Of the values as read, so that two ways of saving one table give the same hash.
std::string content_hash(const std::vector<Stock>& stocks);

/// Of an input in several parts, from the hash of each. Empty ones are passed over.
std::string joint_hash(const std::vector<std::string>& hashes);

}  // namespace shoal
