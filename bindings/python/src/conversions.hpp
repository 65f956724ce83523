// Between Python's objects and the library's. The package has already made its arguments plain.
#pragma once

#include <nanobind/nanobind.h>

#include "shoal/bindings.hpp"

namespace shoal::python {

namespace nb = nanobind;

/// A file's name may not be UTF-8, and keeps its bytes both ways.
std::string text_from(nb::handle text);
nb::str str_of(std::string_view text);

nb::list list_of(const std::vector<std::string>& texts);

/// From None, bool, int, float, str, list or dict.
Value value_from(nb::handle object);

/// Each table is a path, or a name and a list of named columns, which are arrays of float64 or lists of str.
bindings::Request request_from(nb::handle function, const nb::dict& values, const nb::dict& tables);

/// From a `shoal._call.Listener`, which must outlive it. It takes the GIL for each call.
bindings::Listener listener_from(nb::handle listener);

/// A NumPy array that owns the numbers.
nb::object array_of(std::vector<double> numbers, std::initializer_list<std::size_t> shape);

/// The name, kind and values of each column.
nb::list columns_of(bindings::Frame frame);

}  // namespace shoal::python
