// The words that pages use for the names of statistics and of collapse definitions.
#pragma once

#include "host/report/words.hpp"
#include "shoal/run.hpp"

namespace shoal {

/// "median minimum" for median_minimum.
std::string statistic_words(const std::string& name);

/// "a lasting fall of 70%" for process70. `threshold` is that of the definition "minimum".
std::string definition_words(const std::string& name, const DefinitionSettings& settings,
                             double threshold = missing);

}  // namespace shoal
