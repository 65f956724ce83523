#include "host/stocks/layouts/eras.hpp"

#include <map>

#include "host/stocks/labels/names.hpp"

namespace shoal {
namespace {

/// r4ss's table of catches gives the equilibrium catch a year of its own, in which no biomass is vulnerable.
std::optional<int> year_of_equilibrium_catch(const SheetTable& table) {
  const auto vulnerable = table.header.find({"vulnbio"});
  const auto years = table.header.find(year_names());
  if (!vulnerable || !years) return std::nullopt;
  std::map<int, bool> has_biomass;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const std::string_view cell = table.cell(row, *vulnerable);
    const double biomass =
        parse_number(cell, contains(cell, ",") ? Decimal::comma : Decimal::point).value_or(0);
    if (const auto year = parse_year(table.cell(row, *years))) has_biomass[*year] |= biomass != 0;
  }
  const bool is_equilibrium =
      has_biomass.size() > 1 && !has_biomass.begin()->second && std::next(has_biomass.begin())->second;
  return is_equilibrium ? std::optional(has_biomass.begin()->first) : std::nullopt;
}

bool ends_in_equilibrium(std::string_view label) {
  const std::size_t bar = label.rfind('_');
  return bar != std::string_view::npos && !is_digit(label.back()) &&
         is_equilibrium_label(label.substr(bar + 1));
}

}  // namespace

Eras::Eras(const SheetTable& table)
    : table_(table),
      era_column_(table.header.find({"era", "period", "phase", "type", "status"})),
      label_column_(table.header.find({"label"})),
      equilibrium_year_(year_of_equilibrium_catch(table)) {
  // R writes the labels as row names, under no heading.
  if (!label_column_ && table.header.headings.front().name.empty()) label_column_ = 0;
}

Era Eras::of(std::size_t row, int year) {
  if (year == equilibrium_year_ || (label_column_ && ends_in_equilibrium(table_.cell(row, *label_column_))))
    return Era::equilibrium;
  const std::string_view cell = era_column_ ? table_.cell(row, *era_column_) : "";
  if (!era_column_ || cell == last_.first) return last_.second;
  const std::string word = key_of(cell);
  Era era = Era::observed;
  if (is_listed(word, "fore forecast proj projection projected")) era = Era::forecast;
  // In a column of statuses, "initial" may be a first estimate of a real year.
  if (is_equilibrium_label(cell) && (word != "initial" || table_.header.headings[*era_column_].key == "era"))
    era = Era::equilibrium;
  last_ = {cell, era};
  return era;
}

}  // namespace shoal
