#pragma once

#include "host/bindings/spelling.hpp"
#include "host/command/call.hpp"

namespace shoal::bindings {

struct Answer::Contents {
  Language language = Language::python;
  Presentation presentation;

  /// The files of a loaded or unpickled result, whose presentation has only what its report needs. A result
  /// that has just been computed has none.
  StoredFiles stored;
};

Answer fresh_answer(Presentation presentation, Language language);

/// Opens a folder that the program or a package wrote.
Answer loaded_answer(const Call& call, const std::filesystem::path& folder, Language language);

}  // namespace shoal::bindings
