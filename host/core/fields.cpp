#include "shoal/fields.hpp"

#include <utility>

#include "host/core/values.hpp"

namespace shoal {

void Writer::field(std::string_view name, const Field& value) {
  this->name(name);
  value.write(*this);
}

Value Field::value() const {
  ValueBuilder builder;
  write(builder);
  return builder.value();
}

Fields::Fields(Writer& writer, bool by_position) : writer_(&writer), by_position_(by_position) {}

Fields::Fields(const Value& stored, bool by_position)
    : stored_(stored),
      by_position_(by_position),
      is_read_(by_position ? 0 : stored.record().entries.size()) {}

void Fields::operator()(std::string_view name, Field member) {
  if (!is_reading()) return derived(name, member);
  if (by_position_) {
    if (position_ >= stored_.list().size()) throw input_error("a list ends before its {}", name);
    return member.read(stored_.list()[position_++]);
  }
  const std::vector<Named<Value>>& entries = stored_.record().entries;
  for (std::size_t i = 0; i < entries.size(); ++i) {
    if (entries[i].name != name) continue;
    is_read_[i] = true;
    try {
      return member.read(entries[i].value);
    } catch (const InputError& error) {
      throw input_error("{}: {}", name, message_of(error));
    }
  }
  throw input_error("{} is absent", name);
}

void Fields::all(std::string_view names, std::initializer_list<Field> members) {
  for (const Field& member : members) {
    const std::size_t comma = names.find(',');
    (*this)(trim(names.substr(0, comma)), member);
    names.remove_prefix(comma + 1);
  }
}

void Fields::if_stored(std::string_view name, Field member) {
  if (!is_reading() || has(name)) (*this)(name, member);
}

bool Fields::includes(std::string_view name, bool& filled) const {
  if (is_reading()) filled = has(name);
  return filled;
}

void Fields::derived(std::string_view name, Field value) {
  if (is_reading()) return;
  if (by_position_) return value.write(*writer_);
  writer_->field(name, value);
}

bool Fields::has(std::string_view name) const {
  if (by_position_) return is_reading() && position_ < stored_.list().size();
  return stored_.is_record() && stored_.record().contains(name);
}

Names Fields::unread_names() const {
  Names names;
  for (std::size_t i = 0; i < is_read_.size(); ++i) {
    if (!is_read_[i]) names.push_back(stored_.record().entries[i].name);
  }
  return names;
}

std::size_t detail::index_of_choice(const Value& value, std::span<const char* const> names) {
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (value.text() == names[i]) return i;
  }
  throw input_error("{} is not one of: {}", written(value), listing({names.begin(), names.end()}));
}

const Value::List& detail::list_of_size(const Value& value, std::size_t size) {
  if (value.list().size() == size) return value.list();
  throw input_error("a list has {}, not {}", counted(value.list().size(), "item"), size);
}

template <class Type>
void detail::ScalarCodec<Type>::write(Writer& writer, Type value) {
  if constexpr (std::is_unsigned_v<Type> && !std::is_same_v<Type, bool>) {
    writer.scalar(std::uint64_t{value});
  } else {
    writer.scalar(value);
  }
}

template <class Type>
void detail::ScalarCodec<Type>::read(const Value& value, Type& member) {
  if constexpr (std::is_same_v<Type, bool>) {
    member = value.flag();
  } else if constexpr (std::is_floating_point_v<Type>) {
    member = value.number();
    if (!present(member) && !value.is_none() && !value.is_number())
      throw input_error("{} is not a number", shortened(written(value), 40));
  } else if constexpr (std::is_same_v<Type, std::uint64_t>) {
    member = value.count();
  } else {
    if (!std::in_range<Type>(value.whole())) throw input_error("{} is out of range", value.whole());
    member = static_cast<Type>(value.whole());
  }
}

template struct detail::ScalarCodec<bool>;
template struct detail::ScalarCodec<int>;
template struct detail::ScalarCodec<std::int64_t>;
template struct detail::ScalarCodec<std::uint8_t>;
template struct detail::ScalarCodec<std::uint32_t>;
template struct detail::ScalarCodec<std::uint64_t>;
template struct detail::ScalarCodec<double>;

void Codec<std::string>::write(Writer& writer, const std::string& value) { writer.text(value); }
void Codec<std::string>::read(const Value& value, std::string& member) { member = value.text(); }

void Codec<Bytes>::write(Writer& writer, const Bytes& value) { writer.scalar(value); }
void Codec<Bytes>::read(const Value& value, Bytes& member) { member = value.bytes(); }

void Codec<Interval>::write(Writer& writer, const Interval& value) {
  Field(std::array{value.low, value.high}).write(writer);
}

void Codec<Interval>::read(const Value& value, Interval& member) {
  const Value::List& ends = detail::list_of_size(value, 2);
  member = {ends[0].number(), ends[1].number()};
}

void Codec<TextByName>::write(Writer& writer, const TextByName& value) {
  Record record;
  for (const auto& [name, text] : value) record.entries.push_back({name, text});
  Field(record).write(writer);
}

void Codec<TextByName>::read(const Value& value, TextByName& member) {
  for (const auto& [name, text] : value.record()) member[name] = text.text();
}

void Codec<Record>::write(Writer& writer, const Record& value) { by_name(value.entries).write(writer); }
void Codec<Record>::read(const Value& value, Record& member) { member = value.record(); }

void Codec<Value>::write(Writer& writer, const Value& value) {
  if (value.is_text()) return writer.text(value.text());
  if (value.is_list()) return Field(value.list()).write(writer);
  if (value.is_record()) return Field(value.record()).write(writer);
  writer.scalar(value);
}

void Codec<Value>::read(const Value& value, Value& member) { member = value; }

}  // namespace shoal
