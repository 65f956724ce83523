#pragma once

#include <string>
#include <string_view>

namespace shoal {

/// A column's name, taken apart: "Total biomass (1000 t)" has the key "totalbiomass" and the unit "1000 t".
struct Heading {
  Heading() = default;
  explicit Heading(std::string_view cell);

  std::string name;
  std::string whole_key;    ///< key_of() the whole name
  std::string key;          ///< `written_key`, unless the brackets name the quantity, as in "Biomass (catch)"
  std::string written_key;  ///< the key without the unit or anything in brackets
  std::string remark;       ///< everything from the first bracket on
  std::string unit;         ///< the part of the remark, or the end of the name, that may give the scale
  /// Only the brackets name the quantity, and the words before them may narrow it: "Recreational (catch)".
  bool is_guessed = false;
};

}  // namespace shoal
