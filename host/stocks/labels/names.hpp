// The usual names of columns and rows. All are compared by key_of().
#pragma once

#include <optional>

#include "host/core/message.hpp"
#include "host/stocks/labels/heading.hpp"
#include "shoal/stocks.hpp"

namespace shoal {

/// The yearly quantities. The first three measure stock size, and one of them becomes Stock::biomass.
struct Role {
  enum : int { total, spawning, index, catches, landings, mortality, exploitation, count };

  static constexpr bool is_size(int role) { return role >= total && role <= index; }
  static constexpr bool is_catch(int role) { return role == catches || role == landings; }
  static constexpr bool is_rate(int role) { return role == mortality || role == exploitation; }
};

/// The roles of --column: first those of Role, then the others.
const Names& role_names();

/// The Role of this name in role_names().
std::optional<int> role_called(std::string_view name);

/// The usual names of a Role, the likeliest first.
const Names& usual_names(int role);

struct KnownName {
  int role = Role::total;
  int rank = 0;  ///< its index in usual_names()
};

/// What a column or a row of this name holds, if the name says.
std::optional<KnownName> known_name(const Heading& heading);

/// The kind of biomass that the name of a stock size implies, if it has no description.
BiomassKind implied_kind(int role, const Heading& heading);

/// Whether catch can be compared with this kind of biomass.
constexpr bool is_total_or_spawning(BiomassKind kind) {
  return kind == BiomassKind::total || kind == BiomassKind::spawning;
}

/// Whether the headings are a sequence A, B, C. If so, B does not mean biomass, nor C catch.
bool is_letter_sequence(const std::vector<Heading>& headings);

const Names& year_names();
const Names& stock_names();
const Names& fish_length_names();
/// The names of a column that says which quantity each row holds.
const Names& quantity_names();
const Names& value_names();
const Names& unit_names();

/// Returns `names` without the name of a column that already has another use.
Names other_than(Names names, const Heading& taken);

/// The dimension along which a column divides a year's catch.
enum class Dimension { time, area, fleet, unknown };
Dimension dimension_of(const Heading& heading);

/// Whether the column's values divide the rows, as in "Month". A column such as "Fleet 2" holds data instead.
bool divides_rows(const Heading& heading);

/// Whether a cell says that its row or column is the sum of the others.
bool is_total_label(std::string_view cell);
/// Whether a cell labels its row or column as any summary, such as a total or a mean.
bool is_summary_label(std::string_view cell);
/// Whether any word of the cell names a summary, as in "arith. mean 1990-2009".
bool mentions_summary(std::string_view cell);

}  // namespace shoal
