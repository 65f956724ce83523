#include "host/stocks/remedies.hpp"

#include "host/core/message.hpp"

namespace shoal {

std::string correct_or_declare_missing(std::string_view cell) {
  constexpr std::size_t longest_code = 60;
  if (cell.size() > longest_code || cell != clean_text(cell)) return "Correct it, or empty the cell.";
  return fmt::format("Correct it, or if it means that the value is missing, {} says so.",
                     option("--missing", cell));
}

}  // namespace shoal
