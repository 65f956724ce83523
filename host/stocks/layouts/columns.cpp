// RAM Legacy's views, the three ICES layouts, CMSY, Sea Around Us and plain tables.
#include <algorithm>

#include "host/stocks/layouts/layouts.hpp"
#include "host/stocks/layouts/value_columns.hpp"

namespace shoal {
namespace {

struct Origin {
  const char* layout;
  bool is_download = false;
  bool is_ices = false;
  bool is_by_gear = false;  ///< a year's catch is spread over many rows
};

Origin origin_of(const Header& header) {
  if (header.has({"stockkeylabel"})) return {.layout = "ICES overview", .is_download = true, .is_ices = true};
  if (header.has({"fishstock"})) {
    const char* layout = header.has({"stocksize"}) ? "ICES download" : "ICES summary table";
    return {.layout = layout, .is_download = true, .is_ices = true};
  }
  if (header.has({"tsyear"})) return {.layout = "RAM Legacy 2010 view", .is_download = true};
  if (header.has({"tbbest", "tcbest", "erbest", "stocklong"}) && header.has({"stockid"}))
    return {.layout = "RAM Legacy view", .is_download = true};
  if (header.has({"assessid"}) && header.has({"years"})) return {"forage-fish table"};
  if (header.has({"ct"}) && header.has({"yr"})) return {"CMSY"};
  if (header.has({"tonnes"}) && header.has({"geartype", "landedvalue"}))
    return {.layout = "Sea Around Us", .is_download = true, .is_by_gear = true};
  return {"plain table"};
}

bool has_columns(const Header& header, const Collector& collector) {
  if (!has_year_column(header, collector)) return false;
  const auto has_covariate = [&](const std::string& name) {
    return collector.named.has(name) ? collector.named.is_in(header, name) : header.has({name});
  };
  const Names& covariates = collector.options.covariates;
  return has_role_column(header, collector) ||
         std::any_of(covariates.begin(), covariates.end(), has_covariate);
}

/// Warns of an unused column of totals or discards, which the user may expect to have been read.
void warn_of_unused_columns(const Collector& collector, const OpenTable& table) {
  const auto is_unused = [&](std::optional<std::size_t> column) {
    return column && !table.taken.contains(*column) && table.holds_numbers(*column);
  };
  const Header& header = table.header;
  if (const auto total = header.find({"total"}); is_unused(total)) {
    const std::string& name = header.headings[*total].name;
    Names options;
    for (const int role : {Role::total, Role::catches}) {
      if (!collector.named.overrides(role)) options.push_back(option("--column", role_names()[role], name));
    }
    if (!options.empty())
      table.warn(fmt::format("\"{}\" does not say of what, and is not used; {} says", name,
                             joined(options, " or ")));
  }
  const auto& used = collector.sources.back().columns;
  const auto discards = header.find({"discards", "discard", "descartes", "rejets"});
  if (!is_unused(discards) || !used.contains("landings") || used.contains("catch")) return;
  const std::string sum = used.at("landings") + "+" + header.headings[*discards].name;
  if (!collector.named.has(Role::landings))
    table.warn(fmt::format("the catch is the landings alone; {} adds the discards",
                           option("--column", "catch", sum)));
}

std::string read_columns(Collector& collector) {
  OpenTable& table = collector.table();
  const Origin origin = origin_of(table.header);
  table.is_download = origin.is_download;
  if (origin.is_by_gear) {
    table.counts_each_row = true;
    if (const auto gear = table.header.find({"geartype"})) table.split_by(*gear, Dimension::fleet);
  }
  RowOwners owners(collector);
  const std::size_t earlier = collector.assessments.size();
  read_value_columns(collector, owners, role_columns(collector));
  for (std::size_t i = earlier; i < collector.assessments.size(); ++i)
    collector.assessments[i].longer_catch_wins = origin.is_ices;
  warn_of_unused_columns(collector, table);
  return origin.layout;
}

}  // namespace

Layout columns_layout() { return {has_columns, read_columns}; }

}  // namespace shoal
