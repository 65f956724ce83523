#include "host/input/cells.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <map>
#include <set>
#include <vector>

#include "host/core/text.hpp"

namespace shoal {
namespace {

bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_letter(char c) { return c >= 'a' && c <= 'z'; }

std::optional<double> plain_number(std::string_view text) {
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size() || !std::isfinite(value)) return std::nullopt;
  return value + 0.0;  // Turns -0 into 0.
}

void replace_all(std::string& text, std::string_view from, std::string_view to) {
  for (std::size_t at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size())) {
    text.replace(at, from.size(), to);
  }
}

/// Removes separators that stand between groups of three digits. False if one stands anywhere else.
bool remove_grouping(std::string& text, char separator, char decimal_mark) {
  const std::size_t start = text.starts_with('-') ? 1 : 0;
  const std::size_t end = std::min({text.find(decimal_mark), text.find('e'), text.size()});
  const std::size_t first = text.find(separator);
  if (first == std::string::npos) return true;
  if (first > end || first == start || first > start + 3 || text[start] == '0' || (end - first) % 4 != 0)
    return false;
  for (std::size_t at = first; at < text.size(); ++at) {
    if ((text[at] == separator) != (at < end && (at - first) % 4 == 0)) return false;
  }
  std::erase(text, separator);
  return true;
}

/// Runs of letters and runs of digits.
std::vector<std::string> words_of(std::string_view text) {
  std::vector<std::string> words;
  char previous = ' ';
  for (const char c : text) {
    const bool continues = (is_digit(c) && is_digit(previous)) || (is_letter(c) && is_letter(previous));
    if (!continues && (is_digit(c) || is_letter(c))) words.emplace_back();
    if (is_digit(c) || is_letter(c)) words.back() += c;
    previous = c;
  }
  return words;
}

std::optional<int> year_of_date(const std::string& text) {
  const std::vector<std::string> words = words_of(text);
  if (words.size() < 2 || text.find_first_of("-/. ") == std::string::npos || text.starts_with('-'))
    return std::nullopt;
  static const std::set<std::string> months{"jan", "feb", "mar", "apr", "may", "jun",
                                            "jul", "aug", "sep", "oct", "nov", "dec"};
  const auto is_year = [](const std::string& word) { return word.size() == 4 && is_digit(word[0]); };
  const auto is_part = [](const std::string& word) {
    return is_digit(word[0]) ? word.size() <= 2 : months.contains(word.substr(0, 3));
  };
  if (is_year(words[0])) {
    const bool season = is_year(words[1]) && std::stoi(words[1]) == std::stoi(words[0]) + 1;
    return is_part(words[1]) || season ? std::optional(std::stoi(words[0])) : std::nullopt;
  }
  for (std::size_t i = 1; i < std::min<std::size_t>(words.size(), 3) && is_part(words[i - 1]); ++i) {
    if (is_year(words[i])) return std::stoi(words[i]);
  }
  return std::nullopt;
}

}  // namespace

bool looks_like_formula(std::string_view text) {
  const std::size_t first = text.find_first_not_of('\'');
  return first != std::string_view::npos &&
         std::string_view("=+-@\t\r").find(text[first]) != std::string_view::npos;
}

std::string unguarded(std::string text) {
  if (text.starts_with('\'') && looks_like_formula(text)) text.erase(0, 1);
  return text;
}

bool is_missing(std::string_view cell) {
  if (cell.empty() || cell == "NA") return true;
  if (is_digit(cell[0]) || cell.size() > 16) return false;
  static const std::set<std::string> spellings{
      "na",   "n/a", "n.a.", "n.a",  "#n/a",    "#na",     "<na>",          "nan", "-nan", "null",
      "none", "nil", "nd",   "n.d.", "no data", "missing", "not available", "\\n", "_",    "-",
      "--",   "---", "–",    "—",    ".",       "..",      "...",           "?"};
  return spellings.contains(folded(cell));
}

std::optional<double> parse_number(std::string_view cell, Decimal decimal) {
  if (decimal == Decimal::point || cell.find('.') == std::string_view::npos) {
    if (const auto value = plain_number(cell)) return value;
  }
  if (cell.size() > 64) return std::nullopt;
  std::string text = folded(cell);
  replace_all(text, "−", "-");
  replace_all(text, "’", "'");
  if (text.starts_with('+') && !text.starts_with("+-")) text.erase(0, 1);
  const char mark = decimal == Decimal::point ? '.' : ',';
  for (const char separator : {decimal == Decimal::point ? ',' : '.', ' ', '\''}) {
    if (!remove_grouping(text, separator, mark)) return std::nullopt;
  }
  std::replace(text.begin(), text.end(), mark, '.');
  return plain_number(text);
}

