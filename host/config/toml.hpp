#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "host/io/json.hpp"

namespace shoal {

struct TomlEntry {
  std::string key;  ///< tables are flattened into dotted keys
  Json value;
  std::string origin;  ///< "FILE, line N"
};

/// In the order written. A `format_version` is checked and left out.
std::vector<TomlEntry> parse_toml(std::string_view text, const std::string& source);
std::vector<TomlEntry> read_toml(const std::string& path);

/// One value in TOML syntax. Shells remove quotes, so what does not parse is taken as text, or as a list of
/// texts.
Json parse_toml_value(const std::string& text);

std::string toml_text(const Json& value);

}  // namespace shoal
