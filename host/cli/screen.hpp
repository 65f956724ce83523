// Fits text to the terminal.
#pragma once

#include <string>

namespace shoal {

/// Returns COLUMNS if that is set, or else the width of the stream's terminal, or else the default width.
std::size_t screen_width(int stream);

/// Prints "shoal: " and the message to standard error. It wraps only on a terminal, so a log gets one line.
void print_message(std::string_view message);

/// Wraps the parser's help to `width`, and keeps each description in its own column.
std::string fitted_help(const std::string& help, std::size_t description_column, std::size_t width);

}  // namespace shoal
