// A result carries the files of its folder as a named character vector, so that R can store it and send it to
// another process like any list. Writing them can take longer than the analysis did. So the vector is an
// ALTREP, which holds the library's own result until R first asks for its text.
#pragma once

#include "conversions.h"

#include <R_ext/Rdynload.h>

namespace shoal::r {

void register_stored_files(DllInfo* library);

cpp11::sexp files_of(const bindings::Answer& answer);

/// From that vector, or from a plain copy of it.
bindings::Answer answer_from(SEXP files);

}  // namespace shoal::r
