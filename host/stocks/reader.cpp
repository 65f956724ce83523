#include "host/stocks/reader.hpp"

#include "host/stocks/layouts/layouts.hpp"
#include "host/stocks/series/build_dataset.hpp"
#include "host/stocks/stacked_tables.hpp"
#include "shoal/model.hpp"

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
    throw input_error("{} is given {} times, for {}. Give it once, or once for each file in their order.",
                      option("--stock-columns"), given.size(), counted(files, "file"));
  }
  given.resize(files, given.empty() ? std::nullopt : given.front());
  return given;
}

InputError unreadable(const std::shared_ptr<Sheet>& sheet, Document& document, const Collector& collector) {
  if (sheet->rows() == 0)
    return input_error("{}: the sheet is empty. Choose another with {}.", sheet->source, option("--sheet"));
  const SheetTable table(sheet, likeliest_header(*sheet), collector.options, document.source);
  InputError error = unknown_layout(table, collector);
  const Names sheets = document.sheet_names();
  if (sheets.size() < 2) return error;
  return input_error("{} The workbook's sheets are: {}.", message_of(error), listing(sheets, 30));
}

void read_sheet(const std::shared_ptr<Sheet>& sheet, Document& document, Collector& collector) {
  auto match = match_layout(*sheet, collector);
  if (!match) throw unreadable(sheet, document, collector);
  const Header& header = match->header;
  const Names other_tables = check_for_other_tables(
      header, header.has_years_across() ? std::nullopt : find_year_column(header, collector));
  match->warnings.insert(match->warnings.end(), other_tables.begin(), other_tables.end());
  Source& source = collector.sources.emplace_back(document.source);
  collector.open(SheetTable(sheet, header, collector.options, source));
  const OpenTable& table = collector.table();
  if (table.rows() == 0)
    throw input_error("{}: there are no rows under the column names. Check the export.", header.place());
  for (const std::string& warning : match->warnings) table.warn(warning);
  if (match->layout.rows_are_records) collector.apply_row_options();
  source.layout = match->layout.read(collector);
  if (!sheet->format.empty()) source.layout = sheet->format;
  collector.close();
  warn_of_likely_series(collector);
}

void read_document(Document& document, Collector& collector) {
  const auto sheet =
      document.choose_sheet([&](const Sheet& each) { return match_layout(each, collector).has_value(); });
  try {
    read_sheet(sheet, document, collector);
  } catch (const InputError& error) {
    if (sheet->warnings.empty()) throw;
    // Formulas with no value, for example, may be why the years are blank.
    throw input_error("{} Note also that {}.", message_of(error), joined(sheet->warnings, "; and "));
  }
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
    warn(collector.sources.back(), option("--stock-columns") + " has no effect on this layout");
  // One role for several files of one stock would add the columns of JABBA's file of indices to its catch.
  if (files.size() < 2 || options.name.empty() || !collector.shares_stock_columns) return;
  throw input_error(
      "{}: {} would apply to each of these files. Give it once for each, in their order, or name the column "
      "of one with {}.",
      listing(files), option("--stock-columns", options.stock_columns.front()),
      option("--column", placeholder("ROLE"), placeholder("NAME")));
}

/// Reports every option that had no effect, as an error or a warning.
void check_options_were_used(Collector& collector) {
  Source& source = collector.sources.back();
  collector.selection.check(source);
  check_sum_over(collector);
  check_stock_columns(collector);
  collector.named.check_sums_of_rows(source.path);
  for (const std::string& unused : collector.named.unused()) {
    if (!collector.options.name.empty()) throw input_error("{} names no column in any of the files.", unused);
    warn(source, unused + " names nothing that this layout uses, and has no effect");
  }
}

/// Adds the attributes and covariates of --stock-table, which replace any in the series file.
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
          fmt::format("is also on {}, with other values. Keep one row.", table.line_name(first->second)));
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
  if (!absent.empty()) table.warn("there is no row for " + listing(absent));
  document.source.layout = "table of stocks";
  dataset.sources.push_back(document.source);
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
  collector.has_several_files = documents.size() > 1;
  collector.shares_stock_columns =
      options.stock_columns.size() < documents.size() && collector.has_several_files;
  for (std::size_t i = 0; i < documents.size(); ++i) {
    collector.stock_columns = roles[i];
    read_document(documents[i], collector);
  }
  documents.clear();
  check_options_were_used(collector);
  resolve_identities(collector);
  Dataset dataset = choose_assessments(collector);
  for (OpenTable& table : collector.tables) table.account_for_rows();
  dataset.sources.assign(collector.sources.begin(), collector.sources.end());
  if (dataset.stocks.empty()) {
    throw input_error("{}: no stock has a row with a year. Check the file, and any {}, {}, {}, {} and {}.",
                      dataset.sources.back().path, option("--stock"), option("--exclude"), option("--where"),
                      option("--from"), option("--to"));
  }
  if (!options.stock_table.empty() || options.stock_table_in_memory) join_stock_table(dataset, options);
  return dataset;
}

Dataset read_stocks(const std::vector<std::string>& paths, const ReadOptions& options) {
  return without_marks(read_dataset(open_documents({paths.begin(), paths.end()}, options), options));
}

Dataset make_dataset(const Table& table, const ReadOptions& options) {
  return without_marks(read_dataset({Document(table)}, options));
}

}  // namespace shoal
