#pragma once

#include "host/input/reader.hpp"
#include "tests/support/support.hpp"

namespace shoal::test {

inline Dataset read_text(const std::string& bytes, const ReadOptions& options = {}) {
  return read_dataset({Document("input.csv", bytes, options)}, options);
}

inline std::string reading_error(const std::string& bytes, const ReadOptions& options = {}) {
  return error_of([&] { read_text(bytes, options); });
}

/// Options with one field set.
template <class Field, class Value = Field>
ReadOptions reading(Field ReadOptions::*field, const Value& value) {
  ReadOptions options;
  options.*field = value;
  return options;
}

}  // namespace shoal::test
