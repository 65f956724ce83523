#include "conversions.hpp"

#include <nanobind/ndarray.h>

#include "interpreter_exit.hpp"
#include "shoal/error.hpp"

namespace shoal::python {
namespace {

constexpr const char* keep_bytes = "surrogateescape";

nb::object checked(PyObject* made) {
  if (made == nullptr) throw nb::python_error();
  return nb::steal(made);
}

Column column_from(nb::handle name, nb::handle values) {
  if (nb::isinstance<nb::list>(values)) {
    std::vector<std::string> texts;
    texts.reserve(nb::len(values));
    for (const nb::handle text : values) texts.push_back(text_from(text));
    return {text_from(name), std::move(texts)};
  }
  const auto array = nb::cast<nb::ndarray<const double, nb::ndim<1>, nb::c_contig>>(values);
  return {text_from(name), std::vector<double>(array.data(), array.data() + array.size())};
}

TableSource source_from(nb::handle source) {
  if (nb::isinstance<nb::str>(source)) return text_from(source);
  Table table{.name = text_from(source[0])};
  for (const nb::handle column : nb::object(source[1]))
    table.columns.push_back(column_from(column[0], column[1]));
  return table;
}

std::function<void(const std::string&)> text_callback(nb::handle listener, const char* method) {
  return [listener, method](const std::string& text) {
    const nb::gil_scoped_acquire gil;
    listener.attr(method)(str_of(text));
  };
}

}  // namespace

std::string text_from(nb::handle text) {
  Py_ssize_t size = 0;
  if (const char* utf8 = PyUnicode_AsUTF8AndSize(text.ptr(), &size)) return {utf8, utf8 + size};
  PyErr_Clear();
  const auto bytes =
      nb::borrow<nb::bytes>(checked(PyUnicode_AsEncodedString(text.ptr(), "utf-8", keep_bytes)));
  return {bytes.c_str(), bytes.size()};
}

nb::str str_of(std::string_view text) {
  return nb::borrow<nb::str>(checked(PyUnicode_DecodeUTF8(text.data(), std::ssize(text), keep_bytes)));
}

nb::list list_of(const std::vector<std::string>& texts) {
  nb::list list;
  for (const std::string& text : texts) list.append(str_of(text));
  return list;
}

Value value_from(nb::handle object) {
  if (object.is_none()) return {};
  if (nb::isinstance<nb::bool_>(object)) return nb::cast<bool>(object);
  if (nb::isinstance<nb::str>(object)) return text_from(object);
  if (std::int64_t whole = 0; nb::isinstance<nb::int_>(object) && nb::try_cast(object, whole)) return whole;
  if (nb::isinstance<nb::dict>(object)) {
    Record record;
    for (const auto [name, item] : nb::borrow<nb::dict>(object))
      record.set(text_from(name), value_from(item));
    return record;
  }
  if (!nb::isinstance<nb::list>(object)) return nb::cast<double>(nb::float_(object));
  Value::List list;
  for (const nb::handle item : object) list.push_back(value_from(item));
  return list;
}

bindings::Request request_from(nb::handle function, const nb::dict& values, const nb::dict& tables) {
  bindings::Request request{.language = bindings::Language::python,
                            .function = text_from(function),
                            .values = value_from(values).record()};
  for (const auto [name, sources] : tables) {
    request.tables.push_back({text_from(name)});
    for (const nb::handle source : sources) request.tables.back().value.push_back(source_from(source));
  }
  return request;
}

bindings::Listener listener_from(nb::handle listener) {
  const auto check_interrupt = [] {
    const nb::gil_scoped_acquire gil;
    if (PyErr_CheckSignals() != 0) throw nb::python_error();
    check_interpreter_exit();
  };
  const auto progress = [listener](double share) {
    const nb::gil_scoped_acquire gil;
    listener.attr("progress")(share);
  };
  return {.check_interrupt = check_interrupt,
          .warn = text_callback(listener, "warn"),
          .note = text_callback(listener, "note"),
          .progress = progress,
          .write_bar = text_callback(listener, "write_bar"),
          .can_redraw = nb::cast<bool>(listener.attr("can_redraw"))};
}

nb::object array_of(std::vector<double> numbers, std::initializer_list<std::size_t> shape) {
  auto kept = std::make_unique<std::vector<double>>(std::move(numbers));
  const nb::capsule owner(kept.get(),
                          [](void* vector) noexcept { delete static_cast<std::vector<double>*>(vector); });
  return nb::ndarray<nb::numpy, double>(kept.release()->data(), shape, owner).cast();
}

nb::list columns_of(bindings::Frame frame) {
  constexpr std::array kind_names{"flag", "whole", "real", "text"};
  nb::list columns;
  for (bindings::FrameColumn& column : frame) {
    const std::size_t rows = column.numbers.size();
    const bool is_text = column.kind == bindings::FrameColumn::Kind::text;
    const nb::object values =
        is_text ? nb::object(list_of(column.texts)) : array_of(std::move(column.numbers), {rows});
    columns.append(
        nb::make_tuple(str_of(column.name), kind_names.at(static_cast<std::size_t>(column.kind)), values));
  }
  return columns;
}

}  // namespace shoal::python
