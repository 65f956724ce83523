#pragma once

#include "host/stocks/layouts/collector.hpp"

namespace shoal {

/// Two values that one series has for one year.
struct Conflict {
  std::string name;  ///< the name of the series
  bool is_catch = false;
  Reading earlier;
  Reading later;
};

/// The error names the columns in which the rows differ, and the options that would resolve the conflict.
InputError conflict_error(const Conflict& conflict, const Assessment& assessment, const Collector& collector);

}  // namespace shoal
