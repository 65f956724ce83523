#include "host/stocks/fit_table.hpp"

#include <algorithm>
#include <cmath>
#include <sstream>

#include "host/core/files.hpp"
#include "host/core/values.hpp"
#include "host/settings/config.hpp"
#include "host/settings/toml.hpp"
#include "host/stocks/sheet_table.hpp"

namespace shoal {
namespace {

/// Format 2 added `phi`, and format 3 `minimum_year` and `fall`.
constexpr int fit_table_format = 3;
constexpr double no_limit = 1e30;
/// A value over the mean of its series cannot exceed the number of years. The limit catches a spreadsheet
/// that has read the point in 1.871 as a thousands separator.
constexpr double most_over_mean = limits::year_span;

template <class Number>
struct FitColumn {
  const char* name;
  Number StockFit::*field;
  double low;
  double high;
  bool required;

  [[nodiscard]] bool allows(double value) const {
    if (!present(value)) return !required;
    return value >= low && value <= high && (std::is_floating_point_v<Number> || value == std::floor(value));
  }
};

constexpr std::array<FitColumn<int>, 4> whole_columns{
    {{"first_year", &StockFit::first_year, 0, limits::last_year, true},
     {"last_year", &StockFit::last_year, 0, limits::last_year, true},
     {"years", &StockFit::years, 8, limits::year_span, true},
     {"fit_years", &StockFit::fit_years, 0, limits::year_span, true}}};
constexpr std::array<FitColumn<double>, 9> real_columns{
    {{"sigma", &StockFit::sigma, 0, 100, false},
     {"beta", &StockFit::beta, -100, 100, false},
     {"beta_se", &StockFit::beta_se, 0, no_limit, false},
     {"mortality", &StockFit::mortality, 0, 1, false},
     {"minimum", &StockFit::minimum, 0, 1, true},
     {"maximum", &StockFit::maximum, 1, most_over_mean, true},
     {"cv", &StockFit::cv, 0, most_over_mean, true},
     {"beta_biomass", &StockFit::beta_biomass, -no_limit, no_limit, false},
     {"recovery_years", &StockFit::recovery_years, 1, no_limit, false}}};
/// These come last, so that the columns of format 1 keep their places.
constexpr std::array<FitColumn<double>, 3> later_columns{
    {{"phi", &StockFit::phi, -10, 1, false},
     {"minimum_year", &StockFit::minimum_year, 0, limits::last_year, false},
     {"fall", &StockFit::fall, 0, 1, false}}};

/// Returns "key=value key=value", with the values in TOML syntax.
std::string settings_text(const FitSettings& settings) {
  Names words;
  for (const auto& [key, value] : fit_values(settings)) {
    std::string& word = words.emplace_back(key + "=" + written(value));
    std::erase_if(word, [](char c) { return c == ' ' || c == '"'; });
  }
  return joined(words, " ");
}

FitSettings parse_settings(const std::string& assignments, const std::string& source) {
  const std::string origin = source + ", fit_settings";
  Config config;
  std::istringstream words(assignments);
  for (std::string word; words >> word;) {
    const auto [key, value] = split_assignment(word, origin);
    assign(config, key, parse_toml_value(value, origin), origin);
  }
  return settings_from<FitSettings>(config);
}

struct StoredFit {
  StockFit fit;
  std::string settings;

