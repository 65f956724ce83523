// The JSON library's header is slow to compile, so these functions keep it to one translation unit.
#pragma once

#include <iosfwd>

#include "shoal/fields.hpp"

namespace shoal {

/// Passes the document to `writer` as it is parsed. Returns false if it is not valid JSON.
bool stream_json(std::istream& text, Writer& writer);

/// Returns an empty Value for invalid JSON. Nesting past the limit throws an InputError that names `source`.
Value parse_json(const std::string& text, std::string_view source);

/// The JSON for a value that is not text, a list or a record. A real number always has a point or an
/// exponent, or is null if it is not finite.
std::string json_scalar(const Value& value);

}  // namespace shoal
