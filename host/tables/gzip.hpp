#pragma once

#include <string>

namespace shoal {

/// Unpacks gzip; other bytes pass through. `source` names the file in errors.
std::string gunzip(std::string bytes, const std::string& source);

}  // namespace shoal