std::optional<int> parse_year(std::string_view cell) {
  bool is_number = false;
  for (const Decimal decimal : {Decimal::point, Decimal::comma}) {
    const auto value = parse_number(cell, decimal);
    if (!value) continue;
    is_number = true;
    // "2.000" is the year 2000 with a thousands point, not the year 2.
    if (decimal == Decimal::point && cell.size() == 5 && cell[1] == '.' && *value >= 1) continue;
    if (*value >= 0 && *value <= 9999 && *value == std::floor(*value)) return static_cast<int>(*value);
  }
  return is_number || cell.size() > 40 ? std::nullopt : year_of_date(folded(cell));
}

std::optional<double> tonnes_per(std::string_view unit) {
  static const std::map<std::string, double> masses{{"t", 1},
                                                    {"mt", 1},
                                                    {"ton", 1},
                                                    {"tonne", 1},
                                                    {"kt", 1e3},
                                                    {"kiloton", 1e3},
                                                    {"kilotonne", 1e3},
                                                    {"kmt", 1e3},
                                                    {"mmt", 1e6},
                                                    {"kg", 1e-3},
                                                    {"kilogram", 1e-3},
                                                    {"g", 1e-6},
                                                    {"gram", 1e-6},
                                                    {"lb", 0.00045359237},
                                                    {"pound", 0.00045359237}};
  static const std::map<std::string, double> factors{
      {"hundred", 1e2}, {"thousand", 1e3}, {"million", 1e6}, {"billion", 1e9}, {"short", 0.90718474},
      {"000", 1e3},     {"k", 1e3},        {"metric", 1},    {"x", 1},         {"in", 1},
      {"of", 1},        {"s", 1},          {"live", 1},      {"whole", 1},     {"weight", 1}};
  std::string text = folded(unit);
  for (const std::string_view grouped : {",000", ".000", " 000"}) replace_all(text, grouped, "000");
  replace_all(text, "10^", "e");
  if (contains(text, "/")) return std::nullopt;
  std::optional<double> mass;
  double factor = 1;
  const std::vector<std::string> words = words_of(text);
  for (std::size_t i = 0; i < words.size(); ++i) {
    std::string word = words[i];
    if (word.size() > 1 && word.ends_with('s')) word.pop_back();
    if (masses.contains(word) && !mass) {
      mass = masses.at(word);
    } else if (factors.contains(word)) {
      factor *= factors.at(word);
    } else if (word == "e" && i + 1 < words.size() && words[i + 1].size() <= 2 && is_digit(words[i + 1][0])) {
      factor *= std::pow(10.0, std::stoi(words[++i]));
    } else if (word == "103" || word == "106") {  // 10³ and 10⁶, once folded
      factor *= std::pow(10.0, word[2] - '0');
    } else if (word.size() < 14 && word[0] == '1' && word.find_first_not_of('0', 1) == std::string::npos) {
      factor *= std::stod(word);
    } else {
      return std::nullopt;
    }
  }
  return mass ? std::optional(*mass * factor) : std::nullopt;
}

std::optional<double> millimetres_per(std::string_view unit) {
  static const std::map<std::string, double> lengths{{"mm", 1}, {"cm", 10}, {"m", 1000}, {"in", 25.4}};
  const auto found = lengths.find(folded(unit));
  return found == lengths.end() ? std::nullopt : std::optional(found->second);
}

Heading::Heading(std::string_view cell) : name(clean_text(cell)), whole_key(key_of(cell)), key(whole_key) {
  if (name.size() > 80) return;
  const std::size_t bracket = name.find_first_of("([");
  if (bracket != std::string::npos && bracket > 0) {
    key = key_of(name.substr(0, bracket));
    unit = trim(name.substr(bracket + 1, name.find_first_of(")]", bracket) - bracket - 1));
    return;
  }
  for (std::size_t at = name.find_first_of(" _.,-/", 1); at != std::string::npos;
       at = name.find_first_of(" _.,-/", at + 1)) {
    std::string rest = name.substr(at + 1);
    std::replace(rest.begin(), rest.end(), '_', ' ');
    if (tonnes_per(rest) || millimetres_per(rest)) {
      key = key_of(name.substr(0, at));
      unit = trim(rest);
      return;
    }
  }
}

}  // namespace shoal
