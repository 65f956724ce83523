#pragma once

#include "host/stocks/sheet_table.hpp"

namespace shoal {

enum class Era { observed, forecast, equilibrium };

/// Tells the rows of real years from those of a forecast, and from the two equilibria that Stock Synthesis
/// dates as the years before the first.
class Eras {
 public:
  explicit Eras(const SheetTable& table);

  Era of(std::size_t row, int year);

 private:
  const SheetTable& table_;
  std::optional<std::size_t> era_column_;
  std::optional<std::size_t> label_column_;  ///< r4ss's labels, such as SSB_Virgin
  std::optional<int> equilibrium_year_;
  std::pair<std::string_view, Era> last_{"", Era::observed};
};

}  // namespace shoal
