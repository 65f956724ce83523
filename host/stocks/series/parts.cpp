#include "host/stocks/series/parts.hpp"

#include <algorithm>

#include "host/tables/cells.hpp"
#include "host/tables/words.hpp"

namespace shoal {
namespace {

/// Stands for a total. It cannot clash with a cell, since folded text has no capital letters.
constexpr const char* every_value = "ALL";

std::string key_of_value(const Coordinate& coordinate) {
  return fmt::format("{}\t{}\t{}", coordinate.column, coordinate.value, coordinate.position);
}

/// The code in a folded name such as "ices subarea 27.4".
std::string without_area_words(std::string_view name) {
  constexpr std::string_view area_words =
      "ices fao nafo major fishing area subarea division div subdivision subdiv sd sub área subárea división";
  for (std::size_t space = name.find(' '); space != std::string_view::npos; space = name.find(' ')) {
    if (!is_listed(key_of(name.substr(0, space)), area_words)) break;
    name.remove_prefix(space + 1);
  }
  return std::string(name);
}

std::string key_of_part(const std::vector<Coordinate>& coordinates, std::optional<Dimension> only = {}) {
  std::string key;
  for (const Coordinate& coordinate : coordinates) {
    if (!only || coordinate.dimension == *only) key += key_of_value(coordinate) + '\n';
  }
  return key;
}

/// The areas that hold this one, going by its code: 27 and 27.4 for 27.4.a or 27.4_NK, and IV for IVa.
Names enclosing_areas(const std::string& code) {
  constexpr std::size_t longest_code = 40;
  Names areas;
  for (std::size_t end = 1; end < code.size() && code.size() <= longest_code; ++end) {
    const std::string area = code.substr(0, end);
    const bool is_roman = area.find_first_not_of("ivx") == std::string::npos;
    if (!is_roman && std::none_of(area.begin(), area.end(), is_digit)) continue;
    const bool ends_in_division = end + 1 == code.size() && (is_roman || is_digit(area.back())) &&
                                  contains("abcdefghjk", code.substr(end));
    if (code[end] == '.' || code[end] == '_' || ends_in_division) areas.push_back(area);
  }
  return areas;
}

}  // namespace

Parts::Id Parts::add(std::vector<Coordinate> coordinates) {
  constexpr std::size_t bits = 32;
  Part part;
  Names names;
  const auto is_grand_total = [](const Coordinate& each) {
    return !each.is_requested && is_total_label(each.value) && !is_subtotal_label(each.value);
  };
  // In the row "Total,", the blank belongs to the total.
  const bool has_total = std::any_of(coordinates.begin(), coordinates.end(), is_grand_total);
  for (std::size_t i = 0; i < coordinates.size(); ++i) {
    Coordinate& coordinate = coordinates[i];
    const bool is_blank = is_missing(coordinate.value);
    const std::uint32_t bit = i < bits ? 1U << i : 0;
    names.push_back(coordinate.value.empty() ? "no " + coordinate.column
                                             : shortened(clean_text(coordinate.value), 40));
    if (is_number(coordinate.value)) names.back().insert(0, coordinate.column + ' ');
    if (is_grand_total(coordinate) || (has_total && coordinate.value.empty())) {
      part.totals |= bit;
      coordinate.value = every_value;
    } else {
      if (!coordinate.is_requested && (is_blank || is_subtotal_label(coordinate.value))) part.doubtful |= bit;
      coordinate.value = folded(coordinate.value);
      const Names words = words_of(coordinate.value);
      if (has_listed_word(words, "sub subarea division div subdivision")) {
        part.subareas |= bit;
      } else if (has_listed_word(words, "area")) {
        part.major_areas |= bit;
      }
      if (coordinate.dimension == Dimension::area) coordinate.value = without_area_words(coordinate.value);
    }
    coordinate.column = key_of(coordinate.column);
    part.is_dated |= coordinate.is_date;
    part.is_requested |= coordinate.is_requested && coordinates.size() == 1;
    part.values.push_back(values_.try_emplace(key_of_value(coordinate), values_.size()).first->second);
  }
  const auto [entry, is_new] = by_key_.try_emplace(key_of_part(coordinates), parts_.size());
  if (!is_new) return entry->second;
  const auto number_of = [&](Dimension dimension) {
    return times_and_areas_.try_emplace(key_of_part(coordinates, dimension), times_and_areas_.size())
        .first->second;
  };
  part.time = number_of(Dimension::time);
  part.area = number_of(Dimension::area);
  part.name = joined(names, " / ");
  part.coordinates = std::move(coordinates);
  parts_.push_back(std::move(part));
  return entry->second;
}

const std::vector<Parts::Id>& Parts::enclosing_parts(Id id) {
  const auto [entry, is_new] = enclosing_parts_.try_emplace(id);
  if (is_new) {
    std::vector<Coordinate> coordinates = parts_[id].coordinates;
    find_enclosing_parts(coordinates, 0, entry->second);
  }
  return entry->second;
}

/// Widens each coordinate from `from` on, alone and together with later ones.
void Parts::find_enclosing_parts(std::vector<Coordinate>& coordinates, std::size_t from,
                                 std::vector<Id>& found) const {
  for (std::size_t i = from; i < coordinates.size(); ++i) {
    const std::string own = coordinates[i].value;
    if (own == every_value || coordinates[i].is_requested) continue;
    Names wider = coordinates[i].dimension == Dimension::area ? enclosing_areas(own) : Names();
    wider.emplace_back(every_value);
    for (const std::string& value : wider) {
      coordinates[i].value = value;
      if (!values_.contains(key_of_value(coordinates[i]))) continue;
      if (const auto whole = by_key_.find(key_of_part(coordinates)); whole != by_key_.end())
        found.push_back(whole->second);
      find_enclosing_parts(coordinates, i + 1, found);
    }
    coordinates[i].value = own;
  }
}

}  // namespace shoal
