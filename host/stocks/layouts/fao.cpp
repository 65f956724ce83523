// Official catch statistics by country, species and area, summed here by species: FAO's FishStatJ export and
// long table, and ICES's nominal catches.
#include "host/stocks/layouts/layouts.hpp"
#include "host/stocks/layouts/value_columns.hpp"

namespace shoal {
namespace {

const Names& species_names() {
  static const Names names{"asfisspeciesname", "speciesasfisspecies", "asfisspecies", "species",
                           "speciesname",      "speciesalpha3code",   "speciescode"};
  return names;
}

const Names& country_names() {
  static const Names names{"country", "countryname", "countryuncode", "countrycode", "countrycountry"};
  return names;
}

const Names& measure_names() {
  static const Names names{"unitname", "unit", "units", "measure", "unitunit"};
  return names;
}

/// Codes come first, since they show which areas hold which.
const Names& area_names() {
  static const Names names{"areacode", "area", "fishingarea", "division", "faomajorfishingarea"};
  return names;
}

/// The unit in the first row, if there is a column of units.
std::optional<std::string_view> first_unit(const Header& header) {
  const auto column = header.find(measure_names());
  const bool has_rows = header.row() + 1 < header.sheet().rows();
  if (!column || !has_rows) return std::nullopt;
  // R's row names have no heading, so they shift each row by one field.
  const std::size_t shift = header.sheet().width(header.row() + 1) == header.headings.size() + 1 ? 1 : 0;
  return header.sheet().cell(header.row() + 1, *column + shift);
}

/// Whether the table has the names or the unit that only official catch statistics use.
bool has_official_marks(const Header& header) {
  return header.has({"asfisspeciesname", "speciesasfisspecies", "asfisspecies", "speciesalpha3code",
                     "faomajorfishingarea", "countryuncode"}) ||
         key_of(first_unit(header).value_or("")).ends_with("tlw");
}

/// Whether the column names, the first row or the titles speak of populations, surveys or biomass.
bool speaks_of_abundance(const Header& header) {
  if (header.has({"binomial", "population", "populationid", "popid", "method", "samplingmethod", "survey",
                  "latitude", "longitude"}))
    return true;
  const Sheet& sheet = header.sheet();
  for (std::size_t row = 0; row < std::min(header.row() + 2, sheet.rows()); ++row) {
    for (std::size_t column = 0; column < sheet.width(row); ++column) {
      const std::string_view cell = sheet.cell(row, column);
      if (!is_number(cell) && Role::is_size(likely_role(cell).value_or(Role::catches))) return true;
    }
  }
  return false;
}

/// These tables never say "catch", so they are recognised by countries, FAO areas or tonnes of live weight.
bool is_catch_statistics(const Header& header) {
  if (!header.has(species_names()) || header.has({"metric", "variable", "parameter", "indicator"}))
    return false;
  const std::string unit(first_unit(header).value_or(""));
  if (known_name(Heading(unit)) && !tonnes_per(unit)) return false;
  if (!header.has(country_names()) && !header.has({"faomajorfishingarea"}) && !key_of(unit).ends_with("tlw"))
    return false;
  return has_official_marks(header) || !speaks_of_abundance(header);
}

/// Reads catches into a series for each species.
class CatchStatistics {
 public:
  explicit CatchStatistics(Collector& collector)
      : collector_(collector),
        table_(collector.table()),
        owners_(collector, species_names()),
        units_(collector.take(measure_names())) {
    table_.is_download = true;
    table_.counts_each_row = true;
    table_.allow_flags();
    for (const auto& [names, split] :
         {std::pair(&country_names(), Dimension::fleet), {&area_names(), Dimension::area}}) {
      const auto column = table_.header.find(*names);
      if (column && column != table_.stock_column) table_.split_by(*column, split);
    }
    keep_weighed_species();
  }

  /// Warns unless the table or the user has said that the values are catches.
  void warn_of_weak_evidence(const std::string& otherwise) const {
    if (has_official_marks(table_.header) || collector_.named.has(Role::catches)) return;
    table_.warn(
        "the table does not say what its values are, so they were read as catches; if they are biomass, "
        "use " +
        otherwise);
  }

  /// Null if the row's species is left out.
  Assessment* owner(std::size_t row) {
    table_.check_width(row);
    Assessment* assessment = owners_.owner(row);
    if (assessment != nullptr) assessment->note(summed_note_);
    return assessment;
  }

  Series& series(Assessment& assessment, std::size_t row) {
    return collector_.series(assessment, *description_of(row));
  }

 private:
  /// Null if the row's unit is not a mass.
  const Description* description_of(std::size_t row) {
    const std::string_view cell = units_ ? table_.cell(row, *units_) : "";
    const auto [entry, is_new] = by_unit_.try_emplace(cell, nullptr);
    if (!is_new) return entry->second;
    const std::string unit = table_.text(row, units_);
    if (!unit.empty() && !tonnes_per(unit)) return nullptr;
    const Label label{
        .role = Role::catches, .name = "catch", .unit = tonnes_per(unit).value_or(1) == 1 ? "tonnes" : unit};
    return entry->second = &collector_.describe(label);
  }

