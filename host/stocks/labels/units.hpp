// The units that shoal knows.
#pragma once

#include <optional>
#include <string_view>

namespace shoal {

/// Tonnes in one of a unit such as "1000 mt", "E03MT" or "Million Pounds"; nothing if it is not a mass.
std::optional<double> tonnes_per(std::string_view unit);

/// Millimetres in one "mm", "cm", "m" or "in".
std::optional<double> millimetres_per(std::string_view unit);

/// What stands where a unit might: in a column of units, or in brackets after a name.
enum class UnitKind {
  none,     ///< nothing, or words that leave the scale alone, such as "ages 3+" or "median"
  mass,     ///< as tonnes_per() knows them
  count,    ///< fish or eggs
  density,  ///< for each tow, hook, hour or hectare
  percent,  ///< hundredths
  ratio,    ///< a pure number
  rate,     ///< for each year
  derived,  ///< not the quantity itself, but its logarithm, its error, a bound or its worth
  unknown
};

UnitKind kind_of_unit(std::string_view unit);

}  // namespace shoal
