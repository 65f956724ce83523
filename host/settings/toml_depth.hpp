#pragma once

#include <cstddef>
#include <optional>
#include <string_view>

namespace shoal {

/// The first line of TOML that nests deeper than the limit. Each part of a table's name or of a key is a
/// level, and so is each open list. The parser recurses on all three, so this must be known before it starts.
std::optional<std::size_t> line_too_deep(std::string_view toml);

}  // namespace shoal
