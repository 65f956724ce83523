#include "host/report/stock_names.hpp"

namespace shoal {

StockNames::StockNames(const Result& result) : common_names_(result.common_names) {
  for (const auto& [stock, name] : common_names_) ++uses_[name];
}

std::string StockNames::in_full(const std::string& stock) const {
  const auto name = common_names_.find(stock);
  return name == common_names_.end() ? stock : fmt::format("{} ({})", name->second, stock);
}

std::string StockNames::label(const std::string& stock) const {
  const auto name = common_names_.find(stock);
  return name != common_names_.end() && uses_.at(name->second) == 1 ? name->second : in_full(stock);
}

void StockNames::add_column(TextTable& table) const {
  if (common_names_.empty() || table.columns.front().heading != "stock") return;
  table.columns.insert(table.columns.begin() + 1,
                       {.heading = "name", .is_filled = true, .is_optional = true});
  for (Names& row : table.rows) {
    const auto name = common_names_.find(row.front());
    row.insert(row.begin() + 1, name == common_names_.end() ? "" : name->second);
  }
}

void StockNames::relabel(Chart& chart) const {
  for (Panel& panel : chart.panels) {
    panel.title = label(panel.title);
    for (std::string& category : panel.y.categories) category = label(category);
  }
}

}  // namespace shoal
