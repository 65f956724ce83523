#include "host/stocks/layouts/own_years.hpp"

#include <algorithm>

namespace shoal {
namespace {

/// A further column of years, and the key of what it says they are the years of.
struct OtherYears {
  std::size_t column;
  std::string subject;  ///< empty if only its position says
};

/// R, readr, pandas and Polars make a repeated name unique with a number or a suffix.
bool only_makes_unique(std::string key) {
  std::erase_if(key, is_digit);
  return key.empty() || is_listed(key, "x y duplicated right");
}

/// Whether most of the column's first years follow the one above, which amounts near 2,000 do not.
bool runs_by_years(const Header& header, std::size_t column) {
  const std::vector<std::string_view> cells = header.sample(column);
  std::size_t steps = 0;
  for (std::size_t i = 1; i < cells.size(); ++i)
    steps += parse_time(cells[i]).value_or(0) == parse_time(cells[i - 1]).value_or(0) + 1 ? 1 : 0;
  return 2 * steps > cells.size();
}

std::vector<OtherYears> other_years(const OpenTable& table, std::size_t year_column) {
  constexpr std::string_view other_calendars =
      "fishing calendar cohort class brood birth start end assessment advice management quota";
  std::string main_key = table.header.headings[year_column].whole_key;
  std::erase_if(main_key, is_digit);
  std::vector<OtherYears> found;
  for (std::size_t column = 0; column < table.header.headings.size(); ++column) {
    const Heading& heading = table.header.headings[column];
    if (table.taken.contains(column)) continue;
    std::optional<std::string> subject = beside_year_word(heading);
    if (!main_key.empty() && heading.whole_key.starts_with(main_key))
      subject = heading.whole_key.substr(main_key.size());
    if (heading.key == "survey" && runs_by_years(table.header, column)) subject = heading.key;
    if (!subject || is_listed(*subject, other_calendars)) continue;
    // A plain "Date" or "Time" beside the year says when in that year, and starts no other series.
    if (subject->empty() && !heading.whole_key.starts_with("y") && heading.whole_key != main_key) continue;
    if (table.header.holds_years(column))
      found.push_back({column, only_makes_unique(*subject) ? "" : *subject});
  }
  return found;
}

/// Catch and landings are one kind of series.
std::optional<int> kind_of(std::optional<int> role) { return role == Role::landings ? Role::catches : role; }

/// The column of years whose subject, such as "index" or "survey", best names this column of values.
std::optional<std::size_t> years_by_subject(const std::map<std::string, std::size_t>& subjects,
                                            const Heading& values) {
  constexpr std::size_t most_compared = 50;
  for (const std::string* key : {&values.whole_key, &values.key}) {
    if (subjects.contains(*key)) return subjects.at(*key);
  }
  if (subjects.size() > most_compared) return std::nullopt;
  for (const auto& [subject, column] : subjects) {
    if (subject.size() > 2 && contains(values.whole_key, subject)) return column;
  }
  const auto known = known_name(values);
  const std::optional<int> own = kind_of(known ? known->role : likely_role(values.name));
  for (const auto& [subject, column] : subjects) {
    if (own && own == (is_listed(subject, "survey i") ? Role::index : kind_of(role_of_key(subject))))
      return column;
  }
  return std::nullopt;
}

/// Whether the column of values could go by these years: it has them wherever it has a value, and they do not
/// repeat more often than the main years do.
bool fits(const OpenTable& table, std::size_t values, std::size_t years, std::size_t main_years) {
  std::set<std::string_view> own;
  std::set<std::optional<int>> main;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const std::optional<int> main_year = parse_time(table.cell(row, main_years));
    if (!main_year || !is_number(table.cell(row, values))) continue;
    if (table.is_blank(table.cell(row, years))) return false;
    own.insert(table.cell(row, years));
    main.insert(main_year);
  }
  return 3 * own.size() >= 2 * main.size();
}

/// Tables that stand side by side each have their years on the same side of their values.
std::size_t years_by_position(std::size_t column, const std::vector<std::size_t>& years, bool are_on_right) {
  const auto next = std::upper_bound(years.begin(), years.end(), column);
  return next == years.begin() || (are_on_right && next != years.end()) ? *next : *std::prev(next);
}

bool differ(const OpenTable& table, std::size_t a, std::size_t b) {
  for (std::size_t row = 0; row < table.rows(); ++row) {
    if (parse_time(table.cell(row, a)) != parse_time(table.cell(row, b))) return true;
  }
  return false;
}

}  // namespace

