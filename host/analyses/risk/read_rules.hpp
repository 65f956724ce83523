// The setting risk.rules.
#pragma once

#include "shoal/risk.hpp"

namespace shoal {

/// "risk.rules: in RULE, PROBLEM."
InputError rule_error(const Value& rule, std::string_view problem);

}  // namespace shoal
