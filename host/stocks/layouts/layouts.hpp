// The layouts of input. To add one, write a Layout and list it in recognition.cpp.
#pragma once

#include "host/stocks/layouts/collector.hpp"

namespace shoal {

struct Layout {
  /// Whether this row of names starts a table of the layout.
  bool (*recognises)(const Header& header, const Collector& collector);
  /// Reads the collector's open table, and returns the layout's name.
  std::string (*read)(Collector& collector);
  /// Whether --where and --sum-over refer to columns. If not, `read` must apply whichever it supports.
  bool rows_are_records = true;
};

/// A row for each stock and year, and a column for each quantity.
Layout columns_layout();
Layout r4ss_layout();
/// Each quantity has a column of times of its own.
Layout spict_layout();
/// A row for each year, and a column for each stock or fleet.
Layout stock_columns_layout();

/// A row for each value, with a column that says which quantity it is.
Layout ram_long_layout();
Layout stock_smart_long_layout();
Layout long_layout();
Layout r4ss_derived_layout();
/// A row for each catch.
Layout fao_long_layout();

/// A column for each stock, assessment and quantity.
Layout stock_smart_wide_layout();
/// A column for each year.
Layout fao_layout();
Layout living_planet_layout();
Layout years_across_layout();

/// Whether the header has a column of years: the one that --column names, or else one of a usual name.
bool has_year_column(const Header& header, const Collector& collector);

/// The column that `--column year=` names, or else the one with a usual name for the year.
std::optional<std::size_t> find_year_column(const Header& header, const Collector& collector);

struct Match {
  Layout layout;
  Header header;
  Names warnings;  ///< marked, about columns that were read by their content and not by their name
};

/// Changes the keys of headings whose name misleads, as the cells under them show. Adds marked warnings.
void correct_by_content(Header& header, const Collector& collector, Names& warnings);

std::optional<Match> match_layout(const Sheet& sheet, const Collector& collector);

/// Warns of an unused series such as "Exploitable biomass" if the closed table has no other size, and
/// likewise for catch.
void warn_of_likely_series(Collector& collector);

/// The error says what the table lacks, and suggests the options that would read it.
InputError unknown_layout(const SheetTable& table, const Collector& collector);

}  // namespace shoal
