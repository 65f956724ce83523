// RAM Legacy's `timeseries` table, in which `tsid` is a quantity and its unit, such as TB-E03MT.
#include "host/stocks/layouts/layouts.hpp"
#include "host/stocks/layouts/row_owners.hpp"
#include "host/tables/words.hpp"

namespace shoal {
namespace {

/// A tsid such as TC-1-MT covers only one of several fleets or areas.
bool is_numbered_part(std::string_view unit) {
  return unit.size() > 2 && is_digit(unit[0]) && unit[1] == '-';
}

struct SeriesId {
  SeriesId(const std::string& tsid, Collector& collector) {
    static const std::map<std::string, int> roles{
        {"tb", Role::total},    {"tbbest", Role::total},    {"ssb", Role::spawning},
        {"tc", Role::catches},  {"tcbest", Role::catches},  {"tl", Role::landings},
        {"f", Role::mortality}, {"er", Role::exploitation}, {"erbest", Role::exploitation}};
    const std::size_t dash = tsid.find('-');
    const std::string quantity = folded(tsid.substr(0, dash));
    if (dash == std::string::npos || !roles.contains(quantity)) return;
    Label label{.role = roles.at(quantity),
                .rank = quantity.ends_with("best") ? 0 : 1,
                .name = tsid,
                .unit = tsid.substr(dash + 1)};
    is_part = is_numbered_part(label.unit);
    if (is_part) return;
    label.kind = implied_kind(label.role, Heading());
    if (Role::is_size(label.role) && !tonnes_per(label.unit)) {
      label.role = Role::index;
      label.kind = BiomassKind::other;
    }
    if (Role::is_rate(label.role)) {
      // "calc" says that RAM Legacy worked the rate out, and 1/T is its spelling of 1/yr.
      label.description = label.role == Role::mortality ? "F" : "ER";
      replace_all(label.unit, "calc-", "");
      replace_all(label.unit, "1/T", "1/yr");
    }
    description = &collector.describe(label);
  }

  const Description* description = nullptr;
  bool is_part = false;
};

bool has_tsid(const Header& header, const Collector& /*collector*/) {
  return header.has({"tsid"}) && header.has({"tsvalue"}) && header.has(year_names());
}

std::string read_tsid(Collector& collector) {
  OpenTable& table = collector.table();
  table.is_download = true;
  const std::size_t series_column = collector.take({"tsid"}).value_or(0);
  const std::size_t value_column = collector.take({"tsvalue"}).value_or(0);
  const std::size_t year_column = collector.column("year", year_names()).value_or(0);
  const std::vector<int> years = table.keep_dated_rows(year_column, {value_column}, Undated::keep);
  table.expect_numbers({value_column});
  RowOwners owners(collector);
  std::map<std::string_view, SeriesId> known;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    Assessment* assessment = owners.owner(row, years[row]);
    if (assessment == nullptr || table.is_blank(table.cell(row, value_column))) continue;
    const std::string_view tsid = table.cell(row, series_column);
    auto entry = known.find(tsid);
    if (entry == known.end()) {
      entry = known.try_emplace(tsid, clean_text(tsid), collector).first;
      const Description* description = entry->second.description;
      if (description == nullptr) table.leave_unused(clean_text(tsid));
      if (description != nullptr)
        collector.sources.back().columns[role_names()[description->label.role]] = "tsvalue";
    }
    const SeriesId& id = entry->second;
    if (id.is_part)
      assessment->note(fmt::format("{} is only a part of the total and is not used", clean_text(tsid)));
    if (id.description == nullptr) {
      table.record(row, RowUse::unknown_quantity);
      continue;
    }
    collector.add(collector.series(*assessment, *id.description), years[row], row, value_column,
                  collector.part_of(row));
  }
  return "RAM Legacy long table";
}

}  // namespace

Layout ram_long_layout() { return {has_tsid, read_tsid}; }

}  // namespace shoal
