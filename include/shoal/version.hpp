#pragma once

#include <string_view>

namespace shoal {

/// "MAJOR.MINOR.PATCH".
std::string_view version();

}  // namespace shoal
