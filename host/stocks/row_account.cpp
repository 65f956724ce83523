#include "host/stocks/row_account.hpp"

#include <algorithm>
#include <map>

namespace shoal {
namespace {

/// The words that follow a number of rows.
const char* reason_for(RowUse use) {
  switch (use) {
    case RowUse::no_value: return "with no value in a column that is used";
    case RowUse::title: return "above the column names";
    case RowUse::heading: return "of further headings";
    case RowUse::note: return "of units, notes or summaries";
    case RowUse::total: return "of totals";
    case RowUse::no_year: return "with no year";
    case RowUse::equilibrium: return "of an equilibrium before the first year";
    case RowUse::forecast: return "of a forecast";
    case RowUse::deselected: return "of stocks, years or values that the options leave out";
    case RowUse::not_a_mass: return "in a unit that is not a mass";
    case RowUse::single_value: return "with a single value and no series";
    case RowUse::at_age: return "of a rate at age";
    case RowUse::later_season: return "of biomass after the first season";
    case RowUse::unknown_quantity: return "of a quantity that is not used";
    case RowUse::not_chosen: return "of a series, assessment or stock that was not chosen";
    default: return "that the layout has no place for";
  }
}

}  // namespace

void count_rows(const Sheet& sheet, const std::vector<RowUse>& uses, Source& source) {
  constexpr std::size_t most_lines = 10;
  std::map<RowUse, Source::UnusedRows> unused;
  for (std::size_t row = 0; row < uses.size(); ++row) {
    source.used_rows += uses[row] == RowUse::used ? 1 : 0;
    if (uses[row] >= RowUse::used) continue;
    Source::UnusedRows& rows = unused[uses[row]];
    // A data frame gives the same result as its file, in which the column names are line 1.
    if (rows.rows++ < most_lines) rows.lines.push_back(sheet.line(row) + (sheet.is_in_memory ? 1 : 0));
  }
  for (auto& [use, rows] : unused) {
    rows.reason = reason_for(use);
    std::sort(rows.lines.begin(), rows.lines.end());
    source.unused_rows.push_back(std::move(rows));
  }
}

}  // namespace shoal
