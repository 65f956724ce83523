#include "host/analyses/life_history/read_pooling.hpp"

#include <map>

#include "host/stocks/labels/names.hpp"

namespace shoal {
namespace {

bool names_species_or_stock(const Heading& heading) {
  const bool starts_so = heading.key.starts_with("species") || heading.key.starts_with("stock");
  return starts_so || (heading.key != "name" && is_among(stock_names(), heading.key)) ||
         is_listed(heading.key, "sp spp spec speccode taxon taxa sciname latinname aphiaid validaphia");
}

}  // namespace

void warn_of_pooling(const SheetTable& table, std::optional<std::size_t> groups) {
  for (std::size_t column = 0; column < table.header.headings.size(); ++column) {
    const Heading& heading = table.header.headings[column];
    if (column == groups || !names_species_or_stock(heading)) continue;
    std::map<std::string_view, std::map<std::string, std::string>> by_group;
    for (std::size_t row = 0; row < table.rows(); ++row) {
      const std::string name = table.text(row, column);
      if (!name.empty()) by_group[groups ? table.cell(row, *groups) : ""].try_emplace(folded(name), name);
    }
    for (const auto& [group, pooled] : by_group) {
      if (pooled.size() < 2) continue;
      Names names;
      for (const auto& [key, name] : pooled) names.push_back(name);
      return table.warn(
          fmt::format("the column \"{}\" has several species or stocks ({}), whose fish were pooled; give "
                      "each a table of its own",
                      heading.name, listing(names)));
    }
  }
}

}  // namespace shoal
