// Small text tools for names, headings and messages.
#pragma once

#include <fmt/core.h>

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "shoal/error.hpp"

namespace shoal {

using Names = std::vector<std::string>;

/// Removes spaces, no-break spaces, control characters and byte-order marks from both ends.
std::string_view trim(std::string_view text);

/// Trims and normalises (NFC) the text, and turns each run of control characters and spaces into one space.
std::string clean_text(std::string_view text);

/// Cleans and case-folds the text for comparison, and replaces full-width characters with ordinary ones.
std::string folded(std::string_view text);

/// Folds the text and keeps only its letters and digits: "Stock_ID " gives "stockid".
std::string key_of(std::string_view text);

bool contains(std::string_view text, std::string_view part);

/// Whether `text` matches a pattern with * and ?, in any letter case.
bool matches(std::string_view text, std::string_view pattern);

/// Splits "NAME=VALUE". For the error, `origin` is an option such as "--where", or a place in a file.
std::pair<std::string, std::string> split_assignment(std::string_view text, std::string_view origin);

/// The fewest letters to insert, delete or replace that turn one text into the other.
std::size_t edit_distance(std::string_view a, std::string_view b);

/// The choice with the fewest edits from `word`.
std::string nearest(std::string_view word, const std::vector<std::string>& choices);

bool is_among(const Names& names, std::string_view name);

std::string joined(const Names& parts, std::string_view separator);

/// Puts the text in double quotes, with backslash escapes. Bytes that are not UTF-8 become U+FFFD.
std::string in_quotes(std::string_view text);

/// Lists at most `most` items, as in "a, b, c and 4 more".
std::string listing(const std::vector<std::string>& items, std::size_t most = 8);

/// The plural of a noun, such as "stocks", "studies" or "series".
std::string plural_of(std::string_view noun);

/// A count with its noun, such as "1 stock" or "1,200 stocks".
std::string counted(std::uint64_t count, std::string_view noun);

std::string with_commas(std::uint64_t count);

/// Columns that the text takes in a terminal.
std::size_t display_width(std::string_view text);

/// Shortens the text to `width` columns by cutting its middle, since names often differ only at their end.
std::string shortened(std::string_view text, std::size_t width);

/// Lines of at most `width` columns, broken at spaces.
std::vector<std::string> wrapped(std::string_view text, std::size_t width);

}  // namespace shoal
