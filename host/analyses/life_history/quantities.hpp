// Settings that carry their unit, such as "307 mm". It is an error if one has no value.
#pragma once

#include <optional>
#include <string>

namespace shoal {

double millimetres_of(const std::optional<std::string>& setting, const char* key);
double kilograms_of(const std::optional<std::string>& setting, const char* key);

}  // namespace shoal
