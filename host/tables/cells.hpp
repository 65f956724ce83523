// The meaning of one cell's text.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace shoal {

/// Whether the cell is empty, or is one of the usual spellings of a missing value.
bool is_missing(std::string_view cell);

/// Whether a spreadsheet would run the text as a formula. shoal writes such text with a leading apostrophe.
bool looks_like_formula(std::string_view text);

/// Removes the leading apostrophe that shoal writes before text that looks like a formula.
std::string unguarded(std::string text);

enum class Decimal { point, comma };

/// A finite number, with or without thousands separators.
std::optional<double> parse_number(std::string_view cell, Decimal decimal);

/// Whether the cell is a number with either decimal mark.
bool is_number(std::string_view cell);

/// A year from 0 to 9999, typed as 1990, 1990.0, "1,990", a date, or a season such as 1990/91.
std::optional<int> parse_year(std::string_view cell);

/// Like parse_year(), but also accepts a decimal year such as 1981.5, or a year with footnote asterisks.
std::optional<int> parse_time(std::string_view cell);

/// Whether a number could be a year of fishery data, where nothing else says that it is one.
bool is_calendar_year(double year);

/// Whether the cell is a code such as "0 c", with which official statistics withhold a confidential catch.
bool is_confidential(std::string_view cell);

/// Removes an FAO or Eurostat status flag: "1200 F" gives "1200".
std::string_view without_flag(std::string_view cell);

/// Parses true or false, in the language of whichever spreadsheet saved it.
std::optional<bool> parse_truth(std::string_view cell);

}  // namespace shoal