  /// Totals and the citation have no species. Whales and the like are counted, not weighed.
  void keep_weighed_species() {
    std::map<std::string, std::set<std::string>> unweighed;
    std::vector<std::uint32_t> unnamed;
    table_.keep_rows(RowUse::note, [&](std::size_t row) {
      const std::string_view species = table_.cell(row, table_.stock_column.value_or(0));
      if (table_.is_lone_cell(row) || species.starts_with("Total")) return false;
      if (table_.is_blank(species)) {
        if (!mentions_summary(table_.cell(row, 0)) && !contains(table_.cell(row, 0), "FAO"))
          unnamed.push_back(table_.line(row));
        return false;
      }
      if (description_of(row) != nullptr) return true;
      table_.record(row, RowUse::not_a_mass);
      unweighed[table_.text(row, units_)].insert(clean_text(species));
      return false;
    });
    if (!unnamed.empty())
      table_.warn("skipped for having no species: " + list_lines(table_.header.sheet(), unnamed));
    for (const auto& [unit, species] : unweighed) {
      table_.warn(fmt::format("rows in \"{}\", which is not a mass, were left out for {}", unit,
                              listing({species.begin(), species.end()})));
    }
  }

  Collector& collector_;
  OpenTable& table_;
  RowOwners owners_;
  std::optional<std::size_t> units_;
  std::map<std::string_view, const Description*> by_unit_;
  std::string summed_note_ =
      "catch is summed over countries and areas; a species is not a stock, so narrow it with " +
      option("--where");
};

bool has_year_columns(const Header& header, const Collector& collector) {
  if (!Role::is_catch(collector.stock_columns.value_or(Role::catches))) return false;
  return !header.year_columns().empty() && is_catch_statistics(header);
}

std::string read_fao(Collector& collector) {
  OpenTable& table = collector.table();
  CatchStatistics statistics(collector);
  statistics.warn_of_weak_evidence(option("--stock-columns", "biomass"));
  const std::vector<YearColumn> years = table.header.year_columns();
  std::vector<std::size_t> columns;
  columns.reserve(years.size());
  for (const YearColumn& each : years) columns.push_back(each.column);
  table.expect_numbers(columns);
  table.taken.insert(columns.begin(), columns.end());
  // Each year is followed by a column "S" of status flags.
  for (std::size_t column = 0; column < table.header.headings.size(); ++column) {
    if (table.header.headings[column].name == "S") table.taken.insert(column);
  }
  collector.sources.back().columns["catch"] = "the year columns";
  for (std::size_t row = 0; row < table.rows(); ++row) {
    Assessment* assessment = statistics.owner(row);
    if (assessment == nullptr) continue;
    Series& catches = statistics.series(*assessment, row);
    const Parts::Id part = collector.part_of(row);
    for (const auto& [column, year] : years) {
      if (collector.add_year(*assessment, year, row)) collector.add(catches, year, row, column, part);
    }
  }
  return "FAO FishStatJ";
}

const Names& catch_value_names() {
  static const Names names{"value", "quantity"};
  return names;
}

bool has_catch_records(const Header& header, const Collector& collector) {
  const auto values = header.find(catch_value_names());
  if (!values || !has_year_column(header, collector) || !is_catch_statistics(header)) return false;
  if (!header.has(area_names()) && !header.has(measure_names())) return false;
  if (!collector.named.has(Role::catches)) return !has_role_column(header, collector);
  return collector.named.all_in(header).contains(*values) && !collector.named.overrides(Role::total);
}

std::string read_fao_long(Collector& collector) {
  OpenTable& table = collector.table();
  const std::size_t values = collector.column("catch", catch_value_names()).value_or(0);
  const std::size_t year_column = collector.column("year", year_names()).value_or(0);
  CatchStatistics statistics(collector);
  statistics.warn_of_weak_evidence(option("--column", "biomass", table.header.headings[values].name));
  const std::vector<int> years = table.keep_dated_rows(year_column, {values}, Undated::keep);
  table.expect_numbers({values});
  for (std::size_t row = 0; row < table.rows(); ++row) {
    Assessment* assessment = statistics.owner(row);
    if (assessment == nullptr) continue;
    if (years[row] == no_year) {
      table.record(row, RowUse::no_year);
      assessment->fail(table.year_error(row, year_column));
    } else if (collector.add_year(*assessment, years[row], row)) {
      collector.add(statistics.series(*assessment, row), years[row], row, values, collector.part_of(row));
    }
  }
  return "FAO long table";
}

}  // namespace

Layout fao_layout() { return {has_year_columns, read_fao}; }
Layout fao_long_layout() { return {has_catch_records, read_fao_long}; }

}  // namespace shoal
