#include <set>

#include "host/analyses/history/history.hpp"
#include "host/core/rows.hpp"
#include "host/stats/distributions.hpp"
#include "kernels/series/definitions.hpp"

namespace shoal {
namespace {

using Counts = std::map<std::string, GroupCount>;
using CollapseYears = std::vector<std::optional<int>>;

double binomial_log_likelihood(double successes, double failures) {
  const auto term = [&](double count) {
    return count > 0 ? count * std::log(count / (successes + failures)) : 0;
  };
  return term(successes) + term(failures);
}

/// The P value of the deviance test with the group as a factor. The published test used each group's total
/// number of stocks as its number of non-collapses, and `as_published` reproduces that.
double group_p(const Counts& counts, bool as_published) {
  double separate = 0;
  double successes = 0;
  double failures = 0;
  for (const auto& [group, count] : counts) {
    const int others = as_published ? count.stocks : std::max(count.stocks - count.collapsed, 0);
    separate += binomial_log_likelihood(count.collapsed, others);
    successes += count.collapsed;
    failures += others;
  }
  return chi_squared_p(2 * (separate - binomial_log_likelihood(successes, failures)),
                       static_cast<double>(counts.size()) - 1);
}

std::optional<GroupTest> group_test(const Counts& counts) {
  if (counts.empty()) return std::nullopt;
  GroupTest test{.p = group_p(counts, false), .p_as_published = group_p(counts, true)};
  for (const auto& [group, count] : counts) test.counts.push_back({group, count.collapsed, count.stocks});
  return test;
}

Counts by_decade(const std::vector<ScaledStock>& stocks, const CollapseYears& collapses,
                 const HistorySettings& settings) {
  Counts counts;
  const auto decade = [](int year) { return std::to_string(year / 10 * 10); };
  for (std::size_t i = 0; i < stocks.size(); ++i) {
    std::map<std::string, int> years;
    for (int t = 0; t < stocks[i].size(); ++t)
      years[decade(stocks[i].first_year + t)] += present(stocks[i].b[t]) ? 1 : 0;
    for (const auto& [name, count] : years) counts[name].stocks += count >= settings.decade_years ? 1 : 0;
    if (const auto year = collapses[i]) ++counts[decade(stocks[i].first_year + *year)].collapsed;
  }
  std::erase_if(counts, [&](const auto& entry) { return entry.second.stocks < settings.decade_stocks; });
  return counts;
}

/// Groups the stocks by the combined values of the columns. A stock with no value in the first is skipped.
Counts by_columns(const std::vector<ScaledStock>& stocks, const CollapseYears& collapses,
                  const std::vector<std::string>& columns) {
  Counts counts;
  bool last_is_known = false;
  for (std::size_t i = 0; i < stocks.size(); ++i) {
    const auto& attributes = stocks[i].attributes;
    if (!attributes.contains(columns.front())) continue;
    last_is_known |= attributes.contains(columns.back());
    std::string group;
    for (const std::string& column : columns) {
      if (attributes.contains(column)) group += (group.empty() ? "" : " ") + attributes.at(column);
    }
    counts[group].collapsed += collapses[i] ? 1 : 0;
    ++counts[group].stocks;
  }
  return last_is_known ? counts : Counts();
}

CollapseFrequency frequency_under(const std::string& name, const kernels::Definition& definition,
                                  const std::vector<ScaledStock>& stocks, const HistorySettings& settings) {
  CollapseYears collapses;
  for (const ScaledStock& stock : stocks) {
    const auto flags = kernels::collapse_flags(stock.b, definition);
    const auto first = std::find(flags.begin(), flags.end(), kernels::Flag::yes);
    collapses.push_back(first == flags.end() ? std::nullopt
                                             : std::optional(static_cast<int>(first - flags.begin())));
  }
  return {.name = name,
          .collapsed = count_where(collapses, [](std::optional<int> year) { return year.has_value(); }),
          .decade = group_test(by_decade(stocks, collapses, settings)),
          .region = group_test(by_columns(stocks, collapses, {settings.region})),
          .subregion = group_test(by_columns(stocks, collapses, {settings.region, settings.subregion}))};
}

/// Counts the stocks that have a value in the column. If it is needed and none has, throws InputError.
std::size_t stocks_with(const std::vector<ScaledStock>& stocks, const std::string& column, bool is_needed) {
  const int known =
      count_where(stocks, [&](const ScaledStock& stock) { return stock.attributes.contains(column); });
  if (known > 0 || !is_needed) return known;
  throw input_error(
      "no stock has a value in a column \"{}\" to group by. Check the name, or add the column with {}.",
      column, option("--stock-table"));
}

}  // namespace

std::vector<CollapseFrequency> collapse_frequency(const std::vector<ScaledStock>& stocks,
                                                  const HistorySettings& settings, const Team& team,
                                                  Names& warnings) {
  const HistorySettings defaults;
  const std::size_t known =
      stocks_with(stocks, settings.region, settings.needs_region || settings.region != defaults.region);
  stocks_with(stocks, settings.subregion,
              settings.needs_subregion || settings.subregion != defaults.subregion);
  if (known < stocks.size()) {
    warnings.push_back(fmt::format("the counts by region leave out {} with no {}; {} names another column",
                                   counted(stocks.size() - known, "stock"), settings.region,
                                   option("--group")));
  }

  std::set<double> levels(settings.levels.begin(), settings.levels.end());
  levels.insert(settings.threshold);
  std::vector<Named<kernels::Definition>> definitions;
  definitions.reserve(levels.size() + 1);
  for (const double level : levels)
    definitions.push_back({fmt::format("{}", level), {kernels::Family::minimum, level}});
  definitions.push_back({"log_z", {kernels::Family::log_z, settings.log_z}});
  std::vector<CollapseFrequency> frequency(definitions.size());
  team.for_each(definitions.size(), [&](std::size_t i) {
    frequency[i] = frequency_under(definitions[i].name, definitions[i].value, stocks, settings);
  });
  return frequency;
}

}  // namespace shoal
