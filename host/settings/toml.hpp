#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "shoal/value.hpp"

namespace shoal {

struct TomlEntry {
  std::string key;  ///< tables are flattened into dotted keys
  Value value;
  std::string origin;  ///< "FILE, line N"
};

/// Returns the entries in the order written. A `format_version` is checked and left out.
std::vector<TomlEntry> parse_toml(std::string_view text, const std::string& source);
std::vector<TomlEntry> read_toml(const std::string& path);

/// Parses one value in TOML syntax. Shells remove quotes, so what does not parse is taken as text, or as a
/// list of texts.
Value parse_toml_value(const std::string& text, const std::string& origin);

}  // namespace shoal
