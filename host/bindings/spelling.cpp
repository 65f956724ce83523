#include "host/bindings/spelling.hpp"

#include "host/bindings/functions.hpp"
#include "host/tables/cells.hpp"
#include "host/tables/words.hpp"

namespace shoal::bindings {
namespace {

using Kind = MarkedSpan::Kind;

/// The tokens that differ between R and Python.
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

/// Returns the marked span if the text consists of one span and nothing else.
std::optional<MarkedSpan> only_span(const std::string& text) {
  std::optional<MarkedSpan> found;
  const std::string rest = spelled(text, [&](const MarkedSpan& span) {
    found = span;
    return std::string();
  });
  return rest.empty() ? found : std::nullopt;
}

/// A placeholder stays bare, and so does a number if `may_be_number`. Anything else is quoted.
std::string value_literal(const std::string& value, bool may_be_number) {
  const bool is_bare = has_marks(value) || (may_be_number && parse_number(value, Decimal::point));
  return is_bare ? plain_text(value) : in_quotes(value);
}

std::string argument_value(const Option& option, const Names& values, Language language) {
  if (values.size() == 2)
    return mapping({{plain_text(values[0]), value_literal(values[1], option.form == Form::settings)}},
                   language);
  const bool is_numeric = option.form == Form::whole || option.form == Form::number ||
                          option.form == Form::numbers || option.form == Form::devices;
  Value::List numbers;
  for (const std::string_view item : split_at(values[0], ',')) {
    const std::optional<double> number = parse_number(item, Decimal::point);
    if (!number || !is_numeric) return value_literal(values[0], false);
    numbers.emplace_back(*number);
  }
  return numbers.size() == 1 ? values[0] : literal(numbers, language);
}

/// The packages have no --json or --out. This gives the equivalent call on the expression `result`.
std::optional<std::string> use_of_result(const std::string& option, const std::string& result,
                                         Language language) {
  const bool is_python = language == Language::python;
  if (option == "--json") return is_python ? result + ".to_dict()" : "shoal_json(" + result + ")";
  if (option == "--out") return is_python ? result + ".save(DIR)" : "shoal_save(" + result + ", DIR)";
  return std::nullopt;
}

std::string option_code(const MarkedSpan& span, Language language) {
  if (const auto use = use_of_result(span.parts[0], "result", language)) return *use;
  const std::optional<Option> option = find_option(span.parts[0]);
  if (!option) return span.in_shell;
  if (option->form == Form::flag) return keyword(option->argument, literal(true, language), language);
  if (span.parts.size() == 1) return option->argument;
  return keyword(option->argument,
                 argument_value(*option, {span.parts.begin() + 1, span.parts.end()}, language), language);
}

std::string command_code(const MarkedSpan& span, Language language) {
  const std::string function = function_name(span.parts[0]);
  if (is_among(labels_of(command_groups(), &CommandGroup::name), span.parts[0]))
    return (language == Language::python ? "shoal." : "?shoal_") + function;
  Names arguments;
  for (std::size_t i = 1; i < span.parts.size(); ++i) {
    const std::optional<MarkedSpan> inner = only_span(span.parts[i]);
    if (!inner || inner->kind != Kind::option) {
      arguments.push_back(value_literal(span.parts[i], false));
    } else if (const auto use =
                   use_of_result(inner->parts[0], call_text(function, arguments, language), language)) {
      return *use;
    } else {
      arguments.push_back(option_code(*inner, language));
    }
  }
  return call_text(function, arguments, language);
}

/// Python counts rows from 0, and R from 1.
std::string rows_text(Names lines, Language language) {
  if (lines[0] == "0") return "column names";
  for (std::string& line : lines)
    line = std::to_string(std::strtol(line.c_str(), nullptr, 10) - (language == Language::python ? 1 : 0));
  return "row " + joined(lines, ", ");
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

std::string in_language(std::string_view message, Language language) {
  return spelled(message, [language](const MarkedSpan& span) -> std::string {
    switch (span.kind) {
      case Kind::option: return "`" + option_code(span, language) + "`";
      case Kind::command: return "`" + command_code(span, language) + "`";
      case Kind::rows: return rows_text(span.parts, language);
      case Kind::for_shell: return in_language(span.parts[0], language);
      case Kind::placeholder: return span.in_shell;
    }
    SHOAL_UNREACHABLE();
  });
}

}  // namespace shoal::bindings
