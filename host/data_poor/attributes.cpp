#include "host/data_poor/attributes.hpp"

#include "host/io/layouts/layouts.hpp"

namespace shoal {
namespace {

constexpr int price_attribute = 9;
/// Attributes 2 and 4 told the source's model nothing, and it dropped them.
constexpr std::array<int, predictor_count> predictor_attributes{1,  3,  5,  6,  7, 8, price_attribute,
                                                                10, 11, 12, 13, 14};

double read_score(Table& table, std::size_t row, int attribute, std::optional<std::size_t> column) {
  const double score = column ? table.number(row, *column) : missing;
  const int lowest = attribute == 3 ? 2 : 1;
  if (column && present(score) && (score != std::floor(score) || score < lowest || score > 3)) {
    throw table.error(
        row, *column,
        fmt::format(
            "is not a score. Give {}, or leave it empty; `shoal data-poor template` explains the scores.",
            lowest == 2 ? "2 (no) or 3 (yes)" : "1, 2 or 3"));
  }
  return score;
}

int read_status(const Table& table, std::size_t row) {
  const std::size_t column = table.column("status", "Training needs each stock's known status.");
  const std::string status = key_of(table.cell(row, column));
  for (int index = 0; index < class_count; ++index) {
    if (status == class_names[index] || status == class_names[index] + std::string("exploited")) return index;
  }
  throw table.error(row, column, "is not a status. Give under, fully or over.");
}

}  // namespace

std::string predictor_name(int predictor) {
  const int attribute = predictor_attributes[predictor];
  return attribute == price_attribute ? "toa9_usd_per_lb" : fmt::format("toa{}", attribute);
}

Predictors ScoredStock::predictors() const {
  Predictors values{};
  for (int i = 0; i < predictor_count; ++i)
    values[i] = predictor_attributes[i] == price_attribute ? price : scores[predictor_attributes[i]];
  return values;
}

double ScoredStock::original_score() const {
  std::array<double, 15> counted = scores;
  if (present(price) && !present(counted[price_attribute]))
    counted[price_attribute] = price < 1 ? 1 : price <= 2.25 ? 2 : 3;
  // The catch trend says something only when effort is flat.
  counted[10] = scores[12] != 2 ? missing : scores[10] < 3 ? 1.5 : scores[10];
  return mean(present_values(std::span(counted).subspan(1)));
}

std::vector<ScoredStock> read_scored_stocks(Document& document, const ReadOptions& options,
                                            bool needs_status) {
  std::vector<Names> needed;
  needed.reserve(predictor_count);
  for (int predictor = 0; predictor < predictor_count; ++predictor)
    needed.push_back({predictor_name(predictor)});
  Table table =
      Table::open(document, needed, options, "a table of attributes as `shoal data-poor template` prints it");
  document.source.layout = "ORCS attributes";
  const std::size_t price_column = table.column("toa9_usd_per_lb", "");
  Names name_columns = stock_names();
  name_columns.emplace_back("assessid_inferred");
  const auto name_column = table.header.find(name_columns);
  std::array<std::optional<std::size_t>, 15> score_columns;
  for (int attribute = 1; attribute < 15; ++attribute)
    score_columns[attribute] = table.header.find({fmt::format("toa{}", attribute)});

  std::vector<ScoredStock> stocks(table.rows());
  for (std::size_t row = 0; row < table.rows(); ++row) {
    ScoredStock& stock = stocks[row];
    stock.name = table.text(row, name_column);
    if (stock.name.empty()) stock.name = table.text(row, table.header.find({"row"}));
    if (stock.name.empty()) stock.name = fmt::format("line {}", table.line(row));
    for (int attribute = 1; attribute < 15; ++attribute)
      stock.scores[attribute] = read_score(table, row, attribute, score_columns[attribute]);
    stock.price = table.number(row, price_column);
    if (stock.price < 0)
      throw table.error(row, price_column, "is not a price. Give US dollars a pound, or leave it empty.");
    if (needs_status) stock.status = read_status(table, row);
  }
  return stocks;
}

std::vector<std::vector<int>> read_folds(Document& document, const ReadOptions& options, std::size_t stocks) {
  Table table = Table::open(document, {{"fold", "fold1", "fold_rep1"}}, options, "a table of folds");
  if (table.rows() != stocks) {
    throw input_error(
        "{}: there are {} rows of folds for {} stocks. Give one row for each, in the same order.",
        table.source(), table.rows(), stocks);
  }
  std::vector<std::vector<int>> folds;
  for (std::size_t column = 0; column < table.header.headings.size(); ++column) {
    if (!table.header.headings[column].key.starts_with("fold")) continue;
    folds.emplace_back();
    for (std::size_t row = 0; row < stocks; ++row) {
      const double fold = table.number(row, column);
      if (!(fold >= 1 && fold <= 1000) || fold != std::floor(fold))
        throw table.error(row, column, "is not a fold. Number them from 1.");
      folds.back().push_back(static_cast<int>(fold));
    }
  }
  return folds;
}

}  // namespace shoal
