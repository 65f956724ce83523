#include "conversions.h"

#include <algorithm>
#include <climits>
#include <cmath>

namespace shoal::r {
namespace {

using Kind = bindings::FrameColumn::Kind;

cpp11::sexp new_vector(SEXPTYPE type, std::size_t size) {
  return cpp11::safe[Rf_allocVector](type, static_cast<R_xlen_t>(size));
}

void set_attribute(SEXP object, SEXP name, SEXP value) { cpp11::safe[Rf_setAttrib](object, name, value); }

bool fits_integer(double number) { return !(std::abs(number) > INT_MAX); }

Value element_from(SEXP vector, R_xlen_t index) {
  constexpr double largest_integer = 0x1p63;
  switch (TYPEOF(vector)) {
    case VECSXP: return value_from(VECTOR_ELT(vector, index));
    case STRSXP:
      return STRING_ELT(vector, index) == NA_STRING ? Value(missing) : Value(text_from(vector, index));
    case LGLSXP:
      return LOGICAL_ELT(vector, index) == NA_LOGICAL ? Value(missing)
                                                      : Value(LOGICAL_ELT(vector, index) != 0);
    default: break;
  }
  const double number = cpp11::doubles(vector)[index];
  const bool is_whole = number == std::floor(number) && std::abs(number) < largest_integer;
  return is_whole ? Value(static_cast<std::int64_t>(number)) : Value(number);
}

Column column_from(std::string name, SEXP values) {
  if (TYPEOF(values) != STRSXP) return {std::move(name), cpp11::as_cpp<std::vector<double>>(values)};
  std::vector<std::string> texts(Rf_xlength(values));
  for (R_xlen_t row = 0; row < Rf_xlength(values); ++row) {
    if (STRING_ELT(values, row) != NA_STRING) texts[row] = text_from(values, row);
  }
  return {std::move(name), std::move(texts)};
}

TableSource source_from(SEXP source) {
  if (TYPEOF(source) == STRSXP) return text_from(source);
  const cpp11::list parts(source);
  const cpp11::list columns(parts["columns"]);
  Table table{.name = text_from(parts["name"])};
  for (R_xlen_t i = 0; i < columns.size(); ++i)
    table.columns.push_back(column_from(text_from(columns.names(), i), columns[i]));
  return table;
}

cpp11::sexp vector_of(Kind kind, const std::vector<double>& numbers) {
  const bool is_real = kind == Kind::real || !std::all_of(numbers.begin(), numbers.end(), fits_integer);
  cpp11::sexp vector = new_vector(is_real ? REALSXP : (kind == Kind::flag ? LGLSXP : INTSXP), numbers.size());
  if (is_real) {
    std::transform(numbers.begin(), numbers.end(), REAL(vector),
                   [](double number) { return present(number) ? number : NA_REAL; });
  } else {
    std::transform(numbers.begin(), numbers.end(), INTEGER(vector),
                   [](double number) { return present(number) ? static_cast<int>(number) : NA_INTEGER; });
  }
  return vector;
}

/// Nothing unless they are all text, all flags, or all numbers that may be absent.
std::optional<cpp11::sexp> simplified(const Value::List& items) {
  const auto are_all = [&](auto test) {
    return !items.empty() && std::all_of(items.begin(), items.end(), test);
  };
  // A stored setting spells an infinity as text.
  const auto is_number = [](const Value& item) {
    return item.is_none() || item.is_number() || std::isinf(item.number());
  };
  if (!are_all(is_number) && are_all([](const Value& item) { return item.is_text(); })) {
    std::vector<std::string> texts(items.size());
    std::transform(items.begin(), items.end(), texts.begin(), [](const Value& item) { return item.text(); });
    return strings_of(texts);
  }
  const bool are_flags = are_all([](const Value& item) { return item.kind() == Value::Kind::flag; });
  if (!are_flags && !are_all(is_number)) return std::nullopt;
  std::vector<double> numbers;
  for (const Value& item : items) {
    const bool is_absent = item.is_number() && std::isinf(item.number());  // as it is in JSON
    numbers.push_back(are_flags ? static_cast<double>(item.flag()) : (is_absent ? missing : item.number()));
  }
  return vector_of(are_flags ? Kind::flag : Kind::real, numbers);
}

std::function<void(const std::string&)> text_callback(SEXP function) {
  return [function](const std::string& text) { cpp11::function{function}(strings_of({text})); };
}

}  // namespace

// Text of no declared encoding is passed on as it is. Under the C locale R would spoil UTF-8 by translating
// it.
std::string text_from(SEXP strings, R_xlen_t index) {
  SEXP text = STRING_ELT(strings, index);
  return Rf_getCharCE(text) == CE_LATIN1 ? cpp11::safe[Rf_translateCharUTF8](text) : CHAR(text);
}

cpp11::sexp strings_of(const std::vector<std::string>& texts) {
  cpp11::sexp strings = new_vector(STRSXP, texts.size());
  cpp11::unwind_protect([&] {
    for (R_xlen_t i = 0; i < std::ssize(texts); ++i) {
      // A long table repeats most of its text, and R would look each up afresh.
      const bool repeats = i > 0 && texts[i] == texts[i - 1];
      SET_STRING_ELT(strings, i,
                     repeats ? STRING_ELT(strings, i - 1) : Rf_mkCharCE(texts[i].c_str(), CE_UTF8));
    }
  });
  return strings;
}

Value value_from(SEXP object) {
  if (object == R_NilValue) return {};
  const R_xlen_t size = Rf_xlength(object);
  const cpp11::sexp names = Rf_getAttrib(object, R_NamesSymbol);
  if (names != R_NilValue) {
    Record record;
    for (R_xlen_t i = 0; i < size; ++i) record.set(text_from(names, i), element_from(object, i));
    return record;
  }
  if (size == 1 && TYPEOF(object) != VECSXP) return element_from(object, 0);
  Value::List list(size);
  for (R_xlen_t i = 0; i < size; ++i) list[i] = element_from(object, i);
  return list;
}

cpp11::sexp object_of(const Value& value) {
  if (value.is_record()) {
    const std::vector<Named<Value>>& entries = value.record().entries;
    cpp11::sexp list = new_vector(VECSXP, entries.size());
    for (R_xlen_t i = 0; i < std::ssize(entries); ++i) SET_VECTOR_ELT(list, i, object_of(entries[i].value));
    set_attribute(list, R_NamesSymbol, strings_of(value.record().names()));
    return list;
  }
  if (!value.is_list()) return simplified(Value::List(1, value)).value_or(R_NilValue);
  const Value::List& items = value.list();
  if (const std::optional<cpp11::sexp> vector = simplified(items)) return *vector;
  cpp11::sexp list = new_vector(VECSXP, items.size());
  for (R_xlen_t i = 0; i < std::ssize(items); ++i) SET_VECTOR_ELT(list, i, object_of(items[i]));
  return list;
}

bindings::Request request_from(SEXP request) {
  const cpp11::list parts(request);
  bindings::Request converted{.language = bindings::Language::r, .function = text_from(parts["function"])};
  if (const Value values = value_from(parts["values"]); values.is_record())
    converted.values = values.record();
  const cpp11::list tables(parts["tables"]);
  for (R_xlen_t i = 0; i < tables.size(); ++i) {
    converted.tables.push_back({text_from(tables.names(), i)});
    for (SEXP source : cpp11::list(tables[i])) converted.tables.back().value.push_back(source_from(source));
  }
  return converted;
}

bindings::Listener listener_from(SEXP listener) {
  const cpp11::list parts(listener);
  return {.check_interrupt = cpp11::check_user_interrupt,
          .warn = text_callback(parts["warn"]),
          .note = text_callback(parts["note"]),
          .progress = [function = parts["progress"]](double share) { cpp11::function{function}(share); },
          .write_bar = text_callback(parts["write_bar"]),
          .can_redraw = cpp11::as_cpp<bool>(parts["can_redraw"])};
}

cpp11::sexp data_frame_of(const bindings::Frame& frame) {
  cpp11::sexp columns = new_vector(VECSXP, frame.size());
  std::vector<std::string> names;
  R_xlen_t rows = 0;
  for (const bindings::FrameColumn& column : frame) {
    const cpp11::sexp values =
        column.kind == Kind::text ? strings_of(column.texts) : vector_of(column.kind, column.numbers);
    for (R_xlen_t row = 0; row < std::ssize(column.texts); ++row) {
      if (column.texts[row].empty()) SET_STRING_ELT(values, row, NA_STRING);
    }
    rows = Rf_xlength(values);
    SET_VECTOR_ELT(columns, std::ssize(names), values);
    names.push_back(column.name);
  }
  set_attribute(columns, R_NamesSymbol, strings_of(names));
  // R's short form of the row names 1 to n.
  set_attribute(columns, R_RowNamesSymbol, vector_of(Kind::whole, {missing, -static_cast<double>(rows)}));
  set_attribute(columns, R_ClassSymbol, strings_of({"data.frame"}));
  return columns;
}

}  // namespace shoal::r
