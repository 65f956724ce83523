#include "host/stocks/reader.hpp"

#include <algorithm>

#include "host/stocks/layouts/layouts.hpp"
#include "host/stocks/remedies.hpp"
#include "host/stocks/series/choose_assessments.hpp"
#include "host/stocks/series/identities.hpp"
#include "host/stocks/stock_table.hpp"

namespace shoal {
namespace {

/// The Role that --stock-columns gives each file.
std::vector<std::optional<int>> stock_column_roles(const ReadOptions& options, std::size_t files) {
  const Names roles(role_names().begin(), role_names().begin() + Role::count);
  std::vector<std::optional<int>> given;
  for (const std::string& name : options.stock_columns) {
    if (const auto role = role_called(key_of(name))) {
      given.push_back(role);
    } else {
      throw input_error("{}: there is no such role. The roles are: {}.", option("--stock-columns", name),
                        listing(roles));
    }
  }
  if (given.size() > 1 && given.size() != files) {
    throw input_error(
        "--stock-columns is given {} times, for {}. Give it once, or once for each file in their order.",
        given.size(), counted(files, "file"));
  }
  given.resize(files, given.empty() ? std::nullopt : given.front());
  return given;
}

InputError unreadable(const std::shared_ptr<Sheet>& sheet, Document& document, const Collector& collector) {
  if (sheet->rows() == 0)
    return input_error("{}: the sheet is empty. Choose another with --sheet.", sheet->source);
  const SheetTable table(sheet, likeliest_header(*sheet), collector.options, document.source);
  InputError error = unknown_layout(table, collector);
  const Names sheets = document.sheet_names();
  if (sheets.size() < 2) return error;
  return input_error("{} The workbook's sheets are: {}.", error.what(), listing(sheets, 30));
}

void read_document(Document& document, Collector& collector) {
  const auto sheet =
      document.choose_sheet([&](const Sheet& each) { return match_layout(each, collector).has_value(); });
  const auto match = match_layout(*sheet, collector);
  if (!match) throw unreadable(sheet, document, collector);
  Source& source = collector.sources.emplace_back(document.source);
  collector.open(SheetTable(sheet, match->header, collector.options, source));
  const OpenTable& table = collector.table();
  if (table.rows() == 0)
    throw input_error("{}: there are no rows under the column names. Check the export.",
                      table.header.place());
  if (match->has_unnamed_years) table.warn("the first column has no name, and was read as the years");
  if (match->layout.rows_are_records) collector.apply_row_options();
  source.layout = match->layout.read(collector);
  collector.close();
}

void check_sum_over(const Collector& collector) {
  for (const std::string& name : collector.options.sum_over) {
    if (collector.summed_over.contains(name)) continue;
    const Header& header = collector.tables.back().header;
    throw input_error("{}: {} names no column. There are: {}.", header.place(), option("--sum-over", name),
                      listing(header.names(), 30));
  }
}

void check_stock_columns(Collector& collector) {
  const ReadOptions& options = collector.options;
  if (options.stock_columns.empty()) return;
  Names files;
  for (const OpenTable& table : collector.tables) {
    if (table.has_stock_columns) files.push_back(table.source());
  }
  if (files.empty())
    collector.sources.back().warnings.emplace_back("--stock-columns has no effect on this layout");
  // Or the columns of JABBA's file of indices would be added to its catch.
  if (files.size() < 2 || options.name.empty() || !collector.shares_stock_columns) return;
  throw input_error(
      "{}: --stock-columns {} would apply to each of these files. Give it once for each, in their order, or "
      "name "
      "the column of one with --column ROLE=NAME.",
      listing(files), options.stock_columns.front());
}

/// No flag is to be passed over in silence.
void check_flags_were_used(Collector& collector) {
  Source& source = collector.sources.back();
  collector.selection.check(source);
  check_sum_over(collector);
  check_stock_columns(collector);
  for (const std::string& unused : collector.named.unused()) {
    if (!collector.options.name.empty()) throw input_error("{} names no column in any of the files.", unused);
    source.warnings.push_back(unused + " names nothing that this layout uses, and has no effect");
  }
}

}  // namespace

std::vector<Document> open_documents(const std::vector<TableSource>& sources, const ReadOptions& options) {
  if (sources.empty()) throw InputError("no input file was given. Name one, or - for standard input.");
  std::vector<Document> documents;
  documents.reserve(sources.size());
  for (const TableSource& source : sources) documents.push_back(Document::from(source, options));
  return documents;
}

Dataset read_dataset(std::vector<Document> documents, const ReadOptions& options) {
  Collector collector(options);
  const std::vector<std::optional<int>> roles = stock_column_roles(options, documents.size());
  collector.shares_stock_columns = options.stock_columns.size() < documents.size() && documents.size() > 1;
  for (std::size_t i = 0; i < documents.size(); ++i) {
    collector.stock_columns = roles[i];
    read_document(documents[i], collector);
  }
  documents.clear();
  check_flags_were_used(collector);
  settle_identities(collector);
  Dataset dataset = choose_assessments(collector);
  dataset.sources.assign(collector.sources.begin(), collector.sources.end());
  if (dataset.stocks.empty()) {
    throw input_error(
        "{}: no stock has a row with a year. Check the file, and any --stock, --exclude, --where, --from and "
        "--to.",
        dataset.sources.back().path);
  }
  if (!options.stock_table.empty() || options.stock_table_in_memory) join_stock_table(dataset, options);
  return dataset;
}

Dataset read_stocks(const std::vector<std::string>& paths, const ReadOptions& options) {
  return read_dataset(open_documents({paths.begin(), paths.end()}, options), options);
}

Dataset make_dataset(const Table& table, const ReadOptions& options) {
  return read_dataset({Document(table)}, options);
}

}  // namespace shoal
