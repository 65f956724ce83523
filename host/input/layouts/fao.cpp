// FAO's FishStatJ export: catches by country, species and area, summed here by species.
#include "host/input/layouts/layouts.hpp"

namespace shoal {
namespace {

const Names& species_names() {
  static const Names names{"asfisspeciesname", "speciesasfisspecies", "asfisspecies", "species"};
  return names;
}

std::vector<std::pair<std::size_t, int>> year_columns(const Header& header) {
  std::vector<std::pair<std::size_t, int>> columns;
  for (std::size_t column = 0; column < header.headings.size(); ++column) {
    std::string_view key = header.headings[column].whole_key;
    if (key.starts_with('x')) key.remove_prefix(1);  // R renames [1950] to X.1950.
    if (const auto year = key.size() == 4 ? parse_year(key) : std::nullopt)
      columns.emplace_back(column, *year);
  }
  return columns;
}

bool has_year_columns(const Header& header, const Collector& /*collector*/) {
  return header.has(species_names()) && header.has({"country", "countryname", "faomajorfishingarea"}) &&
         !year_columns(header).empty();
}

std::string read_fao(SheetTable& table, Collector& collector) {
  const auto species = collector.column(table.header, "stock", species_names());
  const auto unit = table.header.find({"unitname", "unit", "measure"});
  const auto years = year_columns(table.header);
  collector.sources.back().columns["catch"] = "the year columns";
  // Totals and the citation have no species; whales and the like are counted, not weighed.
  table.keep_rows([&](std::size_t row) {
    return !table.text(row, species).empty() && key_of(table.text(row, unit)) != "number";
  });
  std::vector<std::size_t> columns;
  columns.reserve(years.size());
  for (const auto& entry : years) columns.push_back(entry.first);
  table.expect_numbers(columns);
  for (std::size_t row = 0; row < table.rows(); ++row) {
    table.check_width(row);
    Assessment* assessment = collector.assessment({table.text(row, species), "", "", ""});
    if (assessment == nullptr) continue;
    assessment->summed = true;
    assessment->note(
        "catch is summed over countries and areas; a species is not a stock, so narrow it with --where");
    Quantity& catches = assessment->quantities[Role::catches];
    catches.unit = "tonnes";
    for (const auto& [column, year] : years) {
      if (collector.add_year(*assessment, year)) collector.add(catches, year, table, row, column);
    }
  }
  return "FAO FishStatJ";
}

}  // namespace

Layout fao_layout() { return {has_year_columns, read_fao}; }

}  // namespace shoal
