// CBOR (RFC 8949): the binary form of checkpoints and of the messages between ranks.
#pragma once

#include "shoal/fields.hpp"

namespace shoal {

std::string to_cbor(Field value);

/// A value of no kind if the bytes are not valid. Past the limit on nesting, an InputError names `source`.
Value from_cbor(std::string_view bytes, std::string_view source);

}  // namespace shoal
