// What a series is: its kind, its unit and its scale. Every layout leaves that to meaning_of().
#pragma once

#include <compare>

#include "host/stocks/labels/names.hpp"
#include "host/stocks/labels/units.hpp"

namespace shoal {

/// All that a file says about a series.
struct Label {
  int role = Role::total;
  BiomassKind kind = BiomassKind::none;  ///< of a size, unless the rest says otherwise
  int rank = 0;                          ///< of series that are otherwise as good, the lowest is used
  std::string name;                      ///< of its column or row
  std::string remark;                    ///< the brackets in that name
  std::string description;
  std::string unit;
  bool has_unit_in_name = false;  ///< so `unit` may be no unit, but whatever was put in brackets
  bool is_named = false;          ///< the user gave it its role

  // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 takes the 0 of a comparison for a pointer
  auto operator<=>(const Label&) const = default;

  /// Puts a unit from a cell of its own in the place of any in the name.
  void set_unit(std::string text);
  /// The description or else the name, with the unit, in quotes.
  [[nodiscard]] std::string quoted() const;
};

/// The label of a column or row that has only its heading.
Label label_of(int role, const Heading& heading, bool is_named);

struct Meaning {
  int role = Role::total;  ///< a description can turn F into an exploitation rate
  BiomassKind kind = BiomassKind::none;
  std::string unit;  ///< of a size or a catch; empty if none was given
  UnitKind unit_kind = UnitKind::none;
  double divisor = 1;  ///< 100 for a rate that is given as a percentage
  bool is_usable = true;
  bool is_last_resort = false;
  std::string doubt;  ///< why it is not usable, or what had to be assumed
};

Meaning meaning_of(const Label& label);

}  // namespace shoal
