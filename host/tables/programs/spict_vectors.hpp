// SPiCT's input is an R list of the vectors obsC, timeC, dtc, obsI and timeI, where the last two may be lists
// of vectors. Users save it as R prints it, as R code, or with a vector on each line. In all three, a name is
// followed by its numbers.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

namespace shoal {

struct RElement {
  std::string text;  ///< empty for NA
  std::uint32_t line = 0;
};

using RVector = std::vector<RElement>;
/// The vectors of each name, such as "obsI", by their number from 1.
using NamedVectors = std::map<std::string, std::map<std::size_t, RVector>>;

struct SpictVectors {
  NamedVectors vectors;         ///< empty if the text is a table, whose names stand side by side
  std::uint32_t code_line = 0;  ///< the first line on which a vector is an expression that needs R
  bool is_over_limit = false;
};

SpictVectors scan_spict_vectors(std::string_view text);

}  // namespace shoal
