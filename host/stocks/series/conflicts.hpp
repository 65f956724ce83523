#pragma once

#include "host/stocks/layouts/collector.hpp"

namespace shoal {

/// Two values that one series has for one year.
struct Conflict {
  std::string name;  ///< of the series
  bool is_catch = false;
  Reading earlier;
  Reading later;
};

/// Names the columns in which the rows differ, and the flags that would read them as what they are.
InputError conflict_error(const Conflict& conflict, const Assessment& assessment, const Collector& collector);

}  // namespace shoal
