#include "host/stocks/layouts/selection.hpp"

#include <algorithm>
#include <map>

namespace shoal {
namespace {

/// Whether any pattern matches any of the names. Marks each pattern that does.
bool any_matches(const Names& patterns, const Names& names, std::vector<bool>& has_matched) {
  bool is_matched = false;
  for (std::size_t i = 0; i < patterns.size(); ++i) {
    const auto fits = [&](const std::string& name) { return !name.empty() && matches(name, patterns[i]); };
    if (std::any_of(names.begin(), names.end(), fits)) is_matched = has_matched[i] = true;
  }
  return is_matched;
}

}  // namespace

StockSelection::StockSelection(const ReadOptions& options)
    : options_(options), has_kept_(options.stocks.size()), has_excluded_(options.excluded.size()) {}

bool StockSelection::keeps(const Names& names) {
  const bool is_wanted = options_.stocks.empty() || any_matches(options_.stocks, names, has_kept_);
  const bool is_excluded = any_matches(options_.excluded, names, has_excluded_);
  if (is_wanted && !is_excluded) return true;
  rejected_.push_back(names.front());
  return false;
}

void StockSelection::check(Source& source) const {
  for (std::size_t i = 0; i < options_.stocks.size(); ++i) {
    if (has_kept_[i]) continue;
    if (rejected_.empty()) {
      warn(source, option("--stock", options_.stocks[i]) + " matches no stock");
      continue;
    }
    throw input_error(R"({}: {} matches no stock; the nearest is "{}". {} lists them.)", source.path,
                      given_option("--stock", options_.stocks[i]), nearest(options_.stocks[i], rejected_),
                      command_line("stocks"));
  }
  for (std::size_t i = 0; i < options_.excluded.size(); ++i) {
    if (!has_excluded_[i]) warn(source, option("--exclude", options_.excluded[i]) + " matches no stock");
  }
}

std::vector<std::size_t> filter_rows(SheetTable& table, const Names& conditions) {
  std::map<std::size_t, Names> wanted;
  for (const std::string& condition : conditions) {
    const auto [name, value] = split_assignment(condition, option("--where"));
    wanted[table.column(name, "Correct the name in " + option("--where") + ".")].push_back(value);
  }
  std::vector<std::size_t> columns;
  for (const auto& condition : wanted) {
    columns.push_back(condition.first);
    std::map<std::string_view, bool> verdicts;
    table.keep_rows(RowUse::deselected, [&](std::size_t row) {
      const auto [verdict, is_new] = verdicts.try_emplace(table.cell(row, condition.first), false);
      for (std::size_t i = 0; is_new && i < condition.second.size(); ++i)
        verdict->second |= matches(verdict->first, condition.second[i]);
      return verdict->second;
    });
    if (table.rows() > 0) continue;
    Names values;
    for (const auto& verdict : verdicts) values.push_back(clean_text(verdict.first));
    throw input_error("{}: no row has {} = {}. Give {} one of: {}.", table.source(),
                      table.header.headings[condition.first].name, listing(condition.second),
                      option("--where"), listing(values, 12));
  }
  return columns;
}

}  // namespace shoal
