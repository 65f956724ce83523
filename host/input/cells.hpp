// The meaning of one cell's text.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace shoal {

/// Empty, or one of the usual spellings of a missing value.
bool is_missing(std::string_view cell);

/// Whether a spreadsheet would run the text as a formula. shoal writes such text with a leading apostrophe.
bool looks_like_formula(std::string_view text);

/// Takes that apostrophe off.
std::string unguarded(std::string text);

enum class Decimal { point, comma };

/// A finite number, with or without thousands separators.
std::optional<double> parse_number(std::string_view cell, Decimal decimal);

/// A year from 0 to 9999, typed as 1990, 1990.0, "1,990", a date, or a season such as 1990/91.
std::optional<int> parse_year(std::string_view cell);

/// Tonnes in one of a unit such as "1000 mt", "E03MT" or "Million Pounds"; nothing if it is not a mass.
std::optional<double> tonnes_per(std::string_view unit);

/// Millimetres in one "mm", "cm", "m" or "in".
std::optional<double> millimetres_per(std::string_view unit);

/// A column's name, taken apart: "Total biomass (1000 t)" has the key "totalbiomass" and the unit "1000 t".
struct Heading {
  Heading() = default;
  explicit Heading(std::string_view cell);

  std::string name;
  std::string whole_key;  ///< of the whole name
  std::string key;        ///< without the unit or anything in brackets
  std::string unit;
};

}  // namespace shoal
