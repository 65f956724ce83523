#pragma once

#include <stdexcept>

namespace shoal {
[[noreturn]] inline void json_precondition_failed() {
  throw std::out_of_range("an expected JSON field is absent");
}
}  // namespace shoal

// Reading an absent key of a const object is otherwise undefined, and stored results can be edited by hand.
#define JSON_ASSERT(condition) (static_cast<bool>(condition) ? void() : ::shoal::json_precondition_failed())
#include <nlohmann/json.hpp>

#include "kernels/series/moments.hpp"

namespace shoal {

using Json = nlohmann::ordered_json;

/// JSON writes NaN as null; this reads it back.
inline double number(const Json& value) { return value.is_number() ? value.get<double>() : missing; }

inline std::vector<double> numbers(const Json& list) {
  std::vector<double> values;
  for (const Json& value : list) values.push_back(number(value));
  return values;
}

/// One key of every object in a list.
inline std::vector<double> numbers(const Json& rows, const std::string& key) {
  std::vector<double> values;
  for (const Json& row : rows) values.push_back(row.contains(key) ? number(row.at(key)) : missing);
  return values;
}

inline std::string text(const Json& value) {
  return value.is_string() ? value.get<std::string>() : value.dump();
}

/// An ordered object copies all that it holds each time it grows, so one with large values needs room first.
inline Json& with_room(Json& object) {
  object.get_ref<Json::object_t&>().reserve(48);
  return object;
}

/// `first` followed by the keys of `second`.
inline Json joined(Json first, const Json& second) {
  first.update(second);
  return first;
}

/// An object of objects as rows, each with its name under `key`.
inline Json named_rows(const Json& object, const std::string& key) {
  Json rows = Json::array();
  for (const auto& entry : object.items())
    rows.push_back(joined(Json::object({{key, entry.key()}}), entry.value()));
  return rows;
}

}  // namespace shoal
