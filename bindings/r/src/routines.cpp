// What the package's R code calls, through call_library().
#include "stored_files.h"

#include <cpp11/declarations.hpp>

namespace shoal::r {
namespace {

using cpp11::literals::operator""_nm;  // NOLINT(misc-unused-using-decls): it cannot see a literal's uses

SEXP analyse(SEXP request, SEXP listener) {
  const bindings::Answer answer = bindings::analyse(request_from(request), listener_from(listener));
  const std::vector<std::string> names = answer.table_names();
  cpp11::writable::list tables(std::ssize(names));
  for (R_xlen_t i = 0; i < std::ssize(names); ++i) tables[i] = data_frame_of(answer.table(names[i]));
  tables.names() = strings_of(names);
  return cpp11::writable::list({"tables"_nm = tables, "fields"_nm = object_of(answer.other_fields()),
                                "warnings"_nm = strings_of(answer.warnings()),
                                "conclusion"_nm = strings_of(answer.conclusion()),
                                "files"_nm = files_of(answer)});
}

/// R's arrays have their first index vary fastest.
SEXP simulate(SEXP request, SEXP listener) {
  const SimulatedBiomass result = bindings::simulate(request_from(request), listener_from(listener));
  cpp11::writable::doubles biomass(std::ssize(result.biomass));
  double* const values = REAL(biomass.data());
  auto next = result.biomass.begin();
  for (std::size_t replicate = 0; replicate < result.replicates; ++replicate) {
    for (std::size_t slot = 0; slot < result.slots; ++slot) {
      for (std::size_t year = 0; year < result.years; ++year, ++next)
        values[(year * result.slots + slot) * result.replicates + replicate] =
            present(*next) ? *next : NA_REAL;
    }
  }
  biomass.attr("dim") = {static_cast<int>(result.replicates), static_cast<int>(result.slots),
                         static_cast<int>(result.years)};
  const cpp11::sexp stocks = result.stocks.empty() ? cpp11::sexp() : strings_of(result.stocks);
  biomass.attr("dimnames") =
      cpp11::writable::list({"replicate"_nm = R_NilValue, "stock"_nm = stocks, "year"_nm = R_NilValue});
  return biomass;
}

SEXP tabulate(SEXP request, SEXP listener) {
  return data_frame_of(bindings::tabulate(request_from(request), listener_from(listener)));
}

SEXP report(SEXP request, SEXP listener) {
  return strings_of({bindings::report(request_from(request), listener_from(listener))});
}

SEXP text(SEXP files, SEXP width) { return strings_of({answer_from(files).text(cpp11::as_cpp<int>(width))}); }

SEXP html(SEXP files) { return strings_of({answer_from(files).html()}); }

SEXP figures(SEXP files) { return object_of(answer_from(files).figures()); }

SEXP save(SEXP files, SEXP folder, SEXP overwrite, SEXP width, SEXP listener) {
  answer_from(files).save(text_from(folder), cpp11::as_cpp<bool>(overwrite), value_from(width),
                          listener_from(listener));
  return R_NilValue;
}

SEXP takes_tables(SEXP argument) { return cpp11::as_sexp(bindings::takes_tables(text_from(argument))); }

SEXP argument_names(SEXP function) { return strings_of(bindings::argument_names(text_from(function))); }

/// cpp11 would raise a plain error with a message cut short, so R raises this one.
SEXP failure(const char* kind, const std::exception& error) {
  cpp11::writable::list described({"kind"_nm = kind, "message"_nm = strings_of({error.what()})});
  described.attr("class") = "shoal_failure";
  return described;
}

template <auto Function, class... Arguments>
SEXP guarded(Arguments... arguments) {
  BEGIN_CPP11
  try {
    return Function(arguments...);
  } catch (const InputError& error) {
    return failure("shoal_input_error", error);
  } catch (const RunError& error) {
    return failure("shoal_run_error", error);
  }
  END_CPP11
}

template <auto Function, class... Arguments>
R_CallMethodDef routine_with(const char* name, SEXP (* /*signature*/)(Arguments...)) {
  void (*const any_function)() = reinterpret_cast<void (*)()>(&guarded<Function, Arguments...>);
  return {name, reinterpret_cast<DL_FUNC>(any_function), sizeof...(Arguments)};
}

template <auto Function>
R_CallMethodDef routine(const char* name) {
  return routine_with<Function>(name, Function);
}

void register_routines(DllInfo* library) {
  const std::array routines{routine<analyse>("analyse"),
                            routine<simulate>("simulate"),
                            routine<tabulate>("tabulate"),
                            routine<report>("report"),
                            routine<text>("text"),
                            routine<html>("html"),
                            routine<figures>("figures"),
                            routine<save>("save"),
                            routine<takes_tables>("takes_tables"),
                            routine<argument_names>("argument_names"),
                            R_CallMethodDef{}};
  R_registerRoutines(library, nullptr, routines.data(), nullptr, nullptr);
  R_useDynamicSymbols(library, FALSE);
  register_stored_files(library);
}

}  // namespace
}  // namespace shoal::r

// NOLINTNEXTLINE(readability-identifier-naming): R calls it by this name
extern "C" void R_init_shoal(DllInfo* library) { shoal::r::register_routines(library); }
