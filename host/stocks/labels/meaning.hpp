// Derives the kind, unit and scale of a series from its label, by the same rules for every layout.
#pragma once

#include <compare>

#include "host/stocks/labels/names.hpp"
#include "host/stocks/labels/units.hpp"

namespace shoal {

/// All that a file says about a series.
struct Label {
  int role = Role::total;
  BiomassKind kind = BiomassKind::none;  ///< the kind of stock size that the name implies
  int rank = 0;                          ///< breaks ties between series: the lowest is used
  std::string name;                      ///< the name of its column or row
  std::string remark;                    ///< the part of the name in brackets
  std::string description;
  std::string unit;
  bool has_unit_in_name = false;  ///< if so, `unit` may be any remark that stood in brackets
  bool is_named = false;          ///< the user assigned its role with --column
  bool is_guessed = false;        ///< as in Heading

  // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 takes the 0 of a comparison for a pointer
  auto operator<=>(const Label&) const = default;

  /// Replaces any unit from the name with one from a separate cell, unless that cell is empty.
  void set_unit(std::string text);
  /// The description or else the name, with the unit, in quotes.
  [[nodiscard]] std::string quoted() const;
};

/// The label of a column or row that has only its heading.
Label label_of(int role, const Heading& heading, bool is_named);

struct Meaning {
  int role = Role::total;  ///< a description can turn F into an exploitation rate
  BiomassKind kind = BiomassKind::none;
  std::string unit;  ///< the unit of a stock size or a catch; empty if none was given
  UnitKind unit_kind = UnitKind::none;
  double divisor = 1;  ///< 100 for a rate that is given as a percentage
  bool is_usable = true;
  bool is_last_resort = false;
  std::string warning;  ///< why it is not usable, or what had to be assumed
};

Meaning meaning_of(const Label& label);

}  // namespace shoal
