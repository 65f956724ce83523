// The usual names of columns and rows. All are compared by key_of().
#pragma once

#include <optional>

#include "host/core/message.hpp"
#include "host/stocks/labels/heading.hpp"
#include "shoal/stocks.hpp"

namespace shoal {

/// The yearly quantities. The first three measure stock size, and one of them becomes Stock::biomass. The
/// last two are an assessment's own series without fishing.
struct Role {
  enum : int {
    total,
    spawning,
    index,
    catches,
    landings,
    mortality,
    exploitation,
    unfished_total,
    unfished_spawning,
    count
  };

  static constexpr bool is_size(int role) { return role >= total && role <= index; }
  static constexpr bool is_catch(int role) { return role == catches || role == landings; }
  static constexpr bool is_rate(int role) { return role == mortality || role == exploitation; }
  /// Whether series of these two roles compete for one use.
  static constexpr bool are_rivals(int a, int b) {
    return a == b || (is_size(a) && is_size(b)) || (is_catch(a) && is_catch(b));
  }
  static constexpr bool is_unfished(int role) { return role == unfished_total || role == unfished_spawning; }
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

/// The Role that has this key among its usual names.
std::optional<int> role_of_key(const std::string& key);

/// Whether the text names a statistic, a reference point or a quantity that has no Role, such as recruits.
bool names_another_quantity(std::string_view text);

/// The Role that the words of an unknown name suggest. It orders remedies and helps to recognise
/// a layout, but no column is read in a role on this evidence alone.
std::optional<int> likely_role(std::string_view text);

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

/// Whether the column tells rival runs of one stock apart, such as scenarios, which must never be added up.
bool names_rival_runs(const Heading& heading);

/// Whether the cell names one of the equilibria that Stock Synthesis puts before the first year.
bool is_equilibrium_label(std::string_view cell);

/// Whether a cell says that its row or column is a sum of others.
bool is_total_label(std::string_view cell);
/// Whether it may be the sum of only some of the others, as "Trawl total" and "Subtotal" are.
bool is_subtotal_label(std::string_view cell);
/// The words of such a label that say what it sums: "trawl" in "Total trawl catch".
Names words_beside_total(std::string_view cell);
/// Whether a cell labels its row or column as any summary, such as a total or a mean.
bool is_summary_label(std::string_view cell);
/// Whether to leave out a row or a column of this name among those of stocks or fleets. If they `are_summed`,
/// a subtotal is kept, since its values show which of them it includes.
bool is_dropped_as_total(std::string_view name, bool are_summed);
/// Whether any word of the cell names a summary, as in "arith. mean 1990-2009".
bool mentions_summary(std::string_view cell);

}  // namespace shoal
