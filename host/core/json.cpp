#include "host/core/json.hpp"

#include <nlohmann/json.hpp>
#include <sstream>

#include "host/core/parse_events.hpp"
#include "host/core/values.hpp"

namespace shoal {

bool stream_json(std::istream& text, Writer& writer) {
  ParseEvents events(writer);
  return nlohmann::json::sax_parse(text, &events);
}

Value parse_json(const std::string& text, std::string_view source) {
  ValueBuilder builder;
  ParseEvents events(builder);
  std::istringstream stream(text);
  if (nlohmann::json::sax_parse(stream, &events)) return builder.value();
  events.check_depth(source);
  return {};
}

std::string json_scalar(const Value& value) {
  return value.kind() == Value::Kind::real ? nlohmann::json(value.number()).dump() : written(value);
}

}  // namespace shoal
