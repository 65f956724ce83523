// All that shoal asks of the JSON library, whose header is slow to compile and is kept to one unit.
#pragma once

#include <iosfwd>

#include "shoal/fields.hpp"

namespace shoal {

/// Passes the document to `writer` as it is parsed. False if it is not valid.
bool stream_json(std::istream& text, Writer& writer);

/// A value of no kind if the text is not valid. Past the limit on nesting, an InputError names `source`.
Value parse_json(const std::string& text, std::string_view source);

/// Anything but text, a list or a record. A real number always has a point or an exponent; if it is not
/// finite it is null.
std::string json_scalar(const Value& value);

}  // namespace shoal
