// CBOR (RFC 8949): the binary form of checkpoints and of the messages between ranks.
#pragma once

#include "shoal/fields.hpp"

namespace shoal {

std::string to_cbor(Field value);

/// Returns an empty Value for invalid bytes. Throws InputError, naming `source`, if nesting is too deep.
Value from_cbor(std::string_view bytes, std::string_view source);

}  // namespace shoal
