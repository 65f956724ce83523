// Reads the table of ORCS attributes, and the table of cross-validation folds.
#include <cmath>

#include "host/analyses/orcs/orcs.hpp"
#include "host/stocks/labels/names.hpp"
#include "host/stocks/sheet_table.hpp"

namespace shoal {
namespace {

double read_score(SheetTable& table, std::size_t row, int attribute, std::optional<std::size_t> column) {
  const double score = column ? table.number(row, *column) : missing;
  if (column && !is_score(score, attribute)) {
    throw table.error(row, *column,
                      fmt::format("is not a score. Give {}, or leave it empty; {} explains the scores.",
                                  lowest_score(attribute) == 2 ? "2 (no) or 3 (yes)" : "1, 2 or 3",
                                  command_line("data-poor template")));
  }
  return score;
}

Exploitation read_status(const SheetTable& table, std::size_t row) {
  const std::size_t column = table.column("status", "Training needs each stock's known status.");
  const std::string status = key_of(table.cell(row, column));
  for (const Exploitation each : exploitation_classes) {
    if (status == name_of(each) || status == fmt::format("{}exploited", name_of(each))) return each;
  }
  throw table.error(row, column, "is not a status. Give under, fully or over.");
}

ScoredStocks read_attributes(const TableSource& source, const ReadOptions& options, bool needs_status) {
  Document document = Document::from(source, options);
  std::vector<Names> needed;
  needed.reserve(predictor_count);
  for (int predictor = 0; predictor < predictor_count; ++predictor)
    needed.push_back({predictor_name(predictor)});
  SheetTable table =
      SheetTable::open(document, needed, options,
                       "a table of attributes as " + command_line("data-poor template") + " prints it");
  document.source.layout = "ORCS attributes";
  const std::size_t price_column = table.column("toa9_usd_per_lb", "");
  Names name_columns = stock_names();
  name_columns.emplace_back("assessid_inferred");
  const auto name_column = table.header.find(name_columns);
  std::array<std::optional<std::size_t>, orcs_attributes + 1> score_columns;
  for (int attribute = 1; attribute <= orcs_attributes; ++attribute)
    score_columns[attribute] = table.header.find({fmt::format("toa{}", attribute)});

  std::vector<ScoredStock> stocks(table.rows());
  for (std::size_t row = 0; row < table.rows(); ++row) {
    ScoredStock& stock = stocks[row];
    stock.name = unguarded(table.text(row, name_column));
    if (stock.name.empty()) stock.name = table.text(row, table.header.find({"row"}));
    if (stock.name.empty()) stock.name = fmt::format("line {}", table.line(row));
    for (int attribute = 1; attribute <= orcs_attributes; ++attribute)
      stock.scores[attribute] = read_score(table, row, attribute, score_columns[attribute]);
    stock.price = table.number(row, price_column);
    if (stock.price < 0)
      throw table.error(row, price_column, "is not a price. Give US dollars a pound, or leave it empty.");
    if (needs_status) stock.status = read_status(table, row);
  }
  return {stocks, document.source};
}

}  // namespace

ScoredStocks read_scored_stocks(const TableSource& table, const ReadOptions& options) {
  return read_attributes(table, options, false);
}

ScoredStocks read_training_stocks(const TableSource& table, const ReadOptions& options) {
  return read_attributes(table, options, true);
}

Folds read_folds(const TableSource& table, std::size_t stocks, const ReadOptions& options) {
  constexpr int most_folds = 1000;
  Document document = Document::from(table, options);
  SheetTable sheet =
      SheetTable::open(document, {{"fold", "fold1", "fold_rep1"}}, options, "a table of folds");
  sheet.need_every_value();
  if (sheet.rows() != stocks) {
    throw input_error(
        "{}: there are {} rows of folds for {} stocks. Give one row for each, in the same order.",
        sheet.source(), sheet.rows(), stocks);
  }
  std::vector<std::vector<int>> folds;
  for (std::size_t column = 0; column < sheet.header.headings.size(); ++column) {
    if (!sheet.header.headings[column].key.starts_with("fold")) continue;
    folds.emplace_back();
    for (std::size_t row = 0; row < stocks; ++row) {
      const double fold = sheet.number(row, column);
      if (!(fold >= 1 && fold <= most_folds) || fold != std::floor(fold))
        throw sheet.error(row, column, "is not a fold. Number them from 1.");
      folds.back().push_back(static_cast<int>(fold));
    }
  }
  return {folds, document.source};
}

}  // namespace shoal
