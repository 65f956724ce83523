// The works that reports cite. docs/references.md lists them too, and a test compares the two.
#pragma once

#include "host/core/message.hpp"

namespace shoal {

struct Reference {
  const char* authors;  ///< as a sentence cites them
  int year;
  const char* in_full;
};

const std::vector<Reference>& references();

/// In full, each work that the text cites as "Authors (year)" or as "(Authors year)".
Names references_in(std::string_view text);

}  // namespace shoal
