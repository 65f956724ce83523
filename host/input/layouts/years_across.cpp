// A column for each year, and a row for each quantity (DLMtool, VPA summaries) or for each stock.
#include <algorithm>

#include "host/input/labels/words.hpp"
#include "host/input/layouts/layouts.hpp"
#include "host/input/layouts/row_series.hpp"
#include "host/input/layouts/value_columns.hpp"
#include "host/input/remedies.hpp"

namespace shoal {
namespace {

/// The columns that are not years and have no use yet.
std::vector<std::size_t> label_columns(const OpenTable& table) {
  std::vector<std::size_t> columns;
  for (std::size_t column = 0; column < table.header.headings.size(); ++column) {
    if (!table.taken.contains(column)) columns.push_back(column);
  }
  return columns;
}

/// The column in which most rows have the name of a quantity, if any has.
std::optional<std::size_t> quantity_column(Collector& collector, const std::vector<std::size_t>& columns) {
  const OpenTable& table = collector.table();
  std::optional<std::size_t> best;
  std::size_t most = 0;
  for (const std::size_t column : columns) {
    std::set<std::string_view> cells;
    for (std::size_t row = 0; row < table.rows(); ++row) cells.insert(table.cell(row, column));
    const std::vector<Heading> names(cells.begin(), cells.end());
    if (is_lettered(names)) continue;
    const std::size_t known = std::count_if(names.begin(), names.end(), [&](const Heading& name) {
      return collector.named.role_of_row(name) || known_name(name);
    });
    if (known > most) std::tie(best, most) = std::tuple(column, known);
  }
  return best;
}

/// The value in the last row, anywhere in the sheet, that begins with one of these keys: DLMtool's
/// "Name,Cod".
std::string_view stated(const Sheet& sheet, std::size_t column, std::string_view keys, std::size_t end_row) {
  std::string_view value;
  for (std::size_t row = 0; row < end_row; ++row) {
    const std::string_view cell = sheet.cell(row, column + 1);
    // "Name,Data" is the header of the whole file.
    if (is_listed(key_of(sheet.cell(row, column)), keys) && !is_missing(cell) && cell != "Data") value = cell;
  }
  return value;
}

constexpr std::string_view name_keys = "name stock stockname";

class YearsAcross {
 public:
  explicit YearsAcross(Collector& collector) : collector_(collector), table_(collector.table()) {
    use_years(table_.header.year_columns());
    collector.sources.back().columns["year"] = "the names of the columns";
    units_ = shared_unit_column(collector);
    if (units_) table_.taken.insert(*units_);
    labels_ = label_columns(table_);
  }

  std::string read() {
    const auto quantities = quantity_column(collector_, labels_);
    // One flag among several files is not for those whose rows have roles of their own.
    const bool is_exempt = quantities && collector_.shares_stock_columns;
    if (collector_.stock_columns && !is_exempt) return read_stocks(*collector_.stock_columns);
    if (quantities) return read_quantities(*quantities);
    const std::string first = labels_.empty() ? "" : table_.text(0, labels_.front());
    throw input_error(
        "{}: the years run across, but no row was recognised as biomass or catch. If each row is a stock, "
        "say "
        "of what, as in --stock-columns catch or --stock-columns biomass.{}",
        table_.header.place(),
        first.empty() ? "" : " Or say what one row holds, as in " + flag("--column", "catch", first) + ".");
  }

 private:
  void use_years(std::vector<YearColumn> years) {
    years_ = std::move(years);
    std::vector<std::size_t> columns;
    for (const YearColumn& each : years_) columns.push_back(each.column);
    table_.taken.insert(columns.begin(), columns.end());
    table_.expect_numbers(columns);
  }

  [[nodiscard]] std::string_view unit_of(std::size_t row) const {
    return units_ ? table_.cell(row, *units_) : "";
  }

  /// DLMtool puts single values, such as M, under the first year.
  [[nodiscard]] bool is_series(std::size_t row) const {
    return std::any_of(years_.begin() + 1, years_.end(), [&](const YearColumn& each) {
      return !table_.is_blank(table_.cell(row, each.column));
    });
  }

