#include "host/config/toml.hpp"

#define TOML_ENABLE_FORMATTERS 0
#include <toml++/toml.h>

#include <sstream>

#include "host/io/encoding.hpp"
#include "host/io/files.hpp"
#include "host/io/text.hpp"

namespace shoal {
namespace {

constexpr int config_format = 1;

Json to_json(const toml::node& node) {
  if (const auto* list = node.as_array()) {
    Json result = Json::array();
    for (const toml::node& entry : *list) result.push_back(to_json(entry));
    return result;
  }
  if (const auto* table = node.as_table()) {
    Json result = Json::object();
    for (const auto& [key, value] : *table) result[std::string(key.str())] = to_json(value);
    return result;
  }
  if (const auto* real = node.as_floating_point()) {
    return std::isinf(real->get()) ? Json(real->get() > 0 ? "inf" : "-inf") : Json(real->get());
  }
  if (const auto* whole = node.as_integer()) return whole->get();
  if (const auto* flag = node.as_boolean()) return flag->get();
  return node.is_string() ? Json(node.as_string()->get()) : Json();
}

void flatten(const toml::table& table, const std::string& prefix, const std::string& source,
             std::multimap<std::size_t, TomlEntry>& by_line) {
  for (const auto& [name, node] : table) {
    const std::string key = prefix + std::string(name.str());
    const std::size_t line = node.source().begin.line;
    if (const auto* inner = node.as_table()) {
      flatten(*inner, key + ".", source, by_line);
    } else {
      by_line.emplace(line, TomlEntry{key, to_json(node), fmt::format("{}, line {}", source, line)});
    }
  }
}

}  // namespace

std::vector<TomlEntry> parse_toml(std::string_view text, const std::string& source) {
  std::multimap<std::size_t, TomlEntry> by_line;
  try {
    flatten(toml::parse(text), "", source, by_line);
  } catch (const toml::parse_error& error) {
    throw input_error("{}, line {}: this is not valid TOML. {}. Write KEY = VALUE, with quotes round text.",
                      source, error.source().begin.line, error.description());
  }
  std::vector<TomlEntry> entries;
  for (auto& [line, entry] : by_line) {
    if (entry.key != "format_version") {
      entries.push_back(std::move(entry));
    } else if (entry.value != config_format) {
      throw input_error("{}: format_version is {}, but this shoal reads {}. Use a newer shoal.", entry.origin,
                        entry.value.dump(), config_format);
    }
  }
  return entries;
}

std::vector<TomlEntry> read_toml(const std::string& path) {
  std::vector<std::string> warnings;
  return parse_toml(to_utf8(read_bytes(path), "", path, warnings), path);
}

Json parse_toml_value(const std::string& text) {
  try {
    const toml::table table = toml::parse("value = " + text);
    if (table.size() == 1) return to_json(*table.get("value"));
  } catch (const toml::parse_error&) {
    if (text.starts_with('[') && text.ends_with(']') && text.find('{') == std::string::npos) {
      Json list = Json::array();
      std::istringstream entries(text.substr(1, text.size() - 2));
      for (std::string entry; std::getline(entries, entry, ',');) list.push_back(clean_text(entry));
      return list;
    }
  }
  return clean_text(text);
}

std::string toml_text(const Json& value) {
  if (value == "inf" || value == "-inf") return text(value);
  if (value.is_number_float()) return fmt::format("{}", number(value));
  if (!value.is_structured()) return value.dump();
  std::vector<std::string> parts;
  for (const auto& entry : value.items())
    parts.push_back((value.is_object() ? entry.key() + " = " : "") + toml_text(entry.value()));
  return value.is_object() ? fmt::format("{{ {} }}", fmt::join(parts, ", "))
                           : fmt::format("[{}]", fmt::join(parts, ", "));
}

}  // namespace shoal
