#pragma once

#include "host/core/limits.hpp"
#include "host/core/message.hpp"
#include "shoal/fields.hpp"

namespace shoal {

/// Passes the events of nlohmann's SAX parsers to a Writer. A false return ends the parse.
class ParseEvents {
 public:
  explicit ParseEvents(Writer& writer) : writer_(writer) {}

  /// Throws InputError if the parse ended at the limit on nesting.
  void check_depth(std::string_view source) const {
    if (depth_ <= limits::stored_depth) return;
    throw input_error(
        "{}: it nests deeper than the limit of {} levels, so shoal did not write it. Restore the file, or "
        "run its command again.",
        source, limits::stored_depth);
  }

  bool null() { return scalar({}); }
  bool boolean(bool value) { return scalar(value); }
  bool number_integer(std::int64_t value) { return scalar(value); }
  bool number_unsigned(std::uint64_t value) { return scalar(value); }
  bool number_float(double value, const std::string& /*as_written*/) { return scalar(value); }
  bool binary(Bytes& bytes) { return scalar(std::move(bytes)); }

  bool string(const std::string& text) {
    writer_.text(text);
    return true;
  }
  bool key(const std::string& name) {
    writer_.name(name);
    return true;
  }
  bool start_object(std::size_t /*size*/) {
    writer_.begin_record();
    return ++depth_ <= limits::stored_depth;
  }
  bool end_object() {
    writer_.end_record();
    return depth_-- > 0;
  }
  bool start_array(std::size_t /*size*/) {
    writer_.begin_list();
    return ++depth_ <= limits::stored_depth;
  }
  bool end_array() {
    writer_.end_list();
    return depth_-- > 0;
  }
  static bool parse_error(std::size_t /*at*/, const std::string& /*token*/, const std::exception& /*error*/) {
    return false;
  }

 private:
  bool scalar(const Value& value) {
    writer_.scalar(value);
    return true;
  }

  Writer& writer_;
  int depth_ = 0;
};

}  // namespace shoal
