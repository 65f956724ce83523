#include "host/stocks/labels/units.hpp"

#include <algorithm>
#include <cmath>

#include "host/tables/words.hpp"

namespace shoal {
namespace {

constexpr double tonnes_in_a_pound = 0.00045359237;
constexpr double tonnes_in_a_short_ton = 2000 * tonnes_in_a_pound;
constexpr double tonnes_in_a_long_ton = 2240 * tonnes_in_a_pound;

struct UnitWords {
  std::string_view words;  ///< without a final s
  double size;
};

/// "tlw" is tonnes of live weight, in the statistics of FAO and ICES.
constexpr std::array mass_words{UnitWords{"t mt ton tonne tonelada tm tlw", 1},
                                UnitWords{"kt kiloton kilotonne kmt", 1e3},
                                UnitWords{"mmt", 1e6},
                                UnitWords{"kg kilo kilogram kilogramme kilogramo quilo quilograma", 1e-3},
                                UnitWords{"g gram", 1e-6},
                                UnitWords{"lb pound libra", tonnes_in_a_pound}};

constexpr std::array factor_words{
    UnitWords{"hundred", 1e2},
    UnitWords{"thousand 000 k mil mile millier milhare 103", 1e3},  // 10³ is folded to 103.
    UnitWords{"million millone millón milhõe milhão 106", 1e6},
    UnitWords{"billion", 1e9},
    UnitWords{"short", tonnes_in_a_short_ton},
    UnitWords{"long", tonnes_in_a_long_ton},
    UnitWords{"metric métrica metrica métrique x in of s de en em live whole round wet weight", 1}};

constexpr std::string_view count_words =
    "number numbers nos num individual individuals ind fish egg eggs larvae pups recruits animals "
    "individuos individus indivíduos número numero nombre ejemplares";
constexpr std::string_view statistic_words =
    "cv se sd std stdev dev error var variance low lower lo lwr ll min high upper hi upr ul max ci bound "
    "limit";
constexpr std::string_view money_words = "usd dollar dollars eur euro euros €";
constexpr std::string_view qualifying_words =
    "age ages aged at and to plus wr cm mm all total mean average median mle mpd est estimate estimated "
    "observed obs predicted fitted reported official nominal model modelled modeled base female females male "
    "males adult adults commercial recreational fleets gears areas combined landings discards with including "
    "excluding incl excl start mid end beginning of year annual jan january jul july weight live whole round "
    "wet apical full fully selected weighted unweighted unique edad edades âge âges idade idades";

template <std::size_t Size>
std::optional<double> size_of(std::string_view word, const std::array<UnitWords, Size>& table) {
  if (word.size() > 1 && word.ends_with('s')) word.remove_suffix(1);
  for (const UnitWords& row : table) {
    if (is_listed(word, row.words)) return row.size;
  }
  return std::nullopt;
}

bool is_power_of_ten(const std::string& word) {
  constexpr std::size_t most_digits = 13;
  return word.size() <= most_digits && word[0] == '1' && word.find_first_not_of('0', 1) == std::string::npos;
}

/// Folds the unit and removes any spelling of a final "per year", since every series is yearly.
std::string yearly_unit(std::string_view unit) {
  std::string text = folded(unit);
  replace_all(text, "−", "-");
  for (const std::string_view ending : {"/yr", "/year", "/y", "/ year", "/ yr", "per year", "per yr", "yr-1",
                                        "year-1", "y-1", "yr^-1", "year^-1", "/año", "/ano", "/an"}) {
    if (text.ends_with(ending)) return text.substr(0, text.size() - ending.size());
  }
  return text;
}

/// Matches "kg/tow" and "kg h-1", but not "catch/biomass".
bool is_density(const std::string& text, const Names& words) {
  const std::size_t slash = text.find('/');
  const Names above = words_of(text.substr(0, slash));
  const bool has_amount = has_listed_word(above, count_words) || has_listed_word(above, "n no") ||
                          std::any_of(above.begin(), above.end(), [](const std::string& word) {
                            return size_of(word, mass_words).has_value();
                          });
  const bool is_divided = slash != std::string::npos || has_listed_word(words, "per por par") ||
                          text.ends_with("-1") || text.ends_with("-2");
  return has_amount && is_divided;
}

}  // namespace

std::optional<double> tonnes_per(std::string_view unit) {
  std::string text = yearly_unit(unit);
  if (text.find_first_of("/%") != std::string::npos) return std::nullopt;
  if (text == "q_tlw") return 1;
  for (const std::string_view grouped : {",000", ".000", " 000"}) replace_all(text, grouped, "000");
  replace_all(text, "10^", "e");
  std::optional<double> mass;
  double factor = 1;
  const Names words = words_of(text);
  for (std::size_t i = 0; i < words.size(); ++i) {
    const std::string& word = words[i];
    const bool has_exponent = i + 1 < words.size() && words[i + 1].size() <= 2 && is_digit(words[i + 1][0]);
    if (const auto size = size_of(word, mass_words); size && !mass) {
      mass = size;
    } else if (const auto multiple = size_of(word, factor_words)) {
      factor *= *multiple;
    } else if (word == "e" && has_exponent) {
      factor *= std::pow(10.0, std::stoi(words[++i]));
    } else if (is_power_of_ten(word)) {
      factor *= std::stod(word);
    } else {
      return std::nullopt;
    }
  }
  if (!mass || !std::isnormal(*mass * factor)) return std::nullopt;
  return *mass * factor;
}

std::optional<double> millimetres_per(std::string_view unit) {
  constexpr std::array lengths{UnitWords{"mm millimetre millimeter", 1},
                               UnitWords{"cm centimetre centimeter", 10}, UnitWords{"m metre meter", 1000},
                               UnitWords{"in inch inche", 25.4}};
  const std::string text = folded(unit);
  // Total, fork or standard length, as in "cm TL".
  const bool has_measure = text.ends_with(" tl") || text.ends_with(" fl") || text.ends_with(" sl");
  const std::string_view word = std::string_view(text).substr(0, has_measure ? text.rfind(' ') : text.size());
  return word == "ms" ? std::nullopt : size_of(word, lengths);
}

UnitKind kind_of_unit(std::string_view unit) {
  if (unit.empty()) return UnitKind::none;
  if (tonnes_per(unit)) return UnitKind::mass;
  const std::string text = yearly_unit(unit);
  Names words = words_of(text);
  const bool is_money = contains(text, "$") || has_listed_word(words, money_words);
  if (is_money || has_listed_word(words, "log ln logarithm")) return UnitKind::derived;
  // After a number, as in "50% mature" or "97.5%", the percent sign is not a unit.
  const std::size_t sign = text.find('%');
  const bool has_level = sign != std::string::npos && sign > 0 && is_digit(text[sign - 1]);
  const bool has_percent_sign = sign != std::string::npos && !has_level;
  const bool is_yearly = text.size() < folded(unit).size();
  // "Fish over 30 cm" says which fish are weighed, so it is not a count.
  const bool has_count = (has_listed_word(words, count_words) && !has_listed_word(words, "cm mm")) ||
                         is_listed(key_of(text), "n no");
  if (is_density(text, words)) return UnitKind::density;

  // A number of up to two digits is an age or a confidence level. A longer one may be a scale factor.
  std::erase_if(words, [](const std::string& word) {
    return is_listed(word, qualifying_words) || (is_digit(word[0]) && word.size() <= 2);
  });
  const auto is_statistic = [](const std::string& word) { return is_listed(word, statistic_words); };
  if ((has_level || !words.empty()) && std::all_of(words.begin(), words.end(), is_statistic))
    return UnitKind::derived;
  if (has_percent_sign || contains(key_of(text), "percent") ||
      has_listed_word(words, "pct perc porcentaje pourcentage porcentagem pourcent")) {
    return UnitKind::percent;
  }
  if (has_count) return UnitKind::count;
  if (has_listed_word(words, "ratio proportion fraction relative dimensionless unitless"))
    return UnitKind::ratio;
  if (has_listed_word(words, "rate instantaneous") || (is_yearly && words.empty())) return UnitKind::rate;
  return words.empty() && !contains(text, "^") ? UnitKind::none : UnitKind::unknown;
}

}  // namespace shoal
