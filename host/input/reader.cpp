#include "host/input/reader.hpp"

#include <algorithm>

#include "host/input/assessments.hpp"

#include "host/input/layouts/layouts.hpp"
#include "shoal/model.hpp"

namespace shoal {
namespace {

struct Match {
  Layout layout;
  std::size_t header_row;
};

std::optional<Match> match_layout(const Sheet& sheet, const Collector& collector) {
  const std::array layouts{stock_smart_wide_layout(), ram_long_layout(), stock_smart_long_layout(),
                           fao_layout(), columns_layout()};
  Layout found{};
  const auto row = find_header(sheet, [&](const Header& header) {
    return std::any_of(layouts.begin(), layouts.end(),
                       [&](const Layout& layout) { return (found = layout).recognises(header, collector); });
  });
  return row ? std::optional(Match{found, *row}) : std::nullopt;
}

InputError unknown_layout(const Sheet& sheet) {
  if (sheet.rows() == 0)
    return input_error("{}: the sheet is empty. Choose another with --sheet.", sheet.source);
  std::size_t widest = 0;
  for (std::size_t row = 1; row < std::min<std::size_t>(sheet.rows(), 30); ++row) {
    if (sheet.used_width(row) > sheet.used_width(widest)) widest = row;
  }
  const Header header(sheet, widest);
  if (header.has({"btype"}) && header.has({"resilience"})) {
    return input_error(
        "{}: this is a CMSY table of settings, with no series. Give the catch file as DATA, and this one "
        "with --stock-table.",
        sheet.source);
  }
  return input_error(
      "{}: no column was recognised as {}. The columns are: {}. Name them with --column ROLE=NAME; the "
      "roles are {}.",
      header.place(), header.has(year_names()) ? "biomass or catch" : "the year", listing(header.names(), 20),
      listing(role_names(), 20));
}

void read_document(Document& document, Collector& collector) {
  const auto sheet =
      document.choose_sheet([&](const Sheet& each) { return match_layout(each, collector).has_value(); });
  const auto match = match_layout(*sheet, collector);
  if (!match) throw unknown_layout(*sheet);
  Source& source = collector.sources.emplace_back(document.source);
  SheetTable table(sheet, match->header_row, collector.options, source);
  if (table.rows() == 0)
    throw input_error("{}: there are no rows under the column names. Check the export.",
                      table.header.place());
  if (match->layout.rows_are_records) collector.filter_rows(table);
  source.layout = match->layout.read(table, collector);
}

/// Adds the attributes and covariates of --stock-table, which take the place of any in the series file.
void join_stock_table(Dataset& dataset, const ReadOptions& options) {
  ReadOptions table_options;
  table_options.missing = options.missing;
  table_options.encoding = options.encoding;
  Document document(options.stock_table, table_options);
  SheetTable table = SheetTable::open(document, {stock_names()}, table_options, "a table of stocks");
  const auto name_column = table.header.find(stock_names());
  std::unordered_map<std::string, std::size_t> rows;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const auto [first, is_new] = rows.try_emplace(folded(table.text(row, name_column)), row);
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

}  // namespace

std::vector<Document> open_documents(const std::vector<std::string>& paths, const ReadOptions& options) {
  if (paths.empty()) throw InputError("no input file was given. Name one, or - for standard input.");
  std::vector<Document> documents;
  documents.reserve(paths.size());
  for (const std::string& path : paths) documents.emplace_back(path, options);
  return documents;
}

Dataset read_dataset(std::vector<Document> documents, const ReadOptions& options) {
  Collector collector(options);
  for (Document& document : documents) read_document(document, collector);
  documents.clear();
  collector.check_selection();
  Dataset dataset;
  dataset.stocks = choose_assessments(collector);
  dataset.sources.assign(collector.sources.begin(), collector.sources.end());
  if (dataset.stocks.empty()) {
    throw input_error(
        "{}: no stock has a row with a year. Check the file, and any --stock, --exclude, --where, --from and "
        "--to.",
        dataset.sources.back().path);
  }
  if (!options.stock_table.empty()) join_stock_table(dataset, options);
  return dataset;
}

Dataset read_stocks(const std::vector<std::string>& paths, const ReadOptions& options) {
  return read_dataset(open_documents(paths, options), options);
}

Dataset make_dataset(const Table& table, const ReadOptions& options) {
  return read_dataset({Document(table)}, options);
}

}  // namespace shoal
