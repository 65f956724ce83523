#include "host/stocks/test_data.hpp"

#include <algorithm>

#include "host/core/embedded.hpp"
#include "host/core/files.hpp"
#include "host/stocks/fit_table.hpp"
#include "host/stocks/reader.hpp"
#include "host/stocks/stocks.hpp"

namespace shoal {
namespace {

void select_rows(FitTable& table, const ReadOptions& options) {
  if (!options.where.empty() || options.from_year || options.to_year || !options.assessments.empty() ||
      options.drop_forecast || !options.columns.empty() || !options.sum_over.empty() ||
      !options.stock_columns.empty() || !options.name.empty()) {
    throw input_error(
        "a fit table can be narrowed only by {} and {}. For the other options, give the series as {}.",
        option("--stock"), option("--exclude"), option("DATA"));
  }
  std::vector<std::string> names;
  names.reserve(table.rows.size());
  for (const StockFit& row : table.rows) names.push_back(row.stock);
  for (const std::string& pattern : options.stocks) {
    if (std::none_of(names.begin(), names.end(),
                     [&](const std::string& name) { return matches(name, pattern); })) {
      throw input_error("{} matches no stock in the table; the nearest is \"{}\".",
                        given_option("--stock", pattern), nearest(pattern, names));
    }
  }
  std::erase_if(table.rows, [&](const StockFit& row) {
    const auto any = [&](const std::vector<std::string>& patterns) {
      return std::any_of(patterns.begin(), patterns.end(),
                         [&](const std::string& pattern) { return matches(row.stock, pattern); });
    };
    return any(options.excluded) || (!options.stocks.empty() && !any(options.stocks));
  });
  if (table.rows.empty())
    throw input_error("{} leaves no stock in the table. Exclude fewer.", option("--exclude"));
}

struct StoredStock : Stock {
  void list(Fields& fields) {
    int kind = static_cast<int>(biomass_kind);
    SHOAL_LIST(fields, name, first_year, kind, catch_scale, biomass);
    fields("catch", catches);
    fields("exploitation", exploitation);
    fields("f", fishing_mortality);
    SHOAL_LIST(fields, assessment, other_assessments);
    fields.if_present("attributes", attributes);
    // These are stored so that a resumed or merged job gives the same warnings as one that read the files.
    fields.if_present("biomass_unit", biomass_unit);
    fields.if_present("catch_unit", catch_unit);
    fields.if_present("warnings", warnings);
    fields.if_present("common_name", common_name);
    if (kind < 0 || kind >= std::ssize(names_of(biomass_kind)))
      throw input_error("{} is no kind of biomass", kind);
    biomass_kind = static_cast<BiomassKind>(kind);
  }
};

struct StoredTestData {
  bool embedded = false;
  std::vector<StoredStock> stocks;
  std::vector<FitTable> tables;
  std::map<std::string, std::string> left_out;

  void list(Fields& fields) {
    SHOAL_LIST(fields, embedded, stocks, tables);
    fields.if_present("left_out", left_out);
  }
};

}  // namespace

TestData test_data_from(std::vector<Document> documents, const ReadOptions& options) {
  for (Document& document : documents) {
    std::optional<FitTable> table = read_fit_table(document, options);
    if (!table) continue;
    if (documents.size() > 1) {
      throw input_error("{}: a fit table cannot be joined with other files. Fit all the series together.",
                        document.source.path);
    }
    select_rows(*table, options);
    TestData data(std::move(*table));
    data.sources = {document.source};
    return data;
  }
  return read_dataset(std::move(documents), options);
}

TestData forage_fish(const ReadOptions& options) {
  const ReadOptions as_saved{.delimiter = ","};
  TestData data;
  data.embedded = true;
  // The preset `matched` fits the stocks as `paper` does, so it needs no table of its own.
  for (const Preset preset : {Preset::paper, Preset::script, Preset::production}) {
    const std::string name = fmt::format("forage/{}.csv", name_of(preset));
    Document document(name, std::string(embedded_file(name)), as_saved);
    data.tables.push_back(read_fit_table(document, as_saved).value());
    select_rows(data.tables.back(), options);
  }
  return data;
}

TestData read_test_data(const std::vector<std::string>& paths, const ReadOptions& options) {
  return without_marks(test_data_from(open_documents({paths.begin(), paths.end()}, options), options));
}

TestData make_test_data(const Table& table, const ReadOptions& options) {
  return without_marks(test_data_from({Document(table)}, options));
}

void check_test_data(const TestData& data) {
  if (!data.stocks.empty() && !data.tables.empty())
    throw InputError("the data hold both series and a fit table. Give one of them.");
  check_stocks(data.stocks);
  for (const FitTable& table : data.tables) check_fit_table(table, "the fit table");
}

std::string input_hash(const TestData& data) {
  if (data.tables.empty()) return content_hash(data.stocks);
  std::string hashes;
  for (FitTable table : data.tables) {
    // The embedded φ is fitted to the same series as the other columns, so it adds nothing to the hash.
    // Leaving it out keeps the hash of release 1.0, whose jobs can therefore be resumed.
    for (StockFit& row : table.rows) row.phi = data.embedded ? missing : row.phi;
    hashes += fit_table_hash(table);
  }
  return hash_of(hashes);
}

Value stored_test_data(const TestData& data) {
  StoredTestData stored{.embedded = data.embedded, .tables = data.tables, .left_out = data.left_out};
  for (const Stock& stock : data.stocks) stored.stocks.push_back({stock});
  return Field(without_marks(std::move(stored))).value();
}

TestData restored_test_data(const Value& stored) {
  StoredTestData read;
  Field(read).read(stored);
  TestData data;
  data.embedded = read.embedded;
  data.stocks.assign(read.stocks.begin(), read.stocks.end());
  data.tables = std::move(read.tables);
  data.left_out = std::move(read.left_out);
  return data;
}

}  // namespace shoal
