// A value whose type is known only at run time: a setting as it was typed, or a stored file as it was parsed.
// Analyses take and return typed structs; only a sweep, which names its settings by key, handles these.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace shoal {

class Record;
using Bytes = std::vector<std::uint8_t>;

/// It never changes, so copies share their contents.
class Value {
 public:
  enum class Kind { none, flag, whole, count, real, text, bytes, list, record };
  using List = std::vector<Value>;

  Value() = default;
  // NOLINTBEGIN(google-explicit-constructor): values are written as literals
  Value(bool flag);
  Value(int whole);
  Value(std::int64_t whole);
  Value(std::uint64_t count);
  Value(double real);
  Value(const char* text);
  Value(std::string text);
  Value(Bytes bytes);
  Value(List list);
  Value(Record record);
  // NOLINTEND(google-explicit-constructor)

  [[nodiscard]] Kind kind() const { return kind_; }
  [[nodiscard]] bool is_none() const { return kind_ == Kind::none; }
  [[nodiscard]] bool is_whole() const { return kind_ == Kind::whole || kind_ == Kind::count; }
  [[nodiscard]] bool is_number() const { return is_whole() || kind_ == Kind::real; }
  [[nodiscard]] bool is_text() const { return kind_ == Kind::text; }
  [[nodiscard]] bool is_list() const { return kind_ == Kind::list; }
  [[nodiscard]] bool is_record() const { return kind_ == Kind::record; }

  /// NaN for what is not a number. Stored files spell infinity "inf" and "-inf", so those count as numbers.
  [[nodiscard]] double number() const;

  /// These throw InputError for a value of another kind, or out of range.
  [[nodiscard]] bool flag() const;
  [[nodiscard]] std::int64_t whole() const;
  [[nodiscard]] std::uint64_t count() const;
  [[nodiscard]] const std::string& text() const;
  [[nodiscard]] const Bytes& bytes() const;
  [[nodiscard]] const List& list() const;
  [[nodiscard]] const Record& record() const;

  /// Numbers are equal whatever their kinds.
  bool operator==(const Value& other) const;

 private:
  Kind kind_ = Kind::none;
  std::uint64_t bits_ = 0;  ///< of a flag or a number
  std::shared_ptr<const void> contents_;
};

/// An item of a list whose items go by name.
template <class Type>
struct Named {
  std::string name;
  Type value{};

  bool operator==(const Named&) const = default;
};

/// Named values, in the order that they were added.
class Record {
 public:
  /// A value of no kind if the name is absent.
  [[nodiscard]] const Value& operator[](std::string_view name) const;
  [[nodiscard]] bool contains(std::string_view name) const;
  [[nodiscard]] std::vector<std::string> names() const;

  /// Replaces the value of that name, or adds it.
  void set(std::string_view name, Value value);
  void erase(std::string_view name);

  [[nodiscard]] auto begin() const { return entries.begin(); }
  [[nodiscard]] auto end() const { return entries.end(); }
  [[nodiscard]] bool empty() const { return entries.empty(); }
  bool operator==(const Record& other) const;

  std::vector<Named<Value>> entries;
};

}  // namespace shoal
