#include <set>

#include "host/config/config.hpp"
#include "host/history/history.hpp"
#include "host/io/text.hpp"
#include "host/stats/distributions.hpp"
#include "kernels/series/definitions.hpp"

namespace shoal {
namespace {

/// Collapses and stocks, by group.
using Counts = std::map<std::string, std::array<int, 2>>;
using CollapseYears = std::vector<std::optional<int>>;

double binomial_log_likelihood(double successes, double failures) {
  const auto term = [&](double count) {
    return count > 0 ? count * std::log(count / (successes + failures)) : 0;
  };
  return term(successes) + term(failures);
}

/// The deviance test of the group as a factor. The published one took each group's total for its
/// non-collapses.
double group_p(const Counts& counts, bool as_published) {
  double separate = 0;
  double successes = 0;
  double failures = 0;
  for (const auto& [group, count] : counts) {
    const int others = as_published ? count[1] : std::max(count[1] - count[0], 0);
    separate += binomial_log_likelihood(count[0], others);
    successes += count[0];
    failures += others;
  }
  return chi_squared_p(2 * (separate - binomial_log_likelihood(successes, failures)),
                       static_cast<double>(counts.size()) - 1);
}

Json tested(const Counts& counts) {
  if (counts.empty()) return nullptr;
  return {{"counts", counts}, {"p", group_p(counts, false)}, {"p_as_published", group_p(counts, true)}};
}

Counts by_decade(const std::vector<ScaledStock>& stocks, const CollapseYears& collapses,
                 const Config& config) {
  Counts counts;
  const auto decade = [](int year) { return std::to_string(year / 10 * 10); };
  for (std::size_t i = 0; i < stocks.size(); ++i) {
    std::map<std::string, int> years;
    for (int t = 0; t < stocks[i].size(); ++t)
      years[decade(stocks[i].first_year + t)] += present(stocks[i].b[t]) ? 1 : 0;
    for (const auto& [name, count] : years)
      counts[name][1] += count >= config.integer("history.decade_years") ? 1 : 0;
    if (const auto year = collapses[i]) ++counts[decade(stocks[i].first_year + *year)][0];
  }
  std::erase_if(counts,
                [&](const auto& entry) { return entry.second[1] < config.integer("history.decade_stocks"); });
  return counts;
}

/// By the values of these columns together. A stock needs a value in the first.
Counts by_columns(const std::vector<ScaledStock>& stocks, const CollapseYears& collapses,
                  const std::vector<std::string>& columns) {
  Counts counts;
  bool last_is_known = false;
  for (std::size_t i = 0; i < stocks.size(); ++i) {
    const auto& attributes = stocks[i].attributes;
    if (!attributes.contains(columns.front())) continue;
    last_is_known |= attributes.contains(columns.back());
    std::string group;
    for (const std::string& column : columns)
      group += attributes.contains(column) ? (group.empty() ? "" : " ") + attributes.at(column) : "";
    counts[group][0] += collapses[i] ? 1 : 0;
    ++counts[group][1];
  }
  return last_is_known ? counts : Counts();
}

Json frequency_under(const kernels::Definition& definition, const std::vector<ScaledStock>& stocks,
                     const Config& config) {
  CollapseYears collapses;
  for (const ScaledStock& stock : stocks) {
    const auto flags = kernels::collapse_flags(stock.b, definition);
    const auto first = std::find(flags.begin(), flags.end(), kernels::Flag::yes);
    collapses.push_back(first == flags.end() ? std::nullopt
                                             : std::optional(static_cast<int>(first - flags.begin())));
  }
  const std::string region = config.text("history.region");
  return {{"collapsed", std::ssize(stocks) - std::count(collapses.begin(), collapses.end(), std::nullopt)},
          {"decade", tested(by_decade(stocks, collapses, config))},
          {"region", tested(by_columns(stocks, collapses, {region}))},
          {"subregion", tested(by_columns(stocks, collapses, {region, config.text("history.subregion")}))}};
}

}  // namespace

Json collapse_frequency(const std::vector<ScaledStock>& stocks, const Config& config, Warnings& warnings) {
  for (const std::string key : {"history.region", "history.subregion"}) {
    const std::string column = config.text(key);
    const auto known = std::count_if(stocks.begin(), stocks.end(), [&](const ScaledStock& stock) {
      return stock.attributes.contains(column);
    });
    if (known == 0 && is_changed(config, key)) {
      throw input_error(
          "no stock has a value in a column \"{}\" to group by. Check the name, or add the column with "
          "--stock-table.",
          column);
    }
    if (key == "history.region" && known < std::ssize(stocks)) {
      warnings.push_back(
          fmt::format("the counts by region leave out {} with no {}; --group names another column",
                      counted(stocks.size() - known, "stock"), column));
    }
  }
  const std::vector<double> listed = config.numbers("history.levels");
  std::set<double> levels(listed.begin(), listed.end());
  levels.insert(config.number("threshold"));
  Json frequency = Json::object();
  for (const double level : levels)
    frequency[fmt::format("{}", level)] = frequency_under({kernels::Family::minimum, level}, stocks, config);
  frequency["log_z"] = frequency_under({kernels::Family::log_z, config.number("log_z")}, stocks, config);
  return frequency;
}

}  // namespace shoal
