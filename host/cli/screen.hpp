// Fitting text to the terminal.
#pragma once

#include <string>

namespace shoal {

/// COLUMNS if that is set, or else the width of the terminal on this stream, or else the usual width.
std::size_t screen_width(int stream);

/// To standard error, after "shoal: ". Only a terminal gets it wrapped, so that a log has one line for each.
void print_message(std::string_view message);

/// The parser's help, with each description wrapped in its own column.
std::string fitted_help(const std::string& help, std::size_t description_column, std::size_t width);

}  // namespace shoal
