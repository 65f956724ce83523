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

std::vector<OtherYears> other_years(const OpenTable& table, std::size_t year_column) {
  std::string main_key = table.header.headings[year_column].whole_key;
  std::erase_if(main_key, is_digit);
  std::vector<OtherYears> found;
  for (std::size_t column = 0; column < table.header.headings.size(); ++column) {
    if (table.taken.contains(column)) continue;
    const Heading& heading = table.header.headings[column];
    std::optional<std::string> subject = beside_year_word(heading);
    if (!main_key.empty() && heading.whole_key.starts_with(main_key))
      subject = heading.whole_key.substr(main_key.size());
    // A plain "Date" or "Time" beside the year says when in that year, and starts no other series.
    if (!subject ||
        (subject->empty() && !heading.whole_key.starts_with("y") && heading.whole_key != main_key))
      continue;
    if (table.header.holds_years(column))
      found.push_back({column, only_makes_unique(*subject) ? "" : *subject});
  }
  return found;
}

/// How well a subject such as "index" or "survey" names the column: 0 not at all, and 3 exactly.
int agreement(const std::string& subject, const Heading& values) {
  if (subject == values.key || subject == values.whole_key) return 3;
  if (subject.size() > 2 && contains(values.whole_key, subject)) return 2;
  const auto family = [](std::optional<int> role) { return role == Role::landings ? Role::catches : role; };
  const auto known = known_name(values);
  const std::optional<int> own = known ? known->role : likely_role(values.name);
  std::optional<int> named = role_of_key(subject);
  if (is_listed(subject, "survey i")) named = own && Role::is_size(*own) ? own : std::nullopt;
  return named && family(named) == family(own) ? 1 : 0;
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
  std::erase_if(others, [&](const OtherYears& other) {
    return !other.subject.empty() && !differ(table, year_column, other.column);
  });
  if (others.empty()) return {{year_column, value_columns}};
  std::vector<std::size_t> by_position{year_column};
  for (const OtherYears& other : others) {
    // "Year, Year2" are the two years of a season, with no series between them.
    if (other.subject.empty() && other.column != by_position.back() + 1) by_position.push_back(other.column);
  }
  std::sort(by_position.begin(), by_position.end());
  const auto [first, last] = std::minmax_element(value_columns.begin(), value_columns.end());
  const bool are_on_right = *first < by_position.front() && *last < by_position.back();

  std::map<std::size_t, std::vector<std::size_t>> groups;
  for (const std::size_t column : value_columns) {
    std::size_t years = years_by_position(column, by_position, are_on_right);
    int best = 0;
    for (const OtherYears& other : others) {
      const int score = other.subject.empty() ? 0 : agreement(other.subject, headings[column]);
      if (score > best) std::tie(years, best) = std::tuple(other.column, score);
    }
    groups[years].push_back(column);
  }
  for (const OtherYears& other : others) {
    const bool stands_before_values =
        std::count(value_columns.begin(), value_columns.end(), other.column + 1) > 0;
    if (groups.contains(other.column) || !stands_before_values || table.is_download ||
        !differ(table, year_column, other.column))
      continue;
    table.warn(fmt::format(
        R"("{}" holds other years, and is not used; if they are those of "{}", rename it "{} year")",
        headings[other.column].name, headings[other.column + 1].name, headings[other.column + 1].name));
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
