// shoal._core, whose types are in _core.pyi.
#include "conversions.hpp"
#include "interpreter_exit.hpp"

namespace shoal::python {
namespace {

using bindings::Answer;

/// So that Python's other threads keep running.
template <class Work>
auto without_gil(Work work) {
  const RunningCall running;
  const nb::gil_scoped_release released;
  return work();
}

template <auto Function>
auto call(nb::handle function, const nb::dict& values, const nb::dict& tables, nb::handle listener) {
  bindings::Request request = request_from(function, values, tables);
  const bindings::Listener own_listener = listener_from(listener);
  return without_gil([&] { return Function(std::move(request), own_listener); });
}

void set_error(const char* module, const char* type, const std::exception& error) {
  PyErr_SetObject(nb::module_::import_(module).attr(type).ptr(), str_of(error.what()).ptr());
}

void translate_error(const std::exception_ptr& failure, void* /*payload*/) {
  try {
    std::rethrow_exception(failure);
  } catch (const bindings::ArgumentError& error) {
    set_error("shoal", "ArgumentError", error);
  } catch (const InputError& error) {
    set_error("shoal", "InputError", error);
  } catch (const RunError& error) {
    set_error("shoal", "RunError", error);
  }
}

Answer restore(const nb::dict& files) {
  bindings::StoredFiles stored;
  for (const auto [name, text] : files) stored[text_from(name)] = text_from(text);
  return {bindings::Language::python, std::move(stored)};
}

template <class Texts>
nb::dict dict_of(const Texts& texts) {
  nb::dict dict;
  for (const auto& [name, text] : texts) dict[str_of(name)] = str_of(text);
  return dict;
}

nb::dict drawings(const Answer& answer, nb::handle width) {
  const Value own_width = value_from(width);
  return dict_of(without_gil([&] { return answer.drawings(own_width); }));
}

void save(const Answer& answer, nb::handle folder, bool overwrite, nb::handle width, nb::handle listener) {
  const std::string path = text_from(folder);
  const Value own_width = value_from(width);
  const bindings::Listener own_listener = listener_from(listener);
  without_gil([&] { answer.save(path, overwrite, own_width, own_listener); });
}

nb::list table(const Answer& answer, nb::handle name) {
  const std::string own_name = text_from(name);
  return columns_of(without_gil([&] { return answer.table(own_name); }));
}

void define_answer(nb::module_& module) {
  nb::class_<Answer>(module, "Answer")
      .def("files", [](const Answer& self) { return dict_of(without_gil([&] { return self.files(); })); })
      .def("json", [](const Answer& self) { return str_of(without_gil([&] { return self.json(); })); })
      .def("html", [](const Answer& self) { return str_of(without_gil([&] { return self.html(); })); })
      .def("text", [](const Answer& self, std::size_t width) { return str_of(self.text(width)); })
      .def("warnings", [](const Answer& self) { return list_of(self.warnings()); })
      .def("conclusion", [](const Answer& self) { return list_of(self.conclusion()); })
      .def("table_names", [](const Answer& self) { return list_of(self.table_names()); })
      .def("table", table)
      .def("drawings", drawings, nb::arg().none())
      .def("save", save, nb::arg(), nb::arg(), nb::arg().none(), nb::arg());
}

nb::object simulate(nb::handle function, const nb::dict& values, const nb::dict& tables,
                    nb::handle listener) {
  SimulatedBiomass result = call<bindings::simulate>(function, values, tables, listener);
  return array_of(std::move(result.biomass), {result.replicates, result.slots, result.years});
}

nb::list tabulate(nb::handle function, const nb::dict& values, const nb::dict& tables, nb::handle listener) {
  return columns_of(call<bindings::tabulate>(function, values, tables, listener));
}

nb::str report(nb::handle function, const nb::dict& values, const nb::dict& tables, nb::handle listener) {
  return str_of(call<bindings::report>(function, values, tables, listener));
}

void define_module(nb::module_& module) {
  // A result that a notebook or a worker still holds at exit is no leak.
  nb::set_leak_warnings(false);
  nb::register_exception_translator(translate_error);
  stop_calls_at_exit();
  define_answer(module);
  module.attr("version") = str_of(version());
  module.def("analyse", call<bindings::analyse>);
  module.def("simulate", simulate);
  module.def("tabulate", tabulate);
  module.def("report", report);
  module.def("restore", restore);
  module.def("takes_tables", [](nb::handle name) { return bindings::takes_tables(text_from(name)); });
  module.def("argument_names",
             [](nb::handle function) { return list_of(bindings::argument_names(text_from(function))); });
}

}  // namespace
}  // namespace shoal::python

// NOLINTNEXTLINE(performance-unnecessary-value-param): the macro's own signature
NB_MODULE(_core, module) { shoal::python::define_module(module); }
