// The units that shoal knows.
#pragma once

#include <optional>
#include <string_view>

namespace shoal {

/// Tonnes in one of a unit such as "1000 mt", "E03MT" or "Million Pounds"; nothing if it is not a mass.
std::optional<double> tonnes_per(std::string_view unit);

/// Millimetres in one "mm", "cm", "m" or "in", which may be spelt out.
std::optional<double> millimetres_per(std::string_view unit);

/// Classifies the text in a column of units, or in brackets after a name.
enum class UnitKind {
  none,     ///< nothing, or words that leave the scale alone, such as "ages 3+" or "median"
  mass,     ///< any unit that tonnes_per() accepts
  count,    ///< fish or eggs
  density,  ///< per tow, hook, hour or hectare
  percent,  ///< hundredths
  ratio,    ///< a pure number
  rate,     ///< per year
  derived,  ///< the quantity's logarithm, standard error, confidence limit or value in money
  unknown
};

UnitKind kind_of_unit(std::string_view unit);

}  // namespace shoal
