// The library's messages name options and commands as the shell spells them, and results store them so. This
// gives them in the words of R or Python, so that a remedy can be pasted into a call.
#pragma once

#include "host/core/message.hpp"
#include "shoal/bindings.hpp"

namespace shoal::bindings {

struct Wording {
  Language language = Language::python;
  Names frames{};  ///< the names of the tables in memory, whose lines are rows
  bool reads_files = false;

  /// What stands in double quotes is the user's, and is left as it is.
  std::string operator()(const std::string& message) const;
};

}  // namespace shoal::bindings
