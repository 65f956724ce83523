#include "host/tables/cells.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <set>

#include "host/core/limits.hpp"
#include "host/tables/words.hpp"

namespace shoal {
namespace {

std::optional<double> plain_number(std::string_view text) {
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size() || !std::isfinite(value)) return std::nullopt;
  return value + 0.0;  // Turns -0 into 0.
}

/// Removes separators that stand between groups of three digits. Returns false if one stands anywhere else.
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
      "--",   "---", "–",    "—",    ".",       "..",      "...",           "?",   ":"};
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

bool is_number(std::string_view cell) {
  return parse_number(cell, Decimal::point) || parse_number(cell, Decimal::comma);
}

std::optional<int> parse_year(std::string_view cell) {
  // Nearly every row of a large file has four digits here.
  if (cell.size() == 4 && std::all_of(cell.begin(), cell.end(), is_digit)) {
    int year = 0;
    std::from_chars(cell.data(), cell.data() + cell.size(), year);
    return year;
  }
  bool is_numeric = false;
  for (const Decimal decimal : {Decimal::point, Decimal::comma}) {
    const auto value = parse_number(cell, decimal);
    if (!value) continue;
    is_numeric = true;
    // "2.000" is the year 2000 with a thousands point, not the year 2.
    if (decimal == Decimal::point && cell.size() == 5 && cell[1] == '.' && *value >= 1) continue;
    if (*value >= 0 && *value <= limits::last_year && *value == std::floor(*value))
      return static_cast<int>(*value);
  }
  return is_numeric || cell.size() > 40 ? std::nullopt : year_of_date(folded(cell));
}

std::optional<int> parse_time(std::string_view cell) {
  if (const auto year = parse_year(cell)) return year;
  const std::size_t marks = cell.find_last_not_of('*') + 1;
  if (marks > 0 && marks < cell.size()) return parse_year(cell.substr(0, marks));
  for (const Decimal decimal : {Decimal::point, Decimal::comma}) {
    // A time made by summing twelfths of a year can fall just short of a whole number.
    constexpr double rounding = 1e-6;
    const auto time = parse_number(cell, decimal);
    if (time && is_calendar_year(*time)) return static_cast<int>(*time + rounding);
  }
  return std::nullopt;
}

bool is_calendar_year(double year) {
  constexpr int earliest = 1500;
  constexpr int latest = 2200;
  return year >= earliest && year <= latest;
}

bool is_confidential(std::string_view cell) {
  constexpr std::size_t longest = std::string_view("confidential").size();
  const bool could_match = cell.ends_with('c') || cell.ends_with('C') || cell.size() == longest;
  return could_match && is_listed(key_of(cell), "c 0c confidential");
}

std::string_view without_flag(std::string_view cell) {
  if (cell.size() < 3 || cell[cell.size() - 2] != ' ') return cell;
  // FAO writes "0 0" for a quantity above zero but under half a unit.
  const bool is_flag = contains("FERINPbep", cell.substr(cell.size() - 1)) || cell == "0 0";
  return is_flag ? cell.substr(0, cell.size() - 2) : cell;
}

std::optional<bool> parse_truth(std::string_view cell) {
  // These are the case-folded words that spreadsheets write in the languages of Europe.
  constexpr std::string_view truths =
      "true t yes 1 wahr vrai verdadero verdadeiro vero veritat adevărat waar sant sann sand rétt tosi tõene "
      "teisingai patiess prawda pravda točno igaz doğru истина істина αληθεσ σωστό "
      "doðru èñòèíà";  // Turkish and Russian in their own code pages, read as Windows-1252
  constexpr std::string_view falsehoods =
      "false f no 0 falsch faux falso fals onwaar falskt usann falsk rangt epätosi väär neteisingai aplams "
      "fałsz nepravda netočno hamis yanliş ложь хибність брехня ψευδεσ λάθοσ "
      "yanliþ ëîæü fa£sz";  // Turkish, Russian and Polish in their own code pages, read as Windows-1252
  const std::string word = folded(cell);
  if (is_listed(word, truths)) return true;
  return is_listed(word, falsehoods) ? std::optional(false) : std::nullopt;
}

}  // namespace shoal
