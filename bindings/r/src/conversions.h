// Between R's objects and the library's. The package's R code has already made its arguments plain.
#pragma once

// The library's headers come first, since R's define macros with common names.
#include "shoal/bindings.hpp"

#include <cpp11.hpp>

namespace shoal::r {

std::string text_from(SEXP strings, R_xlen_t index = 0);
cpp11::sexp strings_of(const std::vector<std::string>& texts);

/// A vector of one value is that value, and names make a record. A whole number is taken as an integer.
Value value_from(SEXP object);

/// A list of plain values becomes a vector, and an absent value NA.
cpp11::sexp object_of(const Value& value);

/// From the list of `function`, `values` and `tables`. Each table is a path, or a list of its name and its
/// columns, which are double or character.
bindings::Request request_from(SEXP request);

/// From the list that new_listener() makes, which must outlive it.
bindings::Listener listener_from(SEXP listener);

cpp11::sexp data_frame_of(const bindings::Frame& frame);

}  // namespace shoal::r
