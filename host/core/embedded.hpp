#pragma once

#include <string_view>

namespace shoal {

/// A file of configs/, compiled into the program.
std::string_view embedded_file(std::string_view name);

}  // namespace shoal
