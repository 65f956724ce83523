#include "shoal/value.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "host/core/values.hpp"

namespace shoal {
namespace {

InputError not_of_kind(const Value& value, std::string_view kind) {
  return input_error("{} is not {}", shortened(written(value), 40), kind);
}

}  // namespace

Value::Value(bool flag) : kind_(Kind::flag), bits_(flag ? 1 : 0) {}
Value::Value(int whole) : Value(std::int64_t{whole}) {}
Value::Value(std::int64_t whole) : kind_(Kind::whole), bits_(whole) {}
Value::Value(std::uint64_t count) : kind_(count > INT64_MAX ? Kind::count : Kind::whole), bits_(count) {}
Value::Value(double real) : kind_(Kind::real), bits_(std::bit_cast<std::uint64_t>(real)) {}
Value::Value(const char* text) : Value(std::string(text)) {}
Value::Value(std::string text)
    : kind_(Kind::text), contents_(std::make_shared<std::string>(std::move(text))) {}
Value::Value(Bytes bytes) : kind_(Kind::bytes), contents_(std::make_shared<Bytes>(std::move(bytes))) {}
Value::Value(List list) : kind_(Kind::list), contents_(std::make_shared<List>(std::move(list))) {}
Value::Value(Record record) : kind_(Kind::record), contents_(std::make_shared<Record>(std::move(record))) {}

double Value::number() const {
  if (kind_ == Kind::real) return std::bit_cast<double>(bits_);
  if (kind_ == Kind::whole) return static_cast<double>(static_cast<std::int64_t>(bits_));
  if (kind_ == Kind::count) return static_cast<double>(bits_);
  if (is_text() && text() == "inf") return infinity;
  if (is_text() && text() == "-inf") return -infinity;
  return missing;
}

bool Value::flag() const {
  if (kind_ != Kind::flag) throw not_of_kind(*this, "true or false");
  return bits_ != 0;
}

std::int64_t Value::whole() const {
  if (kind_ == Kind::whole) return static_cast<std::int64_t>(bits_);
  const double real = number();
  if (std::abs(real) <= largest_exact && real == std::floor(real)) return static_cast<std::int64_t>(real);
  throw not_of_kind(*this, "a whole number");
}

std::uint64_t Value::count() const {
  if (kind_ == Kind::count) return bits_;
  if (whole() < 0) throw not_of_kind(*this, "a count");
  return whole();
}

const std::string& Value::text() const {
  if (!is_text()) throw not_of_kind(*this, "text");
  return *static_cast<const std::string*>(contents_.get());
}

const Bytes& Value::bytes() const {
  if (kind_ != Kind::bytes) throw not_of_kind(*this, "binary data");
  return *static_cast<const Bytes*>(contents_.get());
}

const Value::List& Value::list() const {
  if (!is_list()) throw not_of_kind(*this, "a list");
  return *static_cast<const List*>(contents_.get());
}

const Record& Value::record() const {
  if (!is_record()) throw not_of_kind(*this, "a set of named fields");
  return *static_cast<const Record*>(contents_.get());
}

bool Value::operator==(const Value& other) const {
  if (kind_ != other.kind_) return is_number() && other.is_number() && number() == other.number();
  switch (kind_) {
    case Kind::none:
    case Kind::flag:
    case Kind::whole:
    case Kind::count: return bits_ == other.bits_;
    case Kind::real: return number() == other.number();
    case Kind::text: return text() == other.text();
    case Kind::bytes: return bytes() == other.bytes();
    case Kind::list: return list() == other.list();
    case Kind::record: return record() == other.record();
  }
  SHOAL_UNREACHABLE();
}

const Value& Record::operator[](std::string_view name) const {
  static const Value none;
  for (const Named<Value>& entry : entries) {
    if (entry.name == name) return entry.value;
  }
  return none;
}

bool Record::contains(std::string_view name) const {
  return std::any_of(begin(), end(), [&](const Named<Value>& entry) { return entry.name == name; });
}

std::vector<std::string> Record::names() const {
  std::vector<std::string> all;
  all.reserve(entries.size());
  for (const Named<Value>& entry : entries) all.push_back(entry.name);
  return all;
}

void Record::set(std::string_view name, Value value) {
  for (Named<Value>& entry : entries) {
    if (entry.name != name) continue;
    entry.value = std::move(value);
    return;
  }
  entries.push_back({std::string(name), std::move(value)});
}

void Record::erase(std::string_view name) {
  std::erase_if(entries, [&](const Named<Value>& entry) { return entry.name == name; });
}

bool Record::operator==(const Record& other) const { return entries == other.entries; }

}  // namespace shoal