  /// A row "Year" further down begins a table with years of its own.
  bool takes_new_years(std::size_t row, const Heading& name) {
    if (!is_among(year_names(), name.key)) return false;
    std::vector<YearColumn> years;
    for (std::size_t column = 0; column < table_.header.headings.size(); ++column) {
      const int year = parse_year(table_.cell(row, column)).value_or(0);
      if (is_calendar_year(year)) years.push_back({column, year});
    }
    table_.check_width(row);
    if (!years.empty()) use_years(std::move(years));
    return true;
  }

  std::string read_quantities(std::size_t quantities) {
    table_.taken.insert(quantities);
    RowOwners owners(collector_, other_than(stock_names(), table_.header.headings[quantities]));
    const Sheet& sheet = table_.header.sheet();
    const bool takes_names = !table_.stock_column && collector_.options.name.empty();
    if (takes_names) owners.name_stock(clean_text(stated(sheet, quantities, name_keys, table_.header.row())));
    const std::string_view catch_unit = stated(sheet, quantities, "units unit", sheet.rows());

    RowSeries row_series(collector_);
    for (std::size_t row = 0; row < table_.rows(); ++row) {
      RowLabel label{.name = table_.cell(row, quantities), .unit = unit_of(row)};
      const Heading name(label.name);
      if (takes_names && is_listed(name.key, name_keys)) owners.name_stock(table_.text(row, quantities + 1));
      if (takes_new_years(row, name) || !is_series(row)) continue;
      const auto known = known_name(name);
      if (known) table_.check_width(row);
      if (known && Role::is_catch(known->role) && label.unit.empty() && name.unit.empty())
        label.unit = catch_unit;
      Assessment* assessment = owners.owner(row);
      for (std::size_t i = 0; assessment != nullptr && i < years_.size(); ++i)
        row_series.add(*assessment, label, years_[i].year, row, years_[i].column);
    }
    row_series.check_any_known();
    return "years across";
  }

  /// With --name, the rows are the fleets of one stock.
  std::string read_stocks(int role) {
    table_.has_stock_columns = true;
    const bool is_one_stock = !collector_.options.name.empty();
    RowOwners owners(collector_, is_one_stock ? Names() : stock_names());
    const std::optional<std::size_t> names =
        table_.stock_column || labels_.empty() ? table_.stock_column : labels_.front();
    if (names) table_.taken.insert(*names);
    if (names && is_one_stock && Role::is_catch(role))
      table_.split_by(*names, dimension_of(table_.header.headings[*names]));
    // The corner of the table may give the unit of it all: "Landings (t)".
    const std::string& corner_unit = table_.header.headings.front().unit;
    Label label{
        .role = role, .kind = implied_kind(role, Heading()), .name = role_names()[role], .is_named = true};
    collector_.sources.back().columns[label.name] =
        is_one_stock ? "the sum of the rows" : "a row for each stock";
    for (std::size_t row = 0; row < table_.rows(); ++row) {
      const std::string name = table_.text(row, names);
      const auto has_number = [&](const YearColumn& each) {
        return is_number(table_.cell(row, each.column));
      };
      if (std::none_of(years_.begin(), years_.end(), has_number)) continue;
      table_.check_width(row);
      if (table_.rows() > 1 && (is_total_label(name) || is_summary_label(name))) {
        table_.warn(
            fmt::format("line {}: \"{}\" sums up the other rows, and is not used", table_.line(row), name));
        continue;
      }
      if (is_one_stock && !collector_.selection.keeps({name})) continue;
      if (!is_one_stock && !table_.stock_column && !name.empty()) owners.name_stock(name);
      Assessment* assessment = owners.owner(row);
      if (assessment == nullptr) continue;
      label.unit = units_ ? table_.text(row, units_) : (tonnes_per(corner_unit) ? corner_unit : "");
      Series& series = collector_.series(*assessment, collector_.describe(label));
      for (const auto& [column, year] : years_) {
        if (collector_.add_year(*assessment, year))
          collector_.add(series, year, row, column, collector_.part_of(row));
      }
    }
    return "years across";
  }

  Collector& collector_;
  OpenTable& table_;
  std::vector<YearColumn> years_;
  std::optional<std::size_t> units_;
  std::vector<std::size_t> labels_;
};

}  // namespace

Layout years_across_layout() {
  return {[](const Header& header, const Collector& /*collector*/) { return header.has_years_across(); },
          [](Collector& collector) { return YearsAcross(collector).read(); }};
}

}  // namespace shoal
