// The months, areas and fleets over which a year's catch is spread.
#pragma once

#include <cstdint>
#include <unordered_map>
#include <unordered_set>

#include "host/stocks/labels/names.hpp"

namespace shoal {

struct Coordinate {
  Dimension dimension = Dimension::unknown;
  std::string column;
  std::string value;
};

/// Numbers each combination of coordinates that occurs.
class Parts {
 public:
  using Id = std::uint32_t;
  /// The id of a value that covers the whole year, and is not added to others.
  static constexpr Id undivided = 0;

  struct Part {
    std::vector<Coordinate> coordinates;
    Id time = 0;  ///< equal for parts of the same month or season
    Id area = 0;  ///< equal for parts of the same area
  };

  Id add(std::vector<Coordinate> coordinates);
  [[nodiscard]] const Part& operator[](Id id) const { return parts_[id]; }

  /// The other parts that already include this one: area 27.4 includes 27.4.a, and "Total" every fleet.
  /// Call it once all parts are added.
  const std::vector<Id>& enclosing_parts(Id id);

 private:
  void find_enclosing_parts(std::vector<Coordinate>& coordinates, std::size_t from,
                            std::vector<Id>& found) const;

  std::vector<Part> parts_{1};
  std::unordered_map<std::string, Id> by_key_;
  std::unordered_map<std::string, Id> times_and_areas_;
  std::unordered_set<std::string> values_;
  std::unordered_map<Id, std::vector<Id>> enclosing_parts_;
};

}  // namespace shoal
