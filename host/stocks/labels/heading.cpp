#include "host/stocks/labels/heading.hpp"

#include <algorithm>

#include "host/stocks/labels/units.hpp"
#include "host/tables/words.hpp"

namespace shoal {
namespace {

/// A longer cell is taken for a sentence, and is not searched for a unit.
constexpr std::size_t longest_heading = 80;

/// Extracts the unit from a remark such as "(age 1+, kt)" or "(mean) (kg)".
std::string unit_in(std::string remark) {
  for (const std::string_view separator : {"[", ")", "]", ";", ", "}) replace_all(remark, separator, "(");
  Names parts;
  for (const std::string_view segment : split_at(remark, '(')) {
    const std::string_view part = trim(segment);
    if (kind_of_unit(part) != UnitKind::none || millimetres_per(part)) parts.emplace_back(part);
  }
  const auto is_measure = [](const std::string& part) { return tonnes_per(part) || millimetres_per(part); };
  // "(spawning, kt)" is in kt, but "(t, thousands)" is in thousands of t, and "(log, t)" is no mass.
  const auto alters_scale = [](const std::string& part) {
    const UnitKind kind = kind_of_unit(part);
    return kind == UnitKind::derived || kind == UnitKind::percent || tonnes_per(part + " t");
  };
  const auto measure = std::find_if(parts.begin(), parts.end(), is_measure);
  if (measure == parts.end() || std::any_of(parts.begin(), parts.end(), alters_scale))
    return joined(parts, " ");
  return *measure;
}

}  // namespace

Heading::Heading(std::string_view cell) : name(clean_text(cell)), whole_key(key_of(cell)), key(whole_key) {
  if (name.size() > longest_heading || name.find_first_not_of("0123456789.,-") == std::string::npos) return;
  const std::size_t bracket = name.find_first_of("([");
  if (bracket != std::string::npos && bracket > 0) {
    key = key_of(name.substr(0, bracket));
    remark = name.substr(bracket);
    unit = unit_in(remark);
    return;
  }
  if (contains(name, "%")) unit = "%";
  constexpr const char* separators = " _.,-/";
  for (std::size_t at = name.find_first_of(separators, 1); at != std::string::npos;
       at = name.find_first_of(separators, at + 1)) {
    std::string rest = name.substr(at + 1);
    std::replace(rest.begin(), rest.end(), '_', ' ');
    if (tonnes_per(rest) || millimetres_per(rest) || is_listed(key_of(rest), "pct percent percentage")) {
      key = key_of(name.substr(0, at));
      // R's read.csv() makes "Catch..kt." of "Catch (kt)".
      const bool had_brackets = rest.starts_with('.') && rest.ends_with('.');
      unit = trim(had_brackets ? rest.substr(1, rest.size() - 2) : rest);
      return;
    }
  }
}

}  // namespace shoal
