#include "host/bindings/spelling.hpp"

#include <algorithm>
#include <charconv>

#include "host/bindings/parameters.hpp"
#include "host/bindings/syntax.hpp"
#include "host/tables/cells.hpp"
#include "host/tables/words.hpp"

namespace shoal::bindings {
namespace {

constexpr std::size_t nowhere = std::string_view::npos;

/// Takes the first `count` characters off the text.
std::string take(std::string_view& text, std::size_t count) {
  const std::string_view taken = text.substr(0, count);
  text.remove_prefix(taken.size());
  return std::string(taken);
}

bool skip(std::string_view& text, std::string_view start) {
  if (!text.starts_with(start)) return false;
  text.remove_prefix(start.size());
  return true;
}

/// The word that follows an option.
struct Word {
  std::string text;
  bool is_quoted = false;
};

/// Undoes the quoting of flag() or of a message. A bare word leaves the sentence its punctuation.
Word take_word(std::string_view& rest) {
  const std::size_t close = rest.empty() ? nowhere : rest.find(rest.front(), 1);
  if (close != nowhere && (rest.front() == '"' || rest.front() == '\'')) {
    Word word{take(rest, close + 1).substr(1, close - 1), true};
    if (skip(rest, R"(\')")) word.text += "'" + take_word(rest).text;
    return word;
  }
  const std::string_view bare = rest.substr(0, rest.find_first_of(" \n)"));
  return {take(rest, bare.find_last_not_of(".,;:") + 1)};
}

bool is_placeholder(const Word& word) {
  return !word.is_quoted &&
         is_among({"COLUMN", "DIR", "FILE", "KEY", "NAME", "ROLE", "VALUE", "YEAR", "YEARS"}, word.text);
}

/// The numbers of "1,0.7,0.4"; none if it is anything else.
Names numbers_in(std::string_view text) {
  Names numbers;
  do {
    numbers.push_back(take(text, text.find(',')));
    if (!parse_number(numbers.back(), Decimal::point)) return {};
  } while (skip(text, ","));
  return numbers;
}

/// Whether the word is the option's value, and not the next of the sentence.
bool is_value_of(const Parameter& parameter, const Word& word) {
  if (parameter.form == Form::flag || (word.text.empty() && !word.is_quoted)) return false;
  if (word.is_quoted || is_placeholder(word)) return true;
  switch (parameter.form) {
    case Form::flag: return false;
    case Form::number: return !numbers_in(word.text).empty();
    case Form::pairs: return contains(word.text, "=");
    case Form::any_text: return !is_among({"and", "or", "leaves"}, word.text);
    case Form::word:
      return contains(word.text, "/") || is_among({"biomass", "catch", "comma", "cpu", "fused", "matched",
                                                   "point", "production", "reference"},
                                                  word.text);
  }
  SHOAL_UNREACHABLE();
}

std::string text_literal(const Word& word) { return is_placeholder(word) ? word.text : in_quotes(word.text); }

std::string value_literal(const Parameter& parameter, const Word& word, Language language) {
  const Names numbers = numbers_in(word.text);
  if (parameter.form == Form::number && !numbers.empty()) {
    Value::List list;
    for (const std::string& number : numbers) list.emplace_back(*parse_number(number, Decimal::point));
    return list.size() == 1 ? word.text : literal(list, language);
  }
  const std::size_t equals = word.text.find('=');
  if (parameter.form != Form::pairs || equals == nowhere) return text_literal(word);
  const Word value{word.text.substr(equals + 1)};
  const bool is_number = parameter.name == "settings" && numbers_in(value.text).size() == 1;
  return mapping({{word.text.substr(0, equals), is_number ? value.text : text_literal(value)}}, language);
}

std::string take_option_name(std::string_view& rest) {
  return take(rest, rest.find_first_not_of("-abcdefghijklmnopqrstuvwxyz"));
}

/// Takes an option and any value, and gives the argument. Nothing, with nothing taken, if there is none such.
std::optional<std::string> take_option(std::string_view& rest, Language language) {
  std::string_view after = rest;
  const std::string option = take_option_name(after);
  const bool is_python = language == Language::python;
  const std::optional<Parameter> parameter = parameter_for(option);
  if (!parameter && option != "--json" && option != "--out") return std::nullopt;
  rest = after;
  if (option == "--json") return is_python ? "result.to_dict()" : "shoal_json(result)";
  if (option == "--out") {
    skip(rest, " DIR");
    return is_python ? "result.save(DIR)" : "shoal_save(result, DIR)";
  }
  if (parameter->form == Form::flag) return keyword(parameter->name, literal(true, language), language);
  if (!skip(after, " ") && !skip(after, "=")) return parameter->name;
  const Word word = take_word(after);
  if (!is_value_of(*parameter, word)) return parameter->name;
  rest = after;
  return keyword(parameter->name, value_literal(*parameter, word, language), language);
}

/// What stood between backticks, such as "shoal sweep nulls". Nothing if it is no command.
std::optional<std::string> command_as_call(std::string_view code, Language language) {
  const bool is_python = language == Language::python;
  if (code == "shoal data-poor") return is_python ? "shoal.data_poor" : "?shoal_data_poor";
  if (!skip(code, "shoal ") && !contains(code, "-")) return std::nullopt;
  skip(code, "data-poor ");
  const std::string function = function_name(take(code, code.find(' ')));
  if (find_function(function) == nullptr) return std::nullopt;
  Names arguments;
  while (skip(code, " ") && !code.starts_with("--json") && !code.starts_with("--out")) {
    const std::optional<std::string> option = take_option(code, language);
    arguments.push_back(option ? *option : text_literal({take(code, code.find(' '))}));
  }
  std::string call = call_text(function, arguments, language);
  // What remains is a use of its result.
  if (std::optional<std::string> use = take_option(code, language))
    return use->replace(use->find("result"), std::size("result") - 1, call);
  return call;
}

/// Takes "3, 5, 7", which count from 1, and gives them as the language counts rows.
std::string take_rows(std::string_view& rest, Language language) {
  std::string rows;
  for (bool has_more = true; has_more;) {
    long line = 0;
    const char* end = std::from_chars(rest.data(), rest.data() + rest.size(), line).ptr;
    rest.remove_prefix(end - rest.data());
    rows += std::to_string(language == Language::python ? line - 1 : line);
    has_more = rest.size() > 2 && is_digit(rest[2]) && skip(rest, ", ");
    if (has_more) rows += ", ";
  }
  return rows;
}

/// Where a call reads both files and tables, a message is about the one that it last named.
bool is_about_frame(const Wording& wording, std::string_view so_far) {
  if (wording.frames.empty()) return false;
  if (!wording.reads_files) return true;
  return std::any_of(wording.frames.begin(), wording.frames.end(), [&](const std::string& name) {
    return so_far.starts_with(name + ",") || so_far.starts_with(name + ":") ||
           so_far.ends_with(" " + name + ", ") || so_far.ends_with("(" + name + ", ");
  });
}

/// Takes what starts a word, if it has another spelling, and gives that.
std::optional<std::string> take_term(std::string_view& rest, const Wording& wording,
                                     std::string_view so_far) {
  std::optional<std::string> code;
  if (rest.starts_with("--")) code = take_option(rest, wording.language);
  if (rest.starts_with("DATA") && so_far.ends_with(" as ")) code = folded(take(rest, std::size("DATA") - 1));
  if (const std::size_t close = rest.find('`', 1); rest.starts_with('`') && close != nowhere) {
    code = command_as_call(rest.substr(1, close - 1), wording.language);
    if (!code) return take(rest, close + 1);
    rest.remove_prefix(close + 1);
  }
  if (code) return "`" + *code + "`";
  std::string_view number = rest;
  if (!skip(number, "line ") || number.empty() || !is_digit(number[0]) || !is_about_frame(wording, so_far))
    return std::nullopt;
  rest = number;
  return skip(rest, "0") ? "column names" : "row " + take_rows(rest, wording.language);
}

}  // namespace

std::string Wording::operator()(const std::string& message) const {
  std::string_view rest = message;
  // Such a message goes on with the name of the folder.
  if (contains(rest, ": ")) skip(rest, "--out ");
  std::string text;
  while (!rest.empty()) {
    const bool starts_word = text.empty() || contains(" (\n", {&text.back(), 1});
    const std::size_t close = rest.starts_with('"') ? rest.find('"', 1) : nowhere;
    const std::optional<std::string> term = starts_word ? take_term(rest, *this, text) : std::nullopt;
    text += term ? *term : take(rest, close == nowhere ? 1 : close + 1);
  }
  return text;
}

}  // namespace shoal::bindings