std::optional<std::string> beside_year_word(const Heading& heading) {
  const std::string& key = heading.whole_key;
  for (const std::string_view word : {"years", "year", "yrs", "yr", "año", "année", "time", "date"}) {
    if (key.starts_with(word))
      return key.substr(word.size() + (key.substr(word.size()).starts_with("of") ? 2 : 0));
    if (key.ends_with(word)) return key.substr(0, key.size() - word.size());
  }
  return std::nullopt;
}

std::vector<DatedColumns> group_by_years(Collector& collector, std::size_t year_column,
                                         const std::vector<std::size_t>& value_columns) {
  OpenTable& table = collector.table();
  const std::vector<Heading>& headings = table.header.headings;
  std::vector<OtherYears> others = other_years(table, year_column);
  if (others.empty()) return {{year_column, value_columns}};
  std::vector<std::size_t> by_position{year_column};
  std::map<std::string, std::size_t> by_subject;
  for (const OtherYears& other : others) {
    if (!other.subject.empty()) by_subject.emplace(other.subject, other.column);
    // "Year, Year2" are the two years of a season, with no series between them.
    if (other.subject.empty() && other.column != by_position.back() + 1) by_position.push_back(other.column);
  }
  std::sort(by_position.begin(), by_position.end());
  const auto [first, last] = std::minmax_element(value_columns.begin(), value_columns.end());
  const bool are_on_right = *first < by_position.front() && *last < by_position.back();
  const bool is_named = collector.is_named(table.header, "year");

  std::map<std::size_t, std::vector<std::size_t>> groups;
  Names placed;
  for (const std::size_t column : value_columns) {
    const std::optional<std::size_t> own = years_by_subject(by_subject, headings[column]);
    std::size_t years = own.value_or(years_by_position(column, by_position, are_on_right));
    if (years != year_column &&
        (is_named || !differ(table, year_column, years) || !fits(table, column, years, year_column)))
      years = year_column;
    if (years != year_column && !own)
      placed.push_back(fmt::format("\"{}\" by column {}", headings[column].name, years + 1));
    groups[years].push_back(column);
  }
  if (!placed.empty()) {
    table.warn(
        fmt::format("there are several columns of years, which date the series beside them: {}; {} dates all "
                    "by the first",
                    listing(placed), option("--column", "year", headings[year_column].name)));
  }
  const std::set<std::size_t> values(value_columns.begin(), value_columns.end());
  for (const OtherYears& other : others) {
    const bool is_left_out = !groups.contains(other.column) && values.contains(other.column + 1);
    if (!is_left_out || table.is_download || !differ(table, year_column, other.column)) continue;
    table.warn(fmt::format(R"("{}" holds other years, and is not used; "{}" is dated by "{}")",
                           headings[other.column].name, headings[other.column + 1].name,
                           headings[year_column].name));
  }
  std::vector<DatedColumns> dated;
  for (auto& [years, values] : groups) {
    table.taken.insert(years);
    Names names;
    for (const std::size_t column : values) names.push_back(headings[column].name);
    if (years != year_column)
      collector.sources.back().columns["year of " + listing(names, 3)] = headings[years].name;
    dated.push_back({years, std::move(values)});
  }
  return dated;
}

}  // namespace shoal