  void list(Fields& fields) {
    fields("stock", fit.stock);
    for (const auto& column : whole_columns) fields(column.name, fit.*column.field);
    for (const auto& column : real_columns) fields(column.name, fit.*column.field);
    fields("total_biomass", fit.total_biomass);
    fields("not_fitted", fit.not_fitted);
    fields.derived("format_version", fit_table_format);
    fields("fit_settings", settings);
    for (const auto& column : later_columns) fields.if_stored(column.name, fit.*column.field);
  }
};

template <class Number>
void read_column(SheetTable& table, const FitColumn<Number>& column, std::vector<StockFit>& rows) {
  const std::size_t index = table.column(column.name, fmt::format("Run {} again.", command_line("fit")));
  for (std::size_t row = 0; row < rows.size(); ++row) {
    const double value = table.number(row, index);
    if (!column.allows(value)) {
      throw table.error(row, index,
                        fmt::format("is not from {:g} to {:g}. Correct it, or run {} again.", column.low,
                                    column.high, command_line("fit")));
    }
    rows[row].*column.field = static_cast<Number>(value);
  }
}

/// Detects a truncated row. Its last cell may still be a valid number, but the later cells are empty.
void require_whole_rows(SheetTable& table, const std::vector<StockFit>& rows) {
  const std::optional<std::size_t> last_column = table.header.find({later_columns.back().name});
  const auto is_whole = [](const StockFit& row) { return present(row.*later_columns.back().field); };
  const auto cut = std::find_if_not(rows.begin(), rows.end(), is_whole);
  if (!last_column || cut == rows.end() || std::none_of(rows.begin(), rows.end(), is_whole)) return;
  throw table.error(cut - rows.begin(), *last_column,
                    fmt::format("is empty, so the row may be cut short. Run {} again.", command_line("fit")));
}

template <class Number>
void check_cell(const StockFit& fit, const FitColumn<Number>& column, const std::string& source) {
  if (column.allows(fit.*column.field)) return;
  throw input_error("{}: {} of {} is {}, which is not from {:g} to {:g}. Correct it.", source, column.name,
                    fit.stock, fit.*column.field, column.low, column.high);
}

}  // namespace

void check_fit_table(const FitTable& table, const std::string& source) {
  if (table.rows.empty()) throw input_error("{} has no rows.", source);
  Names names;
  for (const StockFit& fit : table.rows) {
    names.push_back(fit.stock);
    for (const auto& column : whole_columns) check_cell(fit, column, source);
    for (const auto& column : real_columns) check_cell(fit, column, source);
    for (const auto& column : later_columns) check_cell(fit, column, source);
    const bool lacks_mortality = has_mortality(table.settings.model) && !present(fit.mortality);
    const bool is_whole =
        fit.fit_years >= 2 && present(fit.sigma + fit.beta + fit.beta_se) && !lacks_mortality;
    if (fit.fit_years == 0 || is_whole) continue;
    throw input_error(
        "{}: {} has fit_years, but lacks a fitted value. Set its fit_years to 0, or run {} again.", source,
        fit.stock, command_line("fit"));
  }
  std::sort(names.begin(), names.end());
  const auto twice = std::adjacent_find(names.begin(), names.end());
  if (twice != names.end()) throw input_error("{}: {} has two rows. Keep one.", source, *twice);
}

Record fit_values(const FitSettings& settings) {
  Record values = SettingList(settings).values();
  values.erase("preset");
  return values;
}

Value FitTable::to_value() const {
  const std::string text = settings_text(settings);
  Value::List stored;
  for (const StockFit& fit : rows) stored.push_back(Field(StoredFit{fit, text}).value());
  return stored;
}

FitTable FitTable::from_value(const Value& rows) {
  std::vector<StoredFit> stored;
  Field(stored).read(rows);
  if (stored.empty()) throw InputError("a fit table has no rows");
  FitTable table{.settings = parse_settings(stored.front().settings, "a stored fit table")};
  for (const StoredFit& row : stored) table.rows.push_back(row.fit);
  return table;
}

std::string fit_table_hash(const FitTable& table) {
  std::string bytes = settings_text(table.settings);
  for (const StockFit& fit : table.rows) {
    bytes += fmt::format("\n{} {}", fit.stock, fit.total_biomass);
    for (const auto& column : whole_columns) bytes += fmt::format(" {}", fit.*column.field);
    for (const auto& column : real_columns)
      bytes += present(fit.*column.field) ? fmt::format(" {}", fit.*column.field) : " -";
    // `minimum_year` and `fall` are not hashed, since they only describe the minimum and affect no test.
    if (present(fit.phi)) bytes += fmt::format(" {}", fit.phi);
  }
  return hash_of(bytes);
}

std::optional<FitTable> read_fit_table(Document& document, const ReadOptions& options) {
  const HeaderTest test = [](const Header& header) {
    return header.has({"fit_years"}) && header.has({"sigma"});
  };
  if (!find_header(*document.peek(), test, 5)) return std::nullopt;
  SheetTable table =
      SheetTable::open(document, {{"stock"}, {"format_version"}, {"fit_settings"}, {"total_biomass"}},
                       options, "a whole table from " + command_line("fit"));
  table.need_every_value();
  const std::size_t version = table.column("format_version", "");
  const std::size_t settings = table.column("fit_settings", "");
  const std::size_t total = table.column("total_biomass", "");
  const std::size_t stock = table.column("stock", "");
  const auto not_fitted = table.header.find({"not_fitted"});
  std::vector<StockFit> rows(table.rows());
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const double format = table.number(row, version);
    if (format < 1 || format > fit_table_format || format != std::floor(format)) {
      throw table.error(row, version,
                        fmt::format("is not a format that this shoal reads, 1 to {}. Use a newer shoal.",
                                    fit_table_format));
    }
    if (table.cell(row, settings) != table.cell(0, settings)) {
      throw table.error(
          row, settings,
          "differs from the first row's, or is cut short. Fit all the stocks with the same settings.");
    }
    const std::optional<bool> is_total = parse_truth(table.cell(row, total));
    if (!is_total) throw table.error(row, total, "is neither true nor false. Write it as one of those.");
    rows[row].stock = unguarded(clean_text(table.cell(row, stock)));
    if (rows[row].stock.empty()) throw table.error(row, stock, "gives no stock. Fill in the name.");
    rows[row].total_biomass = *is_total;
    rows[row].not_fitted = table.text(row, not_fitted);
  }
  for (const auto& column : whole_columns) read_column(table, column, rows);
  for (const auto& column : real_columns) read_column(table, column, rows);
  for (const auto& column : later_columns) {
    if (table.header.find({column.name})) read_column(table, column, rows);
  }
  require_whole_rows(table, rows);
  document.source.layout = "fit table";
  std::sort(rows.begin(), rows.end(), [](const StockFit& a, const StockFit& b) { return a.stock < b.stock; });
  FitTable fits{parse_settings(table.text(0, settings), table.source()), std::move(rows)};
  check_fit_table(fits, table.source());
  return fits;
}

}  // namespace shoal
