#include "host/stocks/layouts/flr.hpp"

namespace shoal {
namespace {

bool has_several_values(const SheetTable& table, std::size_t column) {
  for (std::size_t row = 1; row < table.rows(); ++row) {
    if (table.cell(row, column) != table.cell(0, column)) return true;
  }
  return false;
}

}  // namespace

bool is_flr_slot(std::string_view key) {
  return is_listed(key, "stockn stockwt catchn catchwt landingsn landingswt harvestspwn mspwn");
}

bool is_flr_table(const SheetTable& table, std::size_t quantities) {
  if (is_listed(table.header.headings[quantities].key, "slot qname")) return true;
  std::set<std::string_view> names;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const std::string_view name = table.cell(row, quantities);
    if (names.insert(name).second && (name == "stock" || is_flr_slot(key_of(name)))) return true;
  }
  return false;
}

FlrDimensions::FlrDimensions(Collector& collector)
    : table_(collector.table()), ages_(table_.header.find({"age"})) {
  const std::set<std::size_t> named = collector.named.all_in(table_.header);
  // The biomasses of two sexes add up, as those of two areas do.
  for (const auto& [name, dimension] :
       {std::pair("unit", Dimension::area), {"season", Dimension::time}, {"area", Dimension::area}}) {
    const auto column = table_.header.find({name});
    if (!column || named.contains(*column) || !has_several_values(table_, *column)) continue;
    table_.split_by(*column, dimension);
    if (dimension == Dimension::time) seasons_ = column;
  }
  table_.areas_add_up = true;
}

bool FlrDimensions::takes(std::size_t row, const RowLabel& label, RowSeries& series) {
  if (label.name == "harvest" && ages_ && is_number(table_.cell(row, *ages_)) &&
      !table_.taken.contains(*ages_)) {
    table_.record(row, RowUse::at_age);
    return false;
  }
  // A year's biomass is that at the start of its first season.
  const bool is_later = seasons_ && parse_number(table_.cell(row, *seasons_), Decimal::point).value_or(1) > 1;
  if (!is_later || series.role_of(label) != Role::total) return true;
  table_.record(row, RowUse::later_season);
  return false;
}

}  // namespace shoal
