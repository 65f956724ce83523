// The works that reports cite. docs/references.md lists them too, and a test compares the two.
#pragma once

#include "host/core/text.hpp"

namespace shoal {

struct Reference {
  const char* authors;  ///< the authors as a sentence cites them, such as "Free et al."
  int year;
  const char* in_full;
};

const std::vector<Reference>& references();

/// Returns the full reference of each work that the text cites as "Authors (year)" or "(Authors year)".
Names references_in(std::string_view text);

}  // namespace shoal
