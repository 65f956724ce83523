#include "host/stocks/labels/heading.hpp"

#include <algorithm>

#include "host/stocks/labels/names.hpp"
#include "host/stocks/labels/units.hpp"
#include "host/tables/words.hpp"

namespace shoal {
namespace {

/// A longer cell is taken for a sentence, and is not searched for a unit.
constexpr std::size_t longest_heading = 80;

/// The parts of a remark such as "(age 1+, kt)" or "(mean) (kg)".
Names parts_of_remark(std::string remark) {
  for (const std::string_view separator : {"[", ")", "]", ";", ", "}) replace_all(remark, separator, "(");
  Names parts;
  for (const std::string_view part : split_at(remark, '(')) parts.emplace_back(trim(part));
  return parts;
}

std::string unit_among(Names parts) {
  std::erase_if(parts,
                [](auto& part) { return kind_of_unit(part) == UnitKind::none && !millimetres_per(part); });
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

/// Whether `inner`, in brackets after `outer`, says what the column holds, as in "Spawning stock (SSB)".
bool names_the_quantity(const std::string& outer, const std::string& inner) {
  const std::optional<int> outer_role = role_of_key(key_of(outer));
  const std::string inner_key = key_of(inner);
  const std::optional<int> role = role_of_key(inner_key);
  // A letter or a broad word in brackets is a unit, as in "Biomass (tonnes)" or "Temperature (C)".
  if (inner_key.size() <= 2 || is_listed(inner_key, "tonnes index abundance land")) return false;
  // A biomass of the catch or of the discards is not the stock's.
  if (outer_role == Role::total)
    return (role && Role::is_catch(*role)) || is_listed(inner_key, "discards discard bycatch");
  return !outer_role && role && !names_another_quantity(outer);
}

}  // namespace

// NOLINTNEXTLINE(misc-no-recursion): the restored name has brackets, so it returns before the second call
Heading::Heading(std::string_view cell)
    : name(clean_text(cell)), whole_key(key_of(cell)), key(whole_key), written_key(whole_key) {
  if (name.size() > longest_heading || name.find_first_not_of("0123456789.,-") == std::string::npos) return;
  const std::size_t bracket = name.find_first_of("([");
  if (bracket != std::string::npos && bracket > 0) {
    const std::string outer = name.substr(0, bracket);
    key = written_key = key_of(outer);
    remark = name.substr(bracket);
    Names parts = parts_of_remark(remark);
    const auto quantity =
        std::find_if(parts.begin(), parts.end(), [&](auto& part) { return names_the_quantity(outer, part); });
    if (quantity != parts.end()) {
      key = key_of(*quantity);
      is_guessed = !role_of_key(written_key) && !is_listed(key, "ssb tsb cpue fbar");
      parts.erase(quantity);
    }
    unit = unit_among(std::move(parts));
    return;
  }
  if (contains(name, "%")) unit = "%";
  constexpr const char* separators = " _.,-/";
  for (std::size_t at = name.find_first_of(separators, 1); at != std::string::npos;
       at = name.find_first_of(separators, at + 1)) {
    std::string rest = name.substr(at + 1);
    std::replace(rest.begin(), rest.end(), '_', ' ');
    if (tonnes_per(rest) || millimetres_per(rest) || is_listed(key_of(rest), "pct percent percentage")) {
      key = written_key = key_of(name.substr(0, at));
      // R's read.csv() makes "Catch..kt." of "Catch (kt)".
      const bool had_brackets = rest.starts_with('.') && rest.ends_with('.');
      unit = trim(had_brackets ? rest.substr(1, rest.size() - 2) : rest);
      return;
    }
  }
  // It also makes "Spawning.stock..SSB." of "Spawning stock (SSB)".
  const std::size_t dots = name.find("..");
  if (dots == std::string::npos || !name.ends_with('.') || role_of_key(whole_key)) return;
  const Heading restored(name.substr(0, dots) + " (" + key_of(name.substr(dots)) + ")");
  if (restored.key != restored.written_key)
    std::tie(key, is_guessed) = std::tie(restored.key, restored.is_guessed);
}

}  // namespace shoal
