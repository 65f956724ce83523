#include "host/settings/toml.hpp"

#include <cctype>
#include <map>
#include <sstream>

#include "host/core/encoding.hpp"
#include "host/core/files.hpp"
#include "host/core/limits.hpp"
#include "host/core/values.hpp"
#include "host/settings/toml_library.hpp"

namespace shoal {
namespace {

constexpr int config_format = 1;

std::string_view without_leading(std::string_view text, std::string_view characters) {
  return text.substr(std::min(text.find_first_not_of(characters), text.size()));
}

/// Whether the text after a dot could continue a dotted key: it starts with a quote, or with a bare key and
/// another dot.
bool may_continue_key(std::string_view text) {
  constexpr std::string_view bare_key = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_-";
  const std::string_view part = without_leading(text, " \t");
  if (part.starts_with('"') || part.starts_with('\'')) return true;
  return without_leading(without_leading(part, bare_key), " \t").starts_with('.');
}

/// toml++ limits the nesting of lists and inline tables, but not the parts of a dotted key, and it recurses
/// on those too. A limit on size cannot protect the stack: a key as long as defaults.toml overflows it in a
/// sanitized build. So this limits the dots that could be in long keys, which leaves out decimal points.
void check_dots(std::string_view text, const std::string& origin) {
  int dots = 0;
  for (std::size_t at = text.find('.'); at != std::string_view::npos; at = text.find('.', at + 1))
    dots += may_continue_key(text.substr(at + 1)) ? 1 : 0;
  if (dots <= limits::toml_dots) return;
  throw input_error(
      "{}: dotted names such as a.b.c have more than the limit of {} dots. Write KEY = VALUE; {} lists the "
      "keys.",
      origin, with_commas(limits::toml_dots), command_line("settings"));
}

void check_depth(int depth, const std::string& origin) {
  if (depth <= limits::toml_depth) return;
  throw input_error(
      "{}: keys and lists nest deeper than the limit of {} levels. Write KEY = VALUE; {} lists the keys.",
      origin, limits::toml_depth, command_line("settings"));
}

Value toml_value(const toml::node& node, int depth, const std::string& origin) {
  check_depth(depth, origin);
  if (const auto* items = node.as_array()) {
    Value::List list;
    for (const toml::node& item : *items) list.push_back(toml_value(item, depth + 1, origin));
    return list;
  }
  if (const auto* table = node.as_table()) {
    Record record;
    for (const auto& [key, value] : *table) record.set(key.str(), toml_value(value, depth + 1, origin));
    return record;
  }
  if (const auto* real = node.as_floating_point()) return stored_number(real->get());
  if (const auto* whole = node.as_integer()) return whole->get();
  if (const auto* flag = node.as_boolean()) return flag->get();
  if (const auto* text = node.as_string()) return text->get();
  return {};
}

/// TOML refuses ".5", which people type. Text that holds more than numbers is returned as it is.
std::string with_leading_zeros(const std::string& text) {
  if (text.find_first_not_of("0123456789.-,[] ") != std::string::npos) return text;
  std::string numbers;
  for (const char c : text) {
    if (c == '.' && (numbers.empty() || std::isdigit(numbers.back()) == 0)) numbers += '0';
    numbers += c;
  }
  return numbers;
}

void flatten(const toml::table& table, const std::string& prefix, int depth, const std::string& source,
             std::multimap<std::size_t, TomlEntry>& by_line) {
  for (const auto& [name, node] : table) {
    const std::string key = prefix + std::string(name.str());
    const std::size_t line = node.source().begin.line;
    const std::string origin = fmt::format("{}, line {}", source, line);
    check_depth(depth, origin);
    if (const auto* inner = node.as_table()) {
      flatten(*inner, key + ".", depth + 1, source, by_line);
    } else {
      by_line.emplace(line, TomlEntry{key, toml_value(node, depth, origin), origin});
    }
  }
}

}  // namespace

std::vector<TomlEntry> parse_toml(std::string_view text, const std::string& source) {
  check_dots(text, source);
  std::multimap<std::size_t, TomlEntry> by_line;
  try {
    flatten(toml::parse(text), "", 1, source, by_line);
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
                        written(entry.value), config_format);
    }
  }
  return entries;
}

std::vector<TomlEntry> read_toml(const std::string& path) {
  std::vector<std::string> warnings;
  return parse_toml(to_utf8(read_bytes(path), "", path, warnings), path);
}

Value parse_toml_value(const std::string& text, const std::string& origin) {
  const std::string assignment = "value = " + with_leading_zeros(text);
  check_dots(assignment, origin);
  try {
    const toml::table table = toml::parse(assignment);
    if (table.size() == 1) return toml_value(*table.get("value"), 1, origin);
  } catch (const toml::parse_error&) {
    if (text.starts_with('[') && text.ends_with(']') && text.find('{') == std::string::npos) {
      Value::List list;
      std::istringstream entries(text.substr(1, text.size() - 2));
      for (std::string entry; std::getline(entries, entry, ',');) list.emplace_back(clean_text(entry));
      return list;
    }
  }
  return clean_text(text);
}

}  // namespace shoal
