#include "host/fit/fit_table.hpp"

#include <sstream>

#include "host/config/config.hpp"
#include "host/config/toml.hpp"
#include "host/io/csv.hpp"
#include "host/io/files.hpp"
#include "host/io/table.hpp"

namespace shoal {
namespace {

constexpr int fit_table_format = 1;
constexpr double no_limit = 1e30;

template <class Value>
struct Column {
  const char* name;
  Value StockFit::*field;
  double low;
  double high;
  bool required;
};

constexpr std::array<Column<int>, 4> whole_columns{
    {{"first_year", &StockFit::first_year, 0, 9999, true},
     {"last_year", &StockFit::last_year, 0, 9999, true},
     {"years", &StockFit::years, 8, limits::year_span, true},
     {"fit_years", &StockFit::fit_years, 0, limits::year_span, true}}};
constexpr std::array<Column<double>, 9> real_columns{
    {{"sigma", &StockFit::sigma, 0, 100, false},
     {"beta", &StockFit::beta, -100, 100, false},
     {"beta_se", &StockFit::beta_se, 0, no_limit, false},
     {"mortality", &StockFit::mortality, 0, 1, false},
     {"minimum", &StockFit::minimum, 0, 1, true},
     {"maximum", &StockFit::maximum, 1, no_limit, true},
     {"cv", &StockFit::cv, 0, no_limit, true},
     {"beta_biomass", &StockFit::beta_biomass, -no_limit, no_limit, false},
     {"recovery_years", &StockFit::recovery_years, 1, no_limit, false}}};

/// "key=value key=value", with the values in TOML syntax.
std::string settings_text(const Json& settings) {
  std::string result;
  for (const auto& entry : settings.items()) {
    std::string value = toml_text(entry.value());
    std::erase_if(value, [](char c) { return c == ' ' || c == '"'; });
    result += (result.empty() ? "" : " ") + entry.key() + "=" + value;
  }
  return result;
}

Json parse_settings(const std::string& assignments, const std::string& source) {
  Config config;
  std::istringstream words(assignments);
  for (std::string word; words >> word;) {
    const auto [key, value] = split_assignment(word, source + ": fit_settings");
    assign(config, key, parse_toml_value(value), source + ", fit_settings");
  }
  return fit_settings(config);
}

template <class Value>
void read_column(Table& table, const Column<Value>& column, std::vector<StockFit>& rows) {
  const std::size_t index = table.column(column.name, "Run `shoal fit` again.");
  for (std::size_t row = 0; row < rows.size(); ++row) {
    const double value = table.number(row, index);
    const bool fits = value >= column.low && value <= column.high &&
                      (std::is_floating_point_v<Value> || value == std::floor(value));
    if (present(value) ? !fits : column.required) {
      throw table.error(row, index,
                        fmt::format("is not from {:g} to {:g}. Correct it, or run `shoal fit` again.",
                                    column.low, column.high));
    }
    rows[row].*column.field = static_cast<Value>(value);
  }
}

/// Puts the rows in order, and checks what no single cell shows.
FitTable checked(FitTable table, const std::string& source) {
  for (const StockFit& fit : table.rows) {
    const bool has_mortality = table.settings["model"] == "growth" || present(fit.mortality);
    if (fit.fit_years > 0 &&
        (fit.fit_years < 2 || !present(fit.sigma + fit.beta + fit.beta_se) || !has_mortality)) {
      throw input_error(
          "{}: {} has fit_years, but lacks a fitted value. Set its fit_years to 0, or run `shoal fit` again.",
          source, fit.stock);
    }
  }
  std::stable_sort(table.rows.begin(), table.rows.end(),
                   [](const StockFit& a, const StockFit& b) { return a.stock < b.stock; });
  const auto twice = std::adjacent_find(table.rows.begin(), table.rows.end(),
                                        [](auto& a, auto& b) { return a.stock == b.stock; });
  if (twice != table.rows.end()) throw input_error("{}: {} has two rows. Keep one.", source, twice->stock);
  return table;
}

}  // namespace

Json fit_settings(const Config& config) {
  Json settings = flat_settings(config, Scope::fit);
  settings.erase("preset");
  return settings;
}

Json fit_table_rows(const FitTable& table) {
  const std::string settings = settings_text(table.settings);
  Json rows = Json::array();
  for (const StockFit& fit : table.rows) {
    Json row{{"stock", fit.stock}};
    for (const auto& column : whole_columns) row[column.name] = fit.*column.field;
    for (const auto& column : real_columns)
      row[column.name] = present(fit.*column.field) ? Json(fit.*column.field) : Json();
    row.update({{"total_biomass", fit.total_biomass},
                {"not_fitted", fit.not_fitted},
                {"format_version", fit_table_format},
                {"fit_settings", settings}});
    rows.push_back(std::move(row));
  }
  return rows;
}

FitTable fit_table_from_rows(const Json& rows, const std::string& source) {
  FitTable table{parse_settings(text(rows.at(0).at("fit_settings")), source), {}};
  for (const Json& row : rows) {
    StockFit& fit = table.rows.emplace_back();
    fit.stock = text(row.at("stock"));
    for (const auto& column : whole_columns) fit.*column.field = row.at(column.name).get<int>();
    for (const auto& column : real_columns) fit.*column.field = number(row.at(column.name));
    fit.total_biomass = row.at("total_biomass").get<bool>();
    fit.not_fitted = text(row.at("not_fitted"));
  }
  return table;
}

std::string fit_table_hash(const FitTable& table) {
  std::string bytes = settings_text(table.settings);
  for (const StockFit& fit : table.rows) {
    bytes += fmt::format("\n{} {}", fit.stock, fit.total_biomass);
    for (const auto& column : whole_columns) bytes += fmt::format(" {}", fit.*column.field);
    for (const auto& column : real_columns)
      bytes += present(fit.*column.field) ? fmt::format(" {}", fit.*column.field) : " -";
  }
  return hash_of(bytes);
}

std::optional<FitTable> read_fit_table(Document& document, const ReadOptions& options) {
  const HeaderTest test = [](const Header& header) {
    return header.has({"fit_years"}) && header.has({"sigma"});
  };
  if (!find_header(*document.peek(), test, 5)) return std::nullopt;
  Table table = Table::open(document, {{"stock"}, {"format_version"}, {"fit_settings"}, {"total_biomass"}},
                            options, "a whole table from `shoal fit`");
  const std::size_t version = table.column("format_version", "");
  const std::size_t settings = table.column("fit_settings", "");
  const std::size_t total = table.column("total_biomass", "");
  const std::size_t stock = table.column("stock", "");
  const auto not_fitted = table.header.find({"not_fitted"});
  std::vector<StockFit> rows(table.rows());
  for (std::size_t row = 0; row < table.rows(); ++row) {
    if (table.number(row, version) != fit_table_format) {
      throw table.error(
          row, version,
          fmt::format("is not the format that this shoal reads, {}. Use a newer shoal.", fit_table_format));
    }
    if (table.cell(row, settings) != table.cell(0, settings)) {
      throw table.error(
          row, settings,
          "differs from the first row's, or is cut short. Fit all the stocks with the same settings.");
    }
    const std::string flag = folded(table.cell(row, total));
    if (flag != "true" && flag != "false")
      throw table.error(row, total, "is neither true nor false. Correct it.");
    rows[row].stock = unguarded(clean_text(table.cell(row, stock)));
    rows[row].total_biomass = flag == "true";
    rows[row].not_fitted = table.text(row, not_fitted);
  }
  for (const auto& column : whole_columns) read_column(table, column, rows);
  for (const auto& column : real_columns) read_column(table, column, rows);
  document.source.layout = "fit table";
  return checked({parse_settings(table.text(0, settings), table.source()), std::move(rows)}, table.source());
}

}  // namespace shoal
