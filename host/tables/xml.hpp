#pragma once

#include <pugixml.hpp>
#include <string_view>

namespace shoal {

/// The name without its namespace prefix, which each program that writes XML chooses for itself.
inline std::string_view local_name(std::string_view name) { return name.substr(name.find(':') + 1); }

}  // namespace shoal
