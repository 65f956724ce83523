// Every row of a table ends up used, or is reported as unused with a reason.
#pragma once

#include "host/tables/sheet.hpp"
#include "shoal/stocks.hpp"

namespace shoal {

/// What became of a row. If several apply, the latest in this list is reported.
enum class RowUse : std::uint8_t {
  unread,  ///< no layout has said, which is reported as a warning if the row has a value
  no_value,
  title,
  heading,
  note,
  total,
  no_year,
  equilibrium,
  forecast,
  deselected,
  not_a_mass,
  single_value,
  at_age,
  later_season,
  unknown_quantity,
  not_chosen,
  used,
  not_a_row,  ///< the column names, or a row that was repaired and so stands again at the end of the sheet
};

/// `uses` has an entry for each row of the sheet. Fills in the source's counts of rows.
void count_rows(const Sheet& sheet, const std::vector<RowUse>& uses, Source& source);

}  // namespace shoal
