// RAM Legacy's views, the three ICES layouts, CMSY, Sea Around Us and plain tables.
#include <algorithm>

#include "host/input/layouts/layouts.hpp"

namespace shoal {
namespace {

const Names& ratio_names() {
  static const Names names{"tbdivtbmsy", "bdivbmsypref",    "ssbdivssbmsy",
                           "bbmsy",      "relativebiomass", "depletion"};
  return names;
}

Names names_for(int role) {
  switch (role) {
    case Role::total:
      return {"tbbest",  "tb",           "tbiomass", "totalbiomass", "totalstockbiomass",
              "biomass", "stockbiomass", "tsb",      "total",        "b"};
    case Role::spawning:
      return {"ssb", "spawningbiomass", "spawningstockbiomass", "spawnerbiomass", "stocksize", "sb"};
    case Role::catches:
      return {"tcbest", "tc",    "catch",   "catches", "totalcatch", "catchlandings",
              "ct",     "yield", "harvest", "tonnes",  "c"};
    case Role::landings: return {"tl", "landings", "totallandings", "landing"};
    case Role::mortality: return {"f", "fishingpressure", "fishingmortality", "fbar", "fmort"};
    case Role::exploitation:
      return {"erbest", "er", "exploitationrate", "exploitation", "harvestrate", "fishingrate", "u"};
    default: break;
  }
  Names names = ratio_names();
  names.insert(names.end(), {"bt", "biomassindex", "abundanceindex", "index", "abundance", "cpue"});
  return names;
}

std::string layout_name(const Header& header) {
  if (header.has({"stockkeylabel"})) return "ICES overview";
  if (header.has({"fishstock"})) return header.has({"stocksize"}) ? "ICES download" : "ICES summary table";
  if (header.has({"tsyear"})) return "RAM Legacy 2010 view";
  if (header.has({"tbbest", "tcbest", "erbest", "stocklong"}) && header.has({"stockid"}))
    return "RAM Legacy view";
  if (header.has({"assessid"}) && header.has({"years"})) return "forage-fish table";
  if (header.has({"ct"}) && header.has({"yr"})) return "CMSY";
  if (header.has({"tonnes"}) && header.has({"geartype", "landedvalue"})) return "Sea Around Us";
  return "plain table";
}

/// ICES says in further columns what the stock size and fishing pressure are. Other tables may give units so.
class Labels {
 public:
  explicit Labels(const SheetTable& table)
      : table_(table),
        size_(table.header.find({"stocksizedescription"})),
        size_unit_(table.header.find({"stocksizeunits", "ssbunits", "biomassunits", "biomassunit"})),
        total_unit_(table.header.find({"totalbiomassunits", "tbiomassunits", "biomassunits", "biomassunit"})),
        catch_unit_(
            table.header.find({"catchesladingsunits", "catcheslandingsunits", "catchunits", "catchunit"})),
        pressure_(table.header.find({"fishingpressuredescription"})),
        pressure_unit_(table.header.find({"fishingpressureunits"})) {
    if (!catch_unit_ && size_) catch_unit_ = table.header.find({"units"});
  }

  /// The quantity that this column of this row belongs in; null if it is not one that shoal can use.
  Quantity* quantity(Assessment& assessment, int role, std::size_t row, std::size_t column) const {
    if (role == Role::mortality && pressure_) {
      const auto described =
          described_pressure(table_.text(row, pressure_), table_.text(row, pressure_unit_));
      if (!described) {
        assessment.note(fmt::format("fishing pressure is \"{}\", which is not a fishing rate and is not used",
                                    table_.text(row, pressure_)));
        return nullptr;
      }
      role = *described;
    }
    Quantity& result = assessment.quantities[role];
    const Heading& heading = table_.header.headings[column];
    const std::string unit = unit_of(role, row, heading);
    if (result.readings.empty()) {
      result.label = heading.name;
      result.unit = unit;
      result.kind = kind_of(role, row, heading);
    } else if (!unit.empty() && !result.unit.empty() && tonnes_per(unit) != tonnes_per(result.unit)) {
      throw table_.error(
          row, column,
          fmt::format("is in \"{}\", but earlier values of {} are in \"{}\". Convert them to one unit.", unit,
                      assessment.id.stock, result.unit));
    }
    return &result;
  }

  [[nodiscard]] bool vary_by_row() const { return size_unit_ || total_unit_ || catch_unit_ || pressure_; }

