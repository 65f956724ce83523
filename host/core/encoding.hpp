#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace shoal {

/// The text as UTF-8. A byte-order mark decides the encoding, and then `encoding`. If `encoding` is given,
/// invalid bytes are an error. Otherwise bytes that are not UTF-8 are read as Windows-1252, with a marked
/// warning.
std::string to_utf8(std::string bytes, const std::string& encoding, const std::string& source,
                    std::vector<std::string>& warnings);

bool is_utf8(std::string_view bytes);

}  // namespace shoal
