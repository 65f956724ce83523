// A row or a result lists its fields once, in `void list(Fields&)`. Every format that it is written in, or
// read back from, follows from that list. A caller who only wants a result's numbers needs nothing here.
#pragma once

#include <array>
#include <initializer_list>
#include <map>
#include <optional>
#include <span>
#include <type_traits>

#include "shoal/model.hpp"
#include "shoal/value.hpp"

/// Lists members under their own names, inside a list() that also does more.
#define SHOAL_LIST(fields, ...) (fields).all(#__VA_ARGS__, {__VA_ARGS__})

/// The whole list() of a struct whose members go by their own names.
#define SHOAL_FIELDS(...) \
  void list(::shoal::Fields& fields) { SHOAL_LIST(fields, __VA_ARGS__); }

/// The same for a struct that is written as a plain list, without the names.
#define SHOAL_ITEMS(...)                    \
  static constexpr bool by_position = true; \
  SHOAL_FIELDS(__VA_ARGS__)

namespace shoal {

class Field;

/// Takes a value a step at a time, so that no format needs the whole of it in memory.
class Writer {
 public:
  Writer() = default;
  Writer(const Writer&) = delete;
  Writer& operator=(const Writer&) = delete;
  virtual ~Writer() = default;

  /// Anything but text, a list or a record.
  virtual void scalar(const Value& value) = 0;
  virtual void text(std::string_view text) = 0;
  virtual void begin_list() = 0;
  virtual void end_list() = 0;
  virtual void begin_record() = 0;
  /// Comes before each value of a record.
  virtual void name(std::string_view name) = 0;
  virtual void end_record() = 0;

  /// Writes the name and then the value. A writer that wants only some fields can pass over the rest here.
  virtual void field(std::string_view name, const Field& value);
};

/// How a type is written and read; defined below for each family of types.
template <class Type>
struct Codec;

/// A reference to a member of any type that has a Codec.
class Field {
 public:
  template <class Type>
  Field(const Type& member) : Field(member, Codec<Type>()) {}  // NOLINT(google-explicit-constructor)

  template <class Type, class OwnCodec>
  Field(const Type& member, OwnCodec /*codec*/)
      : member_(const_cast<Type*>(&member)),
        write_([](Writer& writer, void* at) { OwnCodec::write(writer, *static_cast<Type*>(at)); }),
        read_([](const Value& value, void* at) { OwnCodec::read(value, *static_cast<Type*>(at)); }) {}

  void write(Writer& writer) const { write_(writer, member_); }
  [[nodiscard]] Value value() const;

  /// The member must not be const. Throws InputError if the value does not fit it.
  void read(const Value& value) const { read_(value, member_); }

 private:
  void* member_;
  void (*write_)(Writer&, void*);
  void (*read_)(const Value&, void*);
};

/// What a struct's list() is given. It either writes each field, or fills each from a stored value.
class Fields {
 public:
  explicit Fields(Writer& writer, bool by_position = false);
  explicit Fields(const Value& stored, bool by_position = false);

  void operator()(std::string_view name, Field member);

  /// `names` are separated by commas.
  void all(std::string_view names, std::initializer_list<Field> members);

  /// Left out, not written as absent, if the member is empty, false or NaN.
  template <class Type>
  void if_present(std::string_view name, Type& member) {
    if (is_reading() ? has(name) : is_filled(member)) (*this)(name, member);
  }

  /// Always written. What an earlier release stored may lack it, and the member then keeps its default.
  void if_stored(std::string_view name, Field member);

  /// Whether to list a group of fields that is written only if `filled`. `name` is one of them.
  bool includes(std::string_view name, bool& filled) const;

  /// Computed from other fields, so written but not read.
  void derived(std::string_view name, Field value);

  /// Writes each item as a field of this struct. Reads all the fields that have not been listed before.
  template <class Type>
  void spread(std::vector<Named<Type>>& items) {
    for (const std::string& name : unread_names()) items.push_back({name});
    for (Named<Type>& item : items) (*this)(item.name, item.value);
  }

  [[nodiscard]] bool is_reading() const { return writer_ == nullptr; }
  [[nodiscard]] bool has(std::string_view name) const;

  /// None when writing.
  [[nodiscard]] std::vector<std::string> unread_names() const;

 private:
  template <class Type>
  static bool is_filled(const Type& member) {
    if constexpr (std::is_floating_point_v<Type>) {
      return present(member);
    } else if constexpr (requires { member.empty(); }) {
      return !member.empty();
    } else {
      return static_cast<bool>(member);
    }
  }

