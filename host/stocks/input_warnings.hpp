// Adds a result's warnings about stocks that were left out, or whose data are implausible.
#pragma once

#include "host/core/result_messages.hpp"

namespace shoal {

/// Records the stocks that could not be read, and adds the plausibility warnings of the others.
void warn_of_input(const std::vector<Stock>& stocks, const std::map<std::string, std::string>& unread,
                   Result& result);

void add_warnings(const Names& warnings, Result& result);

/// Groups the stocks by reason: "A, B (reason); C (reason)". The text keeps any marks in the reasons.
std::string reasons_for(const std::vector<LeftOut>& stocks);

/// Adds the stocks to the result's `left_out`, with a warning.
void leave_out(const std::vector<LeftOut>& stocks, Result& result);

}  // namespace shoal
