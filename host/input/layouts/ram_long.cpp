// RAM Legacy's `timeseries` table, in which `tsid` is a quantity and its unit, such as TB-E03MT.
#include <tuple>

#include "host/input/layouts/layouts.hpp"

namespace shoal {
namespace {

struct SeriesId {
  explicit SeriesId(const std::string& tsid) {
    static const std::map<std::string, int> roles{
        {"tb", Role::total},    {"tbbest", Role::total},    {"ssb", Role::spawning},
        {"tc", Role::catches},  {"tcbest", Role::catches},  {"tl", Role::landings},
        {"f", Role::mortality}, {"er", Role::exploitation}, {"erbest", Role::exploitation}};
    const std::size_t dash = tsid.find('-');
    const std::string quantity = folded(tsid.substr(0, dash));
    if (dash == std::string::npos || !roles.contains(quantity)) return;
    unit = tsid.substr(dash + 1);
    is_part = unit.size() > 2 && unit[1] == '-' && std::isdigit(static_cast<unsigned char>(unit[0])) != 0;
    if (is_part) return;
    role = roles.at(quantity);
    const bool is_mass = tonnes_per(unit).has_value();
    rank = is_mass ? 2 : 0;
    if (quantity.ends_with("best")) ++rank;
    if (role > Role::spawning) return;
    const BiomassKind massive = role == Role::total ? BiomassKind::total : BiomassKind::spawning;
    kind = is_mass ? massive : described_kind("", unit, BiomassKind::other);
    if (!is_mass) role = Role::index;
  }

  int role = -1;
  int rank = 0;          ///< of several series for one role, the highest is used
  bool is_part = false;  ///< one of several fleets or areas
  std::string unit;
  BiomassKind kind = BiomassKind::none;
};

bool has_tsid(const Header& header, const Collector& /*collector*/) {
  return header.has({"tsid"}) && header.has({"tsvalue"}) && header.has(year_names());
}

std::string read_tsid(SheetTable& table, Collector& collector) {
  const std::size_t series_column = table.column("tsid", "");
  const std::size_t value_column = table.column("tsvalue", "");
  const auto year_column = collector.column(table.header, "year", year_names());
  const std::vector<int> years = table.keep_dated_rows(year_column.value_or(0), {value_column});
  RowOwners owners(table, collector);
  std::map<std::string, SeriesId, std::less<>> known;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    Assessment* assessment = owners.owner(row, years[row]);
    if (assessment == nullptr || table.is_blank(table.cell(row, value_column))) continue;
    const std::string tsid(table.cell(row, series_column));
    const SeriesId& series = known.try_emplace(tsid, tsid).first->second;
    if (series.is_part)
      assessment->note(fmt::format("{} is only a part of the total and is not used", clean_text(tsid)));
    if (series.role < 0) continue;
    Quantity& quantity = assessment->quantities[series.role];
    if (quantity.label != tsid) {
      if (!quantity.label.empty()) {
        const int held_rank = SeriesId(quantity.label).rank;
        if (std::tie(held_rank, tsid) > std::tie(series.rank, quantity.label)) continue;
      }
      quantity = {{}, tsid, clean_text(series.unit), series.kind};
      collector.sources.back().columns[role_names()[series.role]] = "tsvalue";
    }
    collector.add(quantity, years[row], table, row, value_column);
  }
  return "RAM Legacy long table";
}

}  // namespace

Layout ram_long_layout() { return {has_tsid, read_tsid}; }

}  // namespace shoal
