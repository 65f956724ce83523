// The months, areas and fleets over which a year's catch is spread.
#pragma once

#include <cstdint>
#include <unordered_map>

#include "host/stocks/labels/names.hpp"

namespace shoal {

struct Coordinate {
  Dimension dimension = Dimension::unknown;
  std::string column;
  std::string value;
  std::size_t position = 0;   ///< tells apart columns that have the same name
  bool is_date = false;       ///< it occurs in one year only, so other years do not lack it
  bool is_requested = false;  ///< the user named it in a sum "A+B", so it is never taken for a total
};

/// Numbers each combination of coordinates that occurs.
class Parts {
 public:
  using Id = std::uint32_t;
  /// The id of a value that covers the whole year, and is not added to others.
  static constexpr Id undivided = 0;

  struct Part {
    std::vector<Coordinate> coordinates;
    Id time = 0;               ///< equal for parts of the same month or season
    Id area = 0;               ///< equal for parts of the same area
    std::string name;          ///< as the file has it, for messages
    std::vector<Id> values;    ///< for each coordinate, a number that is equal where the coordinates are
    std::uint32_t totals = 0;  ///< a bit for each coordinate that is a total over all its values
    std::uint32_t doubtful =
        0;  ///< a bit for each one that is blank or a subtotal, and so may sum some others
    std::uint32_t major_areas = 0;  ///< a bit for each one that is called an area, as in "Area 27"
    std::uint32_t subareas = 0;     ///< a bit for each one that is called a subarea or a division
    bool is_dated = false;
    bool is_requested = false;
  };

  Id add(std::vector<Coordinate> coordinates);
  [[nodiscard]] const Part& operator[](Id id) const { return parts_[id]; }

  /// The other parts that include this one by their labels: area 27.4 includes 27.4.a, and "Total" every
  /// fleet. Call it once all parts are added.
  const std::vector<Id>& enclosing_parts(Id id);

 private:
  void find_enclosing_parts(std::vector<Coordinate>& coordinates, std::size_t from,
                            std::vector<Id>& found) const;

  std::vector<Part> parts_{1};
  std::unordered_map<std::string, Id> by_key_;
  std::unordered_map<std::string, Id> times_and_areas_;
  std::unordered_map<std::string, Id> values_;
  std::unordered_map<Id, std::vector<Id>> enclosing_parts_;
};

}  // namespace shoal
