// Reads the values in the XML files of a workbook.
#pragma once

#include <string>

#include "host/tables/xml.hpp"
#include "shoal/error.hpp"

namespace shoal {

/// The value of the attribute with this local name, or empty text.
std::string_view attribute(pugi::xml_node element, std::string_view name);

/// The text of a cell (c) or a shared string (si). It is in a value (v) or a text (t), which may be inside an
/// inline string (is) and a run of formatted text (r). Formulas and phonetic guides are skipped.
std::string text_of(pugi::xml_node element, int levels = 3);

/// Decodes the escapes with which a workbook writes a character that XML cannot hold, such as _x000D_.
std::string unescaped(std::string_view text);

std::size_t whole_number(std::string_view text, std::size_t otherwise = 0);

InputError damaged_workbook(const std::string& source, std::string_view what);

}  // namespace shoal
