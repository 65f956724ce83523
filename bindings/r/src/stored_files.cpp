#include "stored_files.h"

#include <R_ext/Altrep.h>
#include <cpp11/declarations.hpp>

namespace shoal::r {
namespace {

using bindings::Answer;
using HeldAnswer = cpp11::external_pointer<Answer>;

R_altrep_class_t stored_files_class;

// The first slot holds the result and the second the files' names, until the first is given the texts.

bool is_unwritten(SEXP files) { return TYPEOF(R_altrep_data1(files)) == EXTPTRSXP; }

const Answer& held_answer(SEXP files) {
  return *static_cast<Answer*>(R_ExternalPtrAddr(R_altrep_data1(files)));
}

SEXP texts_of(SEXP files) {
  if (!is_unwritten(files)) return R_altrep_data1(files);
  BEGIN_CPP11
  std::vector<std::string> texts;
  for (auto& [name, text] : held_answer(files).files()) texts.push_back(std::move(text));
  R_set_altrep_data1(files, strings_of(texts));
  return R_altrep_data1(files);
  END_CPP11
}

}  // namespace

void register_stored_files(DllInfo* library) {
  const R_altrep_class_t type = stored_files_class = R_make_altstring_class("stored_files", "shoal", library);
  R_set_altrep_Length_method(type, [](SEXP files) { return Rf_xlength(R_altrep_data2(files)); });
  R_set_altstring_Elt_method(type, [](SEXP files, R_xlen_t i) { return STRING_ELT(texts_of(files), i); });
  R_set_altstring_Set_elt_method(
      type, [](SEXP files, R_xlen_t i, SEXP text) { SET_STRING_ELT(texts_of(files), i, text); });
  R_set_altvec_Dataptr_method(type, [](SEXP files, Rboolean /*writes*/) -> void* {
    return static_cast<void*>(const_cast<SEXP*>(STRING_PTR_RO(texts_of(files))));
  });
}

cpp11::sexp files_of(const Answer& answer) {
  const HeldAnswer held(new Answer(answer));
  const cpp11::sexp names = strings_of(answer.file_names());
  cpp11::sexp files = cpp11::safe[R_new_altrep](stored_files_class, held, names);
  files.names() = names;
  return files;
}

Answer answer_from(SEXP files) {
  if (R_altrep_inherits(files, stored_files_class) == TRUE && is_unwritten(files)) return held_answer(files);
  const cpp11::strings texts(files);
  bindings::StoredFiles stored;
  for (R_xlen_t i = 0; i < texts.size(); ++i) stored[text_from(texts.names(), i)] = text_from(files, i);
  return {bindings::Language::r, std::move(stored)};
}

}  // namespace shoal::r
