// A life table, with a row for each age, and a series of recruitment, with a row for each year.
#include <charconv>

#include "host/analyses/risk/life_table.hpp"
#include "host/core/rows.hpp"
#include "host/stocks/labels/units.hpp"
#include "host/stocks/layouts/named_columns.hpp"
#include "host/stocks/sheet_table.hpp"

namespace shoal {
namespace {

/// Both readers accept every role, since one list of --column options serves both files.
NamedColumns age_data_columns(const ReadOptions& options) {
  return {options.columns,
          {"age", "weight", "maturity", "selectivity", "mortality", "numbers", "year", "recruitment"}};
}

/// Each name alone, and with a multiplier that has no brackets round it.
Names number_names() {
  Names names;
  for (const std::string name : {"numbers", "numbersatage", "number", "abundance", "stockn", "naa", "n"}) {
    for (const char* multiplier : {"", "thousands", "millions", "billions"})
      names.push_back(name + multiplier);
  }
  return names;
}

Names usual_names(const std::string& role) {
  static const std::map<std::string, Names> names{
      {"age", {"age", "ages", "ageclass", "agegroup", "ageyears", "edad", "âge", "idade"}},
      {"weight",
       {"weight", "weightatage", "stockweight", "stockwt", "meanweight", "waa", "west", "wt", "w", "mass",
        "peso", "poids"}},
      {"maturity",
       {"maturity", "maturityatage", "proportionmature", "propmature", "mature", "matprop", "mat", "madurez",
        "maturité"}},
      {"selectivity",
       {"selectivity", "selectivityatage", "selection", "selex", "sel", "vulnerability", "selectividad",
        "sélectivité"}},
      {"mortality", {"mortality", "naturalmortality", "natmort", "natmor", "m", "mortalidad", "mortalité"}},
      {"numbers", number_names()},
      {"year", {"year", "yr", "yearclass", "año", "année", "ano"}},
      {"recruitment", {"recruitment", "recruits", "rec", "r", "reclutamiento", "recrutement"}}};
  return names.at(role);
}

Names names_for(const NamedColumns& named, const std::string& role) {
  return named.has(role) ? Names{named.name_of(role)} : usual_names(role);
}

std::optional<std::size_t> find_column(const SheetTable& table, NamedColumns& named,
                                       const std::string& role) {
  if (named.has(role)) return named.columns(table.header, role).front();
  const std::optional<std::size_t> column = table.header.find_one(usual_names(role), role);
  return column && named.all_in(table.header).contains(*column) ? std::nullopt : column;
}

/// Throws InputError if the column's heading has one of these words, or a percent sign.
void refuse_heading(const Header& header, std::size_t column, std::string_view words,
                    std::string_view wanted) {
  const std::string& name = header.headings[column].name;
  if (!has_listed_word(words_of(folded(name)), words) && !contains(name, "%")) return;
  throw input_error("{}: the column \"{}\" is not {}. Convert it, and rename it.", header.place(), name,
                    wanted);
}

InputError missing_column(const Header& header, const char* role) {
  if (header.has({"1"}) && header.has({"2"})) {
    return input_error(
        "{}: the ages run across the columns. Transpose the table, so that it has a row for each age.",
        header.place());
  }
  return input_error(
      "{}: the life table has no column of {}; it has {}. Add one, with a row for each age, or name it with "
      "{}.",
      header.place(), role, listing(header.names(), 20), option("--column", role, placeholder("NAME")));
}

class LifeTableReader {
 public:
  LifeTableReader(SheetTable& table, NamedColumns& named) : table_(table) {
    table_.take_row_of_units();
    table_.need_every_value();
    for (const char* role : {"age", "weight", "maturity", "selectivity", "mortality", "numbers"}) {
      if (const auto column = find_column(table_, named, role)) {
        columns_[role] = *column;
      } else if (role != std::string_view("numbers")) {
        throw missing_column(table_.header, role);
      }
    }
  }

  LifeTable read() {
    constexpr std::string_view not_yearly =
        "day days daily week weeks weekly month months monthly quarter quarters quarterly season percent pct";
    refuse_heading(table_.header, columns_.at("age"), not_yearly, "in years");
    refuse_heading(table_.header, columns_.at("mortality"), not_yearly, "an instantaneous rate per year");
    std::vector<std::size_t> numeric;
    numeric.reserve(columns_.size());
    for (const auto& [role, column] : columns_) numeric.push_back(column);
    table_.expect_numbers(numeric);
    for (const char* role : {"maturity", "selectivity"}) table_.allow_percentages(columns_.at(role));
    warn_of_unused(numeric);

    std::vector<double> ages(table_.rows());
    for (std::size_t row = 0; row < ages.size(); ++row) ages[row] = age_in(row);
    const std::vector<std::size_t> order = rising_order(ages);
    LifeTable result{.tonnes_per_unit = tonnes_per_unit()};
    for (const std::size_t row : order) {
      if (row != order.back() && is_plus_group(row))
        throw table_.error(row, columns_.at("age"),
                           "is a plus group, but older ages follow. Remove one or the other.");
      result.ages.push_back({.age = static_cast<int>(ages[row]),
                             .weight = value(row, "weight"),
                             .maturity = share(row, "maturity"),
                             .selectivity = share(row, "selectivity"),
                             .mortality = value(row, "mortality"),
                             .numbers = columns_.contains("numbers") ? value(row, "numbers") : missing});
    }
    if (const auto fault = find_fault(result.ages))
      throw table_.error(order[fault->row], columns_.at(fault->column), fault->problem);
    return result;
  }

