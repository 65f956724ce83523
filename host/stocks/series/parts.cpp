#include "host/stocks/series/parts.hpp"

#include <algorithm>

#include "host/tables/words.hpp"

namespace shoal {
namespace {

/// Stands for a total. It cannot clash with a cell, since folded text has no capital letters.
constexpr const char* every_value = "ALL";

std::string key_of_value(const Coordinate& coordinate) { return coordinate.column + '\t' + coordinate.value; }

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
  for (Coordinate& coordinate : coordinates) {
    coordinate.column = key_of(coordinate.column);
    coordinate.value = is_total_label(coordinate.value) ? every_value : folded(coordinate.value);
    values_.insert(key_of_value(coordinate));
  }
  const auto [entry, is_new] = by_key_.try_emplace(key_of_part(coordinates), parts_.size());
  if (!is_new) return entry->second;
  const auto number_of = [&](Dimension dimension) {
    return times_and_areas_.try_emplace(key_of_part(coordinates, dimension), times_and_areas_.size())
        .first->second;
  };
  const Id time = number_of(Dimension::time);
  const Id area = number_of(Dimension::area);
  parts_.push_back({std::move(coordinates), time, area});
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
    if (own == every_value) continue;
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
