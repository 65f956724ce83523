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

/// With either decimal mark.
bool is_number(std::string_view cell);

/// A year from 0 to 9999, typed as 1990, 1990.0, "1,990", a date, or a season such as 1990/91.
std::optional<int> parse_year(std::string_view cell);

/// As parse_year(), and also a time within a year, such as 1981.5, or a year with a footnote's stars.
std::optional<int> parse_time(std::string_view cell);

/// Whether a number could be a year of fishery data, where nothing else says that it is one.
bool is_calendar_year(double year);

/// "0 c" and its like, with which official statistics withhold a catch.
bool is_confidential(std::string_view cell);

/// "1200 F" without FAO's or Eurostat's mark of its status.
std::string_view without_flag(std::string_view cell);

/// True or false, in the language of whichever spreadsheet saved it.
std::optional<bool> parse_truth(std::string_view cell);

}  // namespace shoal
