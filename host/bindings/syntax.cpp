#include "host/bindings/syntax.hpp"

#include <algorithm>
#include <cmath>

#include "host/core/values.hpp"

namespace shoal::bindings {
namespace {

/// All that differs between the two.
struct Syntax {
  const char* prefix;
  const char* equals;
  const char* yes;
  const char* no;
  const char* none;
  const char* infinity;
  const char* absent;
};

Syntax syntax_of(Language language) {
  switch (language) {
    case Language::python: return {"shoal.", "=", "True", "False", "None", "math.inf", "math.nan"};
    case Language::r: return {"shoal_", " = ", "TRUE", "FALSE", "NULL", "Inf", "NA"};
  }
  SHOAL_UNREACHABLE();
}

std::string list_literal(const Value::List& items, Language language) {
  Names parts;
  for (const Value& item : items) parts.push_back(literal(item, language));
  if (language == Language::python) return fmt::format("[{}]", joined(parts, ", "));
  const auto is_nested = [](const Value& item) { return item.is_list() || item.is_record(); };
  const bool is_vector = !items.empty() && std::none_of(items.begin(), items.end(), is_nested);
  return fmt::format("{}({})", is_vector ? "c" : "list", joined(parts, ", "));
}

}  // namespace

std::string literal(const Value& value, Language language) {
  const Syntax syntax = syntax_of(language);
  if (value.is_none()) return syntax.none;
  if (value.kind() == Value::Kind::flag) return value.flag() ? syntax.yes : syntax.no;
  if (value.is_list()) return list_literal(value.list(), language);
  if (std::isinf(value.number())) return fmt::format("{}{}", value.number() < 0 ? "-" : "", syntax.infinity);
  if (value.is_number() && !present(value.number())) return syntax.absent;
  if (!value.is_record()) return written(value);
  std::vector<Named<std::string>> entries;
  for (const auto& [name, item] : value.record()) entries.push_back({name, literal(item, language)});
  return mapping(entries, language);
}

std::string mapping(const std::vector<Named<std::string>>& entries, Language language) {
  const auto is_in_r_name = [](char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '.' || c == '_';
  };
  Names parts;
  for (const auto& [name, value] : entries) {
    if (language == Language::python) {
      parts.push_back(fmt::format("{}: {}", in_quotes(name), value));
    } else {
      const bool is_plain =
          !name.empty() && name[0] != '_' && std::all_of(name.begin(), name.end(), is_in_r_name);
      parts.push_back(keyword(is_plain ? name : in_quotes(name), value, language));
    }
  }
  const std::string inside = joined(parts, ", ");
  return language == Language::python ? "{" + inside + "}" : "list(" + inside + ")";
}

std::string keyword(std::string_view name, std::string_view value, Language language) {
  return fmt::format("{}{}{}", name, syntax_of(language).equals, value);
}

std::string call_text(std::string_view function, const Names& arguments, Language language) {
  return fmt::format("{}{}({})", syntax_of(language).prefix, function, joined(arguments, ", "));
}

}  // namespace shoal::bindings
