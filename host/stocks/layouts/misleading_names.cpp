// Columns whose name does not mean what it usually does, as their cells or the other names show.
#include <algorithm>

#include "host/stocks/layouts/flr.hpp"
#include "host/stocks/layouts/layouts.hpp"
#include "host/stocks/layouts/own_years.hpp"

namespace shoal {
namespace {

void rekey(Heading& heading, const std::string& key) {
  heading.whole_key = heading.key = heading.written_key = key;
}

bool has_role(const Header& header, int role) {
  return std::any_of(header.headings.begin(), header.headings.end(), [&](const Heading& heading) {
    const auto known = known_name(heading);
    return known && known->role == role;
  });
}

/// A quantity that only brackets name never displaces a plainly named one.
void prefer_plain_names(Header& header) {
  if (std::none_of(header.headings.begin(), header.headings.end(), std::mem_fn(&Heading::is_guessed))) return;
  std::set<int> plain;
  for (const Heading& heading : header.headings) {
    if (const auto known = known_name(heading); known && !heading.is_guessed) plain.insert(known->role);
  }
  for (Heading& heading : header.headings) {
    const auto known = known_name(heading);
    const auto is_rival = [&](int role) { return known && Role::are_rivals(role, known->role); };
    if (heading.is_guessed && std::any_of(plain.begin(), plain.end(), is_rival))
      heading.key = heading.written_key;
  }
}

/// Makes the first of several columns of years the main one. own_years.cpp finds the series of the others.
void choose_main_years(Header& header) {
  const auto first = header.find(year_names());
  for (std::size_t column = 0; column < header.headings.size(); ++column) {
    Heading& heading = header.headings[column];
    if (first) {
      const Heading& main = header.headings[*first];
      if (column > *first + 1 && heading.name == main.name) rekey(heading, main.whole_key + "1");
      continue;
    }
    const auto subject = beside_year_word(heading);
    const bool is_numbered =
        subject && contains(heading.name, "...") && is_number(*subject);  // readr's Year...1
    // SPiCT's timeC is left to its own layout.
    const bool names_a_series = subject && subject->size() > 1 && role_of_key(*subject);
    if (!(names_a_series || is_numbered) || !header.holds_years(column)) continue;
    heading.key = "year";
    return;
  }
}

/// Whether the column has a number for each year, and not a code that stays the same over the years.
bool holds_amounts(const Header& header, std::size_t column, std::size_t year_column) {
  constexpr std::size_t least_years = 3;
  std::set<std::string_view> values;
  std::set<std::string_view> years;
  std::set<std::pair<std::string_view, std::string_view>> pairs;
  for (std::size_t row = 0; row < header.sample_rows(); ++row) {
    const std::string_view value = header.below(row, column);
    const std::string_view year = header.below(row, year_column);
    if (is_missing(value) || !parse_time(year)) continue;
    if (!is_number(value)) return false;
    values.insert(value);
    years.insert(year);
    pairs.emplace(value, year);
  }
  // Rounded amounts repeat, but then no year has two of them, as it would have two stocks.
  const bool has_one_each_year = pairs.size() == years.size() && values.size() > least_years;
  return years.size() >= least_years && (pairs.size() < 2 * values.size() || has_one_each_year);
}

/// Returns whether the column "stock" or "population" holds amounts.
bool correct_stock(Header& header, std::size_t column, std::size_t year_column, bool is_flr,
                   Names& warnings) {
  Heading& heading = header.headings[column];
  if (!holds_amounts(header, column, year_column)) return false;
  const bool is_stock = heading.key == "stock";
  if (has_role(header, Role::total) || (!is_stock && has_role(header, Role::index))) {
    rekey(heading, "amounts");
    return true;
  }
  rekey(heading, is_stock ? "stockbiomass" : "abundance");
  if (!is_flr) {
    warnings.push_back(fmt::format(
        "\"{}\" holds amounts and not names, so it was read as {}; {} says otherwise", heading.name,
        is_stock ? "total biomass" : "an index", option("--column", "ssb", heading.name)));
  }
  return true;
}

bool holds_only_rates(const Header& header, std::size_t column) {
  constexpr double highest_rate = 3;
  const std::vector<std::string_view> cells = header.sample(column);
  return std::none_of(cells.begin(), cells.end(), [](std::string_view cell) {
    return parse_number(cell, contains(cell, ",") ? Decimal::comma : Decimal::point).value_or(0) >
           highest_rate;
  });
}

/// In FLR, "harvest" is a fishing rate. Elsewhere it is the catch.
void correct_harvest(Header& header, std::size_t column, bool is_flr, Names& warnings) {
  Heading& heading = header.headings[column];
  if (tonnes_per(heading.unit)) return;
  const auto landings = header.find(usual_names(Role::landings));
  const bool is_beside_larger_landings = landings && !holds_only_rates(header, *landings);
  if (!(is_flr || is_beside_larger_landings) || !holds_only_rates(header, column)) return;
  const auto ages = header.find({"age"});
  const std::vector<std::string_view> age_cells =
      ages ? header.sample(*ages) : std::vector<std::string_view>();
  const bool is_at_age = std::any_of(age_cells.begin(), age_cells.end(), is_number);
  if (is_at_age || has_role(header, Role::mortality)) return rekey(heading, "amounts");
  rekey(heading, "apicalf");
  warnings.push_back(fmt::format("\"{}\" holds rates, and was read as F; if it is a harvest rate, say {}",
                                 heading.name, option("--column", "exploitation", heading.name)));
}

}  // namespace

void correct_by_content(Header& header, const Collector& collector, Names& warnings) {
  prefer_plain_names(header);
  choose_main_years(header);
  const auto years = find_year_column(header, collector);
  if (!years || collector.stock_columns) return;
  const std::set<std::size_t> named = collector.named.all_in(header);
  const auto unnamed = [&](const char* key) {
    const auto column = header.find({key});
    return column && header.headings[*column].key == key && !named.contains(*column) ? column : std::nullopt;
  };
  bool is_flr = std::any_of(header.headings.begin(), header.headings.end(),
                            [](const Heading& heading) { return is_flr_slot(heading.whole_key); });
  for (const char* key : {"stock", "population"}) {
    if (const auto column = unnamed(key)) is_flr |= correct_stock(header, *column, *years, is_flr, warnings);
  }
  if (const auto column = unnamed("harvest")) correct_harvest(header, *column, is_flr, warnings);
}

}  // namespace shoal
