#include "host/stocks/layouts/row_series.hpp"

#include <climits>

#include "host/stocks/layouts/remedies.hpp"

namespace shoal {

RowSeries::Use RowSeries::use_of(const RowLabel& row) {
  OpenTable& table = collector_.table();
  const Heading name(row.name);
  const std::optional<std::string> named_role = collector_.named.role_of_row(name);
  for (const std::string& covariate : collector_.options.covariates) {
    if (named_role ? named_role == covariate : key_of(covariate) == name.key) return {.covariate = covariate};
  }
  const std::optional<int> role_given = role_called(named_role.value_or(""));
  const bool is_named = role_given.has_value();
  std::optional<KnownName> known = role_given ? KnownName{*role_given} : known_name(name);
  const bool is_stock_smart = vocabulary_ == Vocabulary::stock_smart;
  const bool is_slot = vocabulary_ == Vocabulary::flr && !is_named;
  // FLR says in the unit whether its `harvest` is F or a harvest rate.
  const bool is_harvest = vocabulary_ == Vocabulary::flr && name.key == "harvest";
  if (is_slot && name.key == "stock") known = {Role::total};
  if (is_slot && is_harvest)
    known = {key_of(row.unit) == "hr" ? Role::exploitation : Role::mortality, INT_MAX};
  if (is_slot && is_harvest && table.is_blank(row.unit) && !collector_.named.overrides(Role::mortality))
    table.warn("FLR's \"harvest\" was read as F; if it is a harvest rate, say " +
               option("--column", "exploitation", name.name));
  const bool is_abundance = is_stock_smart && name.key == "abundance" && !is_named;
  if (is_abundance) known = {Role::total};
  // Stock SMART's "Index" is one of the surveys that went into the assessment.
  if (table.is_download && !is_named && name.key == "index") known.reset();
  // If --column has assigned the role, a row with one of its usual names is not used.
  if (!known || (!is_named && !is_stock_smart && collector_.named.overrides(known->role))) {
    if (!name.name.empty()) table.leave_unused(name.name);
    return {};
  }
  const auto text = [&](std::string_view cell) { return table.is_blank(cell) ? "" : clean_text(cell); };
  Label label = label_of(known->role, name, is_named);
  label.rank = known->rank;
  label.description = text(row.description);
  if (!is_harvest) label.set_unit(text(row.unit));
  if (is_abundance) label.kind = BiomassKind::other;
  Use use;
  if (is_named && Role::is_catch(label.role)) {
    label.name = role_names()[label.role];
    use.fleet = {.dimension = Dimension::fleet, .column = "row", .value = name.name, .is_requested = true};
  }
  use.description = &collector_.describe(label);
  const int role = use.description->meaning.role;
  if (use.description->meaning.is_usable)
    collector_.sources.back().columns.try_emplace(role_names()[role], name.name);
  return use;
}

const RowSeries::Use& RowSeries::known_use(const RowLabel& label) {
  const auto entry = uses_.find(label);
  return entry != uses_.end() ? entry->second : uses_.emplace(label, use_of(label)).first->second;
}

std::optional<int> RowSeries::role_of(const RowLabel& label) {
  const Description* description = known_use(label).description;
  return description == nullptr ? std::nullopt : std::optional(description->label.role);
}

void RowSeries::add(Assessment& assessment, const RowLabel& label, int year, std::size_t row,
                    std::size_t column) {
  OpenTable& table = collector_.table();
  if (table.is_blank(table.cell(row, column))) {
    // A blank matters only as a missing part of a sum, and must not lengthen the series or name a label.
    const auto entry = uses_.find(label);
    const Description* description = entry == uses_.end() ? nullptr : entry->second.description;
    if (description == nullptr || !collector_.is_summed(description->label, entry->second.fleet.has_value()))
      return;
    const Coordinate* fleet = entry->second.fleet ? &*entry->second.fleet : nullptr;
    return collector_.add(collector_.series(assessment, *description), year, row, column,
                          collector_.part_of(row, fleet));
  }
  const Use& use = known_use(label);
  if (use.description == nullptr && use.covariate.empty()) return table.record(row, RowUse::unknown_quantity);
  if (!collector_.add_year(assessment, year, row)) return;
  Series& series = use.description == nullptr ? assessment.covariates[use.covariate]
                                              : collector_.series(assessment, *use.description);
  collector_.add(series, year, row, column, collector_.part_of(row, use.fleet ? &*use.fleet : nullptr));
}

void RowSeries::check_any_known() const {
  Names names;
  for (const auto& [label, use] : uses_) {
    if (use.description != nullptr || !use.covariate.empty()) return;
    if (names.empty() || names.back() != clean_text(label.name)) names.push_back(clean_text(label.name));
  }
  if (names.empty()) return;
  throw input_error(
      "{}: no row was recognised as biomass or catch. They are called: {}. Say what one holds, as in {}.",
      collector_.table().source(), listing(names, 20),
      joined(naming_remedies(names, {Role::catches, Role::total}), " or "));
}

}  // namespace shoal
