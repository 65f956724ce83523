#include "host/fit/study.hpp"

#include "host/config/config.hpp"
#include "host/config/toml.hpp"
#include "host/fit/fit.hpp"
#include "host/io/files.hpp"
#include "host/io/reader.hpp"

namespace shoal {
namespace {

std::vector<FitTable> embedded_tables() {
  std::vector<FitTable> tables;
  ReadOptions options;
  options.delimiter = ",";
  for (const std::string preset : {"paper", "script", "production"}) {
    const std::string name = "forage/" + preset + ".csv";
    Document document(name, std::string(embedded_file(name)), options);
    tables.push_back(read_fit_table(document, options).value());
  }
  return tables;
}

void select_rows(FitTable& table, const ReadOptions& options) {
  if (!options.where.empty() || options.from_year || options.to_year || !options.assessments.empty() ||
      options.drop_forecast || !options.columns.empty()) {
    throw InputError(
        "a fit table can be narrowed only by --stock and --exclude. For the other options, give the series "
        "as DATA.");
  }
  std::vector<std::string> names;
  for (const StockFit& row : table.rows) names.push_back(row.stock);
  for (const std::string& pattern : options.stocks) {
    if (std::none_of(names.begin(), names.end(),
                     [&](const std::string& name) { return matches(name, pattern); })) {
      throw input_error("--stock \"{}\" matches no stock in the table; the nearest is \"{}\".", pattern,
                        nearest(pattern, names));
    }
  }
  std::erase_if(table.rows, [&](const StockFit& row) {
    const auto any = [&](const std::vector<std::string>& patterns) {
      return std::any_of(patterns.begin(), patterns.end(),
                         [&](const std::string& pattern) { return matches(row.stock, pattern); });
    };
    return any(options.excluded) || (!options.stocks.empty() && !any(options.stocks));
  });
  if (table.rows.empty()) throw InputError("--exclude leaves no stock in the table. Exclude fewer.");
}

/// The settings in which the table differs from those wanted. A different recovery level only makes one
/// statistic unavailable, so it does not count.
std::vector<std::string> differences(const FitTable& table, const Json& wanted) {
  std::vector<std::string> found;
  for (const auto& entry : wanted.items()) {
    const Json& made_with = table.settings.at(entry.key());
    if (entry.key() == "recovery_level" || made_with == entry.value()) continue;
    found.push_back(
        fmt::format("{} = {} (not {})", entry.key(), toml_text(made_with), toml_text(entry.value())));
  }
  return found;
}

const FitTable& matching_table(const TestInput& input, const Config& config) {
  const Json wanted = fit_settings(config);
  const FitTable& nearest_table = *std::min_element(
      input.tables.begin(), input.tables.end(),
      [&](auto& a, auto& b) { return differences(a, wanted).size() < differences(b, wanted).size(); });
  const std::vector<std::string> differing = differences(nearest_table, wanted);
  if (differing.empty()) return nearest_table;
  throw input_error(
      "the {}table was fitted with {}. Use the --preset and settings that made it, or give the series as "
      "DATA so that they can be fitted again.",
      input.embedded ? "embedded " : "", listing(differing));
}

}  // namespace

std::string TestInput::hash() const {
  std::string hashes;
  for (const FitTable& table : tables) hashes += fit_table_hash(table);
  return tables.empty() ? content_hash(stocks) : hash_of(hashes);
}

Json TestInput::to_json() const {
  Json stored{{"embedded", embedded}, {"stocks", stocks_to_json(stocks)}, {"tables", Json::array()}};
  for (const FitTable& table : tables) stored["tables"].push_back(fit_table_rows(table));
  return stored;
}

TestInput TestInput::from_json(const Json& stored) {
  TestInput input{stocks_from_json(stored.at("stocks")), {}, stored.at("embedded").get<bool>()};
  for (const Json& rows : stored.at("tables"))
    input.tables.push_back(fit_table_from_rows(rows, "checkpoint"));
  return input;
}

TestInput read_test_input(const std::vector<std::string>& paths, const ReadOptions& options,
                          std::vector<Source>& sources) {
  TestInput input;
  if (paths.empty()) {
    input.embedded = true;
    input.tables = embedded_tables();
  } else {
    std::vector<Document> documents = open_documents(paths, options);
    for (Document& document : documents) {
      auto table = read_fit_table(document, options);
      if (!table) continue;
      if (documents.size() > 1) {
        throw input_error("{}: a fit table cannot be joined with other files. Fit all the series together.",
                          document.source.path);
      }
      input.tables.push_back(std::move(*table));
      sources.push_back(document.source);
    }
    if (input.tables.empty()) {
      Dataset data = read_dataset(std::move(documents), options);
      input.stocks = std::move(data.stocks);
      sources = std::move(data.sources);
    }
  }
  for (FitTable& table : input.tables) select_rows(table, options);
  return input;
}

std::vector<StockFit> Study::fitted() const {
  std::vector<StockFit> rows = table.rows;
  std::erase_if(rows, [](const StockFit& row) { return row.fit_years == 0; });
  return rows;
}

std::string Study::unfitted() const {
  LeftOut reasons = left_out;
  for (const StockFit& row : table.rows) {
    if (row.fit_years == 0) reasons.add(row.stock, row.not_fitted);
  }
  return reasons.sentence();
}

Study make_study(const TestInput& input, const Config& config) {
  Study study;
  if (!input.tables.empty()) {
    study.table = matching_table(input, config);
    return study;
  }
  const FitSettings settings(config);
  study.table.settings = fit_settings(config);
  study.series =
      scale_stocks(input.stocks, small_integer(config, "min_years"), study.left_out, study.warnings);
  for (const ScaledStock& stock : study.series)
    study.table.rows.push_back(fit_stock(stock, settings, study.warnings));
  return study;
}

Result fit_result(const Study& study) {
  Result result;
  result.warnings = study.warnings;
  Json& fits = result.summary["fits"] = Json::array();
  for (const StockFit& row : study.fitted()) {
    fits.push_back({{"stock", row.stock},
                    {"fit_years", row.fit_years},
                    {"sigma", row.sigma},
                    {"beta", row.beta},
                    {"beta_se", row.beta_se}});
    if (present(row.mortality)) fits.back()["mortality"] = row.mortality;
  }
  result.summary["table"] = fit_table_rows(study.table);
  result.files.push_back(csv_file("fits.csv", result.summary["table"]));
  study.left_out.report(result);
  return result;
}

std::vector<StockFit> fit_stocks(const Dataset& data, const Config& config) {
  return make_study({data.stocks, {}, false}, config).table.rows;
}

}  // namespace shoal