 private:
  [[nodiscard]] const Heading& heading(const char* role) const {
    return table_.header.headings[columns_.at(role)];
  }
  double value(std::size_t row, const char* role) { return table_.number(row, columns_.at(role)); }

  double share(std::size_t row, const char* role) {
    const bool is_in_hundredths = kind_of_unit(heading(role).unit) == UnitKind::percent &&
                                  !table_.is_percentage(row, columns_.at(role));
    return value(row, role) / (is_in_hundredths ? 100 : 1);
  }

  /// Whether the age is written as 10+ or "10 plus".
  [[nodiscard]] bool is_plus_group(std::size_t row) const {
    const std::string text = folded(table_.cell(row, columns_.at("age")));
    const std::size_t digits = std::min(text.find_first_not_of("0123456789"), text.size());
    return digits > 0 && is_among({"+", "plus", "+gp"}, trim(std::string_view(text).substr(digits)));
  }

  double age_in(std::size_t row) {
    constexpr double oldest = 1000;
    const std::string text = table_.text(row, columns_.at("age"));
    double age = missing;
    if (is_plus_group(row)) {
      std::from_chars(text.data(), text.data() + text.size(), age);
    } else if (text.find_first_not_of("0123456789.,") == std::string::npos) {
      age = value(row, "age");
    }
    if (age >= 0 && age <= oldest && age == std::floor(age)) return age;
    throw table_.error(
        row, columns_.at("age"),
        "is not an age. Give whole years from 0, with the plus group as in 10+, and remove any other row.");
  }

  /// From the units in the two headings, as in "weight (g)" and "numbers (millions)".
  [[nodiscard]] double tonnes_per_unit() const {
    if (!columns_.contains("numbers")) return missing;
    const Heading& numbers = heading("numbers");
    std::string multiplier = folded(numbers.unit);
    std::string mass = folded(heading("weight").unit);
    for (const char* word : {"fish", "individuals", "numbers"}) replace_all(multiplier, word, "");
    for (const char* each : {"/fish", " per fish", "/ind"}) replace_all(mass, each, "");
    for (const std::string word : {"thousands", "millions", "billions"}) {
      if (numbers.key.ends_with(word)) multiplier += " " + word;
    }
    return tonnes_per(mass).value_or(missing) * tonnes_per(multiplier + " t").value_or(missing);
  }

  void warn_of_unused(const std::vector<std::size_t>& used) const {
    const Names unused = table_.unused_number_columns({used.begin(), used.end()});
    if (unused.empty()) return;
    table_.warn(fmt::format("the life table makes no use of {}; to use a column, name it as in {}",
                            listing(unused), option("--column", "numbers", placeholder("NAME"))));
  }

  SheetTable& table_;
  std::map<std::string, std::size_t> columns_;  ///< by role
};

/// The values in order of year. Years without one may stand only at the two ends.
std::vector<double> yearly_recruits(SheetTable& table, std::size_t year_column, std::size_t column) {
  refuse_heading(table.header, column, "log ln log10 dev devs deviation deviations anomaly",
                 "a number of recruits");
  const std::vector<int> years = table.keep_dated_rows(year_column, {column});
  table.expect_numbers({column});
  std::vector<double> recruits;
  std::optional<int> last_year;
  for (const std::size_t row : rising_order({years.begin(), years.end()})) {
    const double value = table.number(row, column);
    if (!present(value)) continue;
    if (value <= 0)
      throw table.error(row, column, "has no logarithm. Give recruitment above 0, and not its deviations.");
    if (last_year == years[row])
      throw table.error(row, year_column, "is repeated. Give one row for each year of one stock.");
    if (last_year && years[row] != *last_year + 1) {
      throw table.error(row, year_column,
                        fmt::format("follows a gap: {} has no recruitment. Give an unbroken run of years.",
                                    *last_year + 1));
    }
    last_year = years[row];
    recruits.push_back(value);
  }
  if (recruits.empty())
    throw input_error("{}: the column of recruitment has no values.", table.header.place());
  return recruits;
}

}  // namespace

LifeTable read_life_table(const TableSource& table, const ReadOptions& options) {
  Document document = Document::from(table, options);
  NamedColumns named = age_data_columns(options);
  const Names ages = names_for(named, "age");
  const HeaderTest has_ages = [&](const Header& header) { return header.has(ages); };
  const auto found =
      document.choose_sheet([&](const Sheet& each) { return find_header(each, has_ages).has_value(); });
  if (found->rows() > 0 && !find_header(*found, has_ages))
    throw missing_column(likeliest_header(*found), "age");
  SheetTable sheet = SheetTable::open(document, {ages}, options, "a life table");
  document.source.layout = "life table";
  LifeTable result = LifeTableReader(sheet, named).read();
  result.source = document.source;
  return result;
}

RecruitmentSeries read_recruitment(const TableSource& table, const ReadOptions& options) {
  Document document = Document::from(table, options);
  NamedColumns named = age_data_columns(options);
  SheetTable sheet = SheetTable::open(document, {names_for(named, "year"), names_for(named, "recruitment")},
                                      options, "a series of recruitment");
  document.source.layout = "recruitment";
  const auto years = find_column(sheet, named, "year");
  const auto values = find_column(sheet, named, "recruitment");
  if (!years || !values)
    throw input_error("{}: {} gives the column of years or of recruitment another role. Correct it.",
                      sheet.header.place(), option("--column"));
  std::vector<double> recruits = yearly_recruits(sheet, *years, *values);
  return {std::move(recruits), document.source};
}

}  // namespace shoal