 private:
  [[nodiscard]] std::string unit_of(int role, std::size_t row, const Heading& heading) const {
    const std::array<std::optional<std::size_t>, Role::count> columns{total_unit_, size_unit_, std::nullopt,
                                                                      catch_unit_, catch_unit_};
    if (std::string unit = table_.text(row, columns[role]); !unit.empty()) return unit;
    // Brackets may hold something else, such as "age 1+".
    const bool counts = described_kind("", heading.unit, BiomassKind::none) == BiomassKind::other;
    if (tonnes_per(heading.unit) || counts) return heading.unit;
    return heading.key == "tbbest" || heading.key == "tcbest" || heading.key == "tonnes" ? "tonnes" : "";
  }

  [[nodiscard]] BiomassKind kind_of(int role, std::size_t row, const Heading& heading) const {
    if (role == Role::total) return described_kind("", heading.unit, BiomassKind::total);
    if (role == Role::spawning) {
      return described_kind(table_.text(row, size_), size_ ? table_.text(row, size_unit_) : heading.unit,
                            BiomassKind::spawning);
    }
    const bool is_ratio =
        std::find(ratio_names().begin(), ratio_names().end(), heading.key) != ratio_names().end();
    return is_ratio ? BiomassKind::relative : BiomassKind::index;
  }

  const SheetTable& table_;
  std::optional<std::size_t> size_, size_unit_, total_unit_, catch_unit_, pressure_, pressure_unit_;
};

bool has_columns(const Header& header, const Collector& collector) {
  const auto has = [&](const std::string& role, const Names& names) {
    const auto named = collector.named_columns.find(role);
    return header.has(named == collector.named_columns.end() ? names : Names{named->second});
  };
  if (!has("year", year_names())) return false;
  for (int role = 0; role < Role::count; ++role) {
    if (has(role_names()[role], names_for(role))) return true;
  }
  const Names& covariates = collector.options.covariates;
  return std::any_of(covariates.begin(), covariates.end(),
                     [&](const std::string& name) { return has(name, {name}); });
}

std::string read_columns(SheetTable& table, Collector& collector) {
  std::string layout = layout_name(table.header);
  const auto is_named = [&](int role) { return collector.named_columns.contains(role_names()[role]); };
  const bool biomass_named = is_named(Role::total) || is_named(Role::spawning) || is_named(Role::index);
  std::vector<std::pair<int, std::size_t>> used;
  for (int role = 0; role < Role::count; ++role) {
    // The biomass that the user names is the one used; an index stands in only where there is no biomass
    // column.
    if (role <= Role::index && !is_named(role) && (biomass_named || (role == Role::index && !used.empty())))
      continue;
    if (role == Role::catches && !is_named(role) && is_named(Role::landings)) continue;
    if (const auto column = collector.column(table.header, role_names()[role], names_for(role)))
      used.emplace_back(role, *column);
  }
  RowOwners owners(table, collector);
  std::vector<std::size_t> value_columns = owners.covariate_columns();
  for (const auto& entry : used) value_columns.push_back(entry.second);
  const auto year_column = collector.column(table.header, "year", year_names());
  if (!year_column || value_columns.empty()) {
    throw input_error("{}: --column leaves no column for the year or the values. Name both.",
                      table.header.place());
  }
  const std::vector<int> years = table.keep_dated_rows(*year_column, value_columns);
  table.expect_numbers(value_columns);

  const Labels labels(table);
  const bool is_ices = layout.starts_with("ICES");
  const bool summed = layout == "Sea Around Us";
  const Assessment* previous = nullptr;
  std::array<Quantity*, Role::count> targets{};
  for (std::size_t row = 0; row < table.rows(); ++row) {
    Assessment* assessment = owners.owner(row, years[row]);
    if (assessment == nullptr) continue;
    if (std::exchange(previous, assessment) != assessment || labels.vary_by_row()) targets = {};
    assessment->longer_catch_wins = is_ices;
    assessment->summed = summed;
    for (const auto& [role, column] : used) {
      if (table.is_blank(table.cell(row, column))) continue;
      if (targets[role] == nullptr) targets[role] = labels.quantity(*assessment, role, row, column);
      if (targets[role] != nullptr) collector.add(*targets[role], years[row], table, row, column);
    }
  }
  return layout;
}

}  // namespace

Layout columns_layout() { return {has_columns, read_columns}; }

}  // namespace shoal
