#include "host/stocks/stock_table.hpp"

#include <unordered_map>

#include "host/stocks/labels/names.hpp"
#include "host/stocks/sheet_table.hpp"
#include "shoal/model.hpp"

namespace shoal {

void join_stock_table(Dataset& dataset, const ReadOptions& options) {
  ReadOptions table_options;
  table_options.missing = options.missing;
  table_options.encoding = options.encoding;
  Document document = options.stock_table_in_memory ? Document(*options.stock_table_in_memory)
                                                    : Document(options.stock_table, table_options);
  SheetTable table = SheetTable::open(document, {stock_names()}, table_options, "a table of stocks");
  const auto name_column = table.header.find(stock_names());
  std::unordered_map<std::string, std::size_t> rows;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const auto [first, is_new] = rows.try_emplace(folded(unguarded(table.text(row, name_column))), row);
    for (std::size_t column = 0; !is_new && column < table.header.headings.size(); ++column) {
      if (table.cell(row, column) == table.cell(first->second, column)) continue;
      throw table.error(
          row, name_column.value_or(0),
          fmt::format("is also on line {}, with other values. Keep one row.", table.line(first->second)));
    }
  }
  Names absent;
  for (Stock& stock : dataset.stocks) {
    const auto row = rows.find(folded(stock.name));
    if (row == rows.end()) {
      absent.push_back(stock.name);
      continue;
    }
    for (const std::string& name : options.attributes) {
      if (std::string value = table.text(row->second, table.header.find({name})); !value.empty())
        stock.attributes[name] = value;
    }
    for (const std::string& name : options.covariates) {
      const auto column = table.header.find({name});
      const double value = column ? table.number(row->second, *column) : missing;
      if (present(value)) stock.covariates[name].assign(stock.biomass.size(), value);
    }
  }
  if (!absent.empty()) document.source.warnings.push_back("there is no row for " + listing(absent));
  document.source.layout = "table of stocks";
  dataset.sources.push_back(document.source);
}

}  // namespace shoal
