#pragma once

#include <string>

namespace shoal {

/// Unpacks gzip data, and returns any other bytes unchanged. `source` names the file in errors.
std::string gunzip(std::string bytes, const std::string& source);

}  // namespace shoal