  Writer* writer_ = nullptr;
  Value stored_;
  bool by_position_;
  std::size_t position_ = 0;
  std::vector<bool> is_read_;
};

namespace detail {
/// These throw InputError if the value does not fit.
std::size_t index_of_choice(const Value& value, std::span<const char* const> names);
const Value::List& list_of_size(const Value& value, std::size_t size);

/// Compiled into the library for each type of flag and number that a list uses.
template <class Type>
struct ScalarCodec {
  static void write(Writer& writer, Type value);
  static void read(const Value& value, Type& member);
};
}  // namespace detail

template <class Type>
concept Scalar = std::is_arithmetic_v<Type>;

template <Scalar Type>
struct Codec<Type> : detail::ScalarCodec<Type> {};

using TextByName = std::map<std::string, std::string>;

template <>
struct Codec<std::string> {
  static void write(Writer& writer, const std::string& value);
  static void read(const Value& value, std::string& member);
};

template <>
struct Codec<Bytes> {
  static void write(Writer& writer, const Bytes& value);
  static void read(const Value& value, Bytes& member);
};

template <>
struct Codec<Interval> {
  static void write(Writer& writer, const Interval& value);
  static void read(const Value& value, Interval& member);
};

template <>
struct Codec<TextByName> {
  static void write(Writer& writer, const TextByName& value);
  static void read(const Value& value, TextByName& member);
};

template <>
struct Codec<Record> {
  static void write(Writer& writer, const Record& value);
  static void read(const Value& value, Record& member);
};

template <>
struct Codec<Value> {
  static void write(Writer& writer, const Value& value);
  static void read(const Value& value, Value& member);
};

template <class Type>
concept Choice = std::is_enum_v<Type>;

template <Choice Type>
struct Codec<Type> {
  static void write(Writer& writer, Type value) { writer.text(name_of(value)); }
  static void read(const Value& value, Type& member) {
    member = static_cast<Type>(detail::index_of_choice(value, names_of(member)));
  }
};

template <class Type>
concept Listed = requires(Type value, Fields fields) {
  value.list(fields);
};

template <Listed Type>
struct Codec<Type> {
  static constexpr bool by_position = requires { Type::by_position; };

  static void write(Writer& writer, Type& value) {
    by_position ? writer.begin_list() : writer.begin_record();
    Fields fields(writer, by_position);
    value.list(fields);
    by_position ? writer.end_list() : writer.end_record();
  }
  static void read(const Value& value, Type& member) {
    Fields fields(value, by_position);
    member.list(fields);
  }
};

/// A type whose written form is not its members.
template <class Type>
concept Converted = requires(Type value) {
  Type::from_value(value.to_value());
};

template <Converted Type>
struct Codec<Type> {
  static void write(Writer& writer, const Type& value) { Field(value.to_value()).write(writer); }
  static void read(const Value& value, Type& member) { member = Type::from_value(value); }
};

template <class Type>
struct Codec<std::optional<Type>> {
  static void write(Writer& writer, std::optional<Type>& value) {
    value ? Codec<Type>::write(writer, *value) : writer.scalar({});
  }
  static void read(const Value& value, std::optional<Type>& member) {
    member.reset();
    if (!value.is_none()) Codec<Type>::read(value, member.emplace());
  }
};

template <class Type>
struct Codec<std::vector<Type>> {
  static void write(Writer& writer, std::vector<Type>& items) {
    writer.begin_list();
    for (auto&& item : items) Codec<Type>::write(writer, item);
    writer.end_list();
  }
  static void read(const Value& value, std::vector<Type>& items) {
    items = std::vector<Type>(value.list().size());
    for (std::size_t i = 0; i < items.size(); ++i) {
      if constexpr (std::is_same_v<Type, bool>) {
        items[i] = value.list()[i].flag();
      } else {
        Codec<Type>::read(value.list()[i], items[i]);
      }
    }
  }
};

template <class Type, std::size_t Size>
struct Codec<std::array<Type, Size>> {
  static void write(Writer& writer, std::array<Type, Size>& items) {
    writer.begin_list();
    for (Type& item : items) Codec<Type>::write(writer, item);
    writer.end_list();
  }
  static void read(const Value& value, std::array<Type, Size>& items) {
    for (std::size_t i = 0; i < Size; ++i) Codec<Type>::read(detail::list_of_size(value, Size)[i], items[i]);
  }
};

namespace detail {
template <class Row>
struct ByName {
  static Field content(Row& row) {
    if constexpr (Listed<Row>) {
      return row;
    } else {
      return row.value;
    }
  }
  static void write(Writer& writer, std::vector<Row>& rows) {
    writer.begin_record();
    for (Row& row : rows) writer.field(row.name, content(row));
    writer.end_record();
  }
  static void read(const Value& value, std::vector<Row>& rows) {
    const std::vector<Named<Value>>& entries = value.record().entries;
    rows = std::vector<Row>(entries.size());
    for (std::size_t i = 0; i < rows.size(); ++i) {
      rows[i].name = entries[i].name;
      content(rows[i]).read(entries[i].value);
    }
  }
};
}  // namespace detail

/// Rows that are written as one record, each under its `name`.
template <class Row>
Field by_name(const std::vector<Row>& rows) {
  return {rows, detail::ByName<Row>()};
}

}  // namespace shoal
