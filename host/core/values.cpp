#include "host/core/values.hpp"

namespace shoal {

void ValueBuilder::scalar(const Value& value) {
  if (open_.empty()) {
    finished_ = value;
  } else if (open_.back().is_record) {
    SHOAL_EXPECT(!open_.back().record.empty());
    open_.back().record.entries.back().value = value;
  } else {
    open_.back().items.push_back(value);
  }
}

void ValueBuilder::text(std::string_view text) { scalar(std::string(text)); }
void ValueBuilder::begin_list() { open_.push_back({.is_record = false}); }
void ValueBuilder::begin_record() { open_.push_back({.is_record = true}); }
void ValueBuilder::name(std::string_view name) { open_.back().record.entries.push_back({std::string(name)}); }

void ValueBuilder::end_list() {
  const Value list = std::move(open_.back().items);
  open_.pop_back();
  scalar(list);
}

void ValueBuilder::end_record() {
  const Value record = std::move(open_.back().record);
  open_.pop_back();
  scalar(record);
}

Value stored_number(double number) {
  if (number == infinity) return "inf";
  if (number == -infinity) return "-inf";
  return number;
}

std::string written(const Value& value) {
  Names parts;
  switch (value.kind()) {
    case Value::Kind::none: return "null";
    case Value::Kind::flag: return value.flag() ? "true" : "false";
    case Value::Kind::whole: return std::to_string(value.whole());
    case Value::Kind::count: return std::to_string(value.count());
    case Value::Kind::real: return fmt::format("{}", value.number());
    case Value::Kind::text: return present(value.number()) ? value.text() : in_quotes(value.text());
    case Value::Kind::bytes: return counted(value.bytes().size(), "byte");
    case Value::Kind::list:
      for (const Value& item : value.list()) parts.push_back(written(item));
      return "[" + joined(parts, ", ") + "]";
    case Value::Kind::record:
      for (const auto& [name, item] : value.record()) parts.push_back(name + " = " + written(item));
      return "{ " + joined(parts, ", ") + " }";
  }
  SHOAL_UNREACHABLE();
}

std::string plainly_written(const Value& value) { return value.is_text() ? value.text() : written(value); }

}  // namespace shoal
