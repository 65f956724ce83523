#include "shoal/inventory.hpp"

#include "host/core/result_messages.hpp"
#include "host/report/presentation.hpp"

namespace shoal {
namespace {

std::string layout_sentence(const SourceLayout& source) {
  Names columns;
  for (const auto& [role, column] : source.columns) columns.push_back(fmt::format("{} = {}", role, column));
  std::string sentence = fmt::format("Layout: {}.", source.layout);
  if (!columns.empty()) sentence += fmt::format(" Columns: {}.", listing(columns, 30));
  if (!source.unused_columns.empty())
    sentence += fmt::format(" Not used: {}.", listing(source.unused_columns, 30));
  return sentence;
}

std::string rows_sentence(const SourceLayout& source) {
  Names reasons;
  for (const RowsNotUsed& unused : source.unused_rows) {
    reasons.push_back(fmt::format("{} {} (first on line {})", with_commas(unused.rows), unused.reason,
                                  unused.lines.empty() ? 0 : unused.lines.front()));
  }
  return fmt::format("Rows used: {}. Rows not used: {}.", with_commas(source.used_rows),
                     joined(reasons, "; "));
}

/// The stocks to which each remark applies.
std::map<std::string, Names> stock_remarks(const InventoryResult& result) {
  std::map<std::string, Names> remarks;
  for (const StockDescription& stock : result.stocks) {
    std::map<std::string, Names> by_reason;
    for (const auto& [analysis, reason] : stock.why_not) by_reason[reason].push_back(analysis);
    for (const auto& [reason, analyses] : by_reason)
      remarks[fmt::format("Not for {} ({})", listing(analyses), with_marks(reason, result))].push_back(
          stock.stock);
    const std::string own_name = stock.stock + ": ";
    for (const std::string& note : stock.notes) {
      const std::size_t start = note.starts_with(own_name) ? own_name.size() : 0;
      remarks["Note: " + with_marks(note, result).substr(start)].push_back(stock.stock);
    }
    if (stock.other_assessments.empty()) continue;
    const std::string others = joined(stock.other_assessments, ", ");
    remarks[fmt::format("Assessment {} is used; {} can choose {}", stock.assessment, option("--assessment"),
                        others)]
        .push_back(stock.stock);
  }
  return remarks;
}

Page inventory_page(const InventoryResult& result) {
  constexpr std::size_t most_remarks = 60;
  Page page{.title = fmt::format("{} read", counted(result.stocks.size(), "stock"))};
  for (const SourceLayout& source : result.layouts) {
    page.conclusion.push_back(layout_sentence(source));
    if (!source.unused_rows.empty()) page.conclusion.push_back(rows_sentence(source));
  }
  for (const auto& [remark, stocks] : stock_remarks(result)) {
    if (page.notes.size() == most_remarks) {
      page.notes.push_back(fmt::format("There are more; {} gives them all.", option("--json")));
      break;
    }
    const bool is_of_all = stocks.size() > 3 && stocks.size() == result.stocks.size();
    page.notes.push_back(fmt::format("{}: {}.", remark, is_of_all ? "every stock" : listing(stocks)));
  }
  TextTable table{.terminal_rows = 100};
  for (const StockDescription& row : result.stocks) {
    table.add({{"stock", row.stock},
               {"from", row.first_year},
               {"to", row.last_year},
               {"years of biomass", row.n_biomass_years},
               {"kind of biomass", row.biomass_kind},
               {"mean biomass", row.mean_biomass},
               {"unit", row.biomass_unit},
               {"mean catch", row.mean_catch},
               {"unit", row.catch_unit},
               {"qualifies for", row.analyses}});
  }
  page.tables = {table};
  page.method = {
      "The files were read as every other command reads them. A stock qualifies for an analysis if it has "
      "the series and the years that this needs under the present settings."};
  return page;
}

}  // namespace

Output output_of(const InventoryResult& result) {
  return with_tables(presentation_of("stocks", result, inventory_page),
                     {csv_file("stocks.csv", result.stocks)});
}

}  // namespace shoal
