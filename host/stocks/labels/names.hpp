// The names under which people keep each thing. All are compared by key_of().
#pragma once

#include <optional>

#include "host/core/message.hpp"
#include "host/stocks/labels/heading.hpp"
#include "shoal/stocks.hpp"

namespace shoal {

/// The yearly quantities. The first three are sizes of the stock, of which one becomes its biomass.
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
  int rank = 0;  ///< its place among the usual names
};

/// What a column or a row of this name holds, if the name says.
std::optional<KnownName> known_name(const Heading& heading);

/// The kind of biomass that the name of a size implies, where nothing else describes it.
BiomassKind implied_kind(int role, const Heading& heading);

/// The kinds whose catch can be set against them.
constexpr bool is_total_or_spawning(BiomassKind kind) {
  return kind == BiomassKind::total || kind == BiomassKind::spawning;
}

/// Whether these names count off things as A, B, C. Then B is not biomass, nor C catch.
bool is_lettered(const std::vector<Heading>& headings);

const Names& year_names();
const Names& stock_names();
const Names& fish_length_names();
/// Of a column that says which quantity a row holds.
const Names& quantity_names();
const Names& value_names();
const Names& unit_names();

/// The names less that of a column which has another use.
Names other_than(Names names, const Heading& taken);

/// What a column divides a year's catch by.
enum class Dimension { time, place, fleet, unknown };
Dimension dimension_of(const Heading& heading);

/// Whether it is a column such as "Month", and not one such as "Fleet 2".
bool divides_rows(const Heading& heading);

/// Whether a cell says that its row or column is the sum of the others.
bool is_total_label(std::string_view cell);
/// Likewise for any summary, such as a mean.
bool is_summary_label(std::string_view cell);
/// Whether a word of the cell is such a label, as in "arith. mean 1990-2009".
bool mentions_summary(std::string_view cell);

}  // namespace shoal
