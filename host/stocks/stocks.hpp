#pragma once

#include <span>

#include "shoal/stocks.hpp"

namespace shoal {

/// Applies the checks on a file's values to stocks that a caller built or changed. Throws InputError.
void check_stocks(std::span<const Stock> stocks);

/// Hashes the parsed values, so that two ways of saving one table give the same hash.
std::string content_hash(const std::vector<Stock>& stocks);

/// Combines the hashes of an input's parts, ignoring empty ones. A single hash is returned unchanged.
std::string joint_hash(const std::vector<std::string>& hashes);

}  // namespace shoal
