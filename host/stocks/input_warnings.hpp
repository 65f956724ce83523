// What a result says of the stocks that were left out, or whose data are in doubt.
#pragma once

#include "host/core/result_messages.hpp"

namespace shoal {

/// Names the stocks that could not be read, and says what is in doubt about the others.
void warn_of_input(const std::vector<Stock>& stocks, const std::map<std::string, std::string>& unread,
                   Result& result);

void add_warnings(const Names& warnings, Result& result);

/// "A, B (reason); C (reason)".
std::string reasons_for(const std::vector<LeftOut>& stocks);

/// Adds the stocks to the result, with a warning.
void leave_out(const std::vector<LeftOut>& stocks, Result& result);

}  // namespace shoal
