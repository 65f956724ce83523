#include "host/stocks/series/part_sums.hpp"

#include <algorithm>

namespace shoal {
namespace {

std::vector<Parts::Id> parts_of(const std::vector<std::pair<int, Parts::Id>>& blanks) {
  std::vector<Parts::Id> ids;
  ids.reserve(blanks.size());
  for (const auto& [year, id] : blanks) ids.push_back(id);
  return ids;
}

}  // namespace

PartSums::PartSums(const ReadingsByYear& years, const std::vector<std::pair<int, Parts::Id>>& blanks,
                   Parts& parts, TotalsByValue by_value)
    : parts_(parts),
      list_(find_totals(years, parts_of(blanks), parts, by_value, doubts_)),
      innermost_(list_.size()),
      covered_by_(list_.size()),
      is_counted_(list_.size()) {
  for (std::size_t i = 0; i < list_.size(); ++i) {
    for (const std::size_t inner : list_[i].inside) {
      if (list_[inner].inside.empty()) innermost_[i].push_back(inner);
    }
    const Parts::Part& part = parts_[list_[i].id];
    has_totals_ |= !list_[i].inside.empty() || part.totals != 0;
    if (!innermost_[i].empty()) continue;
    innermost_[i] = {i};
    if (i > 0 && !part.is_dated && part.totals == 0) undated_.push_back(i);
  }
  for (const auto& [year, id] : blanks) {
    const std::size_t index = index_of(list_, id);
    if (index < list_.size() && list_[index].id == id && list_[index].inside.empty())
      blanks_[year].push_back(index);
  }
}

PartSums::Indices PartSums::cover(Indices indices) {
  ++covers_;
  const auto totals = [&](std::size_t i) { return parts_[list_[i].id].totals; };
  if (has_totals_) {
    std::stable_sort(indices.begin(), indices.end(), [&](std::size_t a, std::size_t b) {
      return std::pair(list_[a].inside.size(), totals(a)) > std::pair(list_[b].inside.size(), totals(b));
    });
  }
  std::set<std::uint32_t> kinds_of_total;
  std::erase_if(indices, [&](std::size_t i) {
    const Indices& inner = innermost_[i];
    if (std::any_of(inner.begin(), inner.end(), [&](auto each) { return is_covered(each); })) return true;
    // The total of a quarter and the total of a gear overlap, even if the file has no row for the overlap.
    const auto crosses = [&](std::uint32_t other) {
      return (other & ~totals(i)) != 0 && (totals(i) & ~other) != 0;
    };
    if (std::any_of(kinds_of_total.begin(), kinds_of_total.end(), crosses)) return true;
    if (totals(i) != 0) kinds_of_total.insert(totals(i));
    for (const std::size_t each : inner) covered_by_[each] = covers_;
    return false;
  });
  return indices;
}

void PartSums::drop_included(std::vector<Reading>& readings) {
  Indices indices;
  for (const Reading& reading : readings) {
    if (indices.empty() || list_[indices.back()].id != reading.part)
      indices.push_back(index_of(list_, reading.part));
  }
  Indices kept = cover(indices);
  for (const std::size_t i : kept) {
    is_counted_[i] = true;
    if (kept.size() < indices.size() && !list_[i].inside.empty()) used_totals_.insert(i);
  }
  if (kept.size() == indices.size()) return;
  std::sort(kept.begin(), kept.end());
  std::erase_if(readings, [&](const Reading& reading) {
    return !std::binary_search(kept.begin(), kept.end(), index_of(list_, reading.part));
  });
}

void PartSums::check_complete(int year, bool expects_every_part) {
  // Part 0 is the whole year.
  if (is_covered(0)) return;
  constexpr std::size_t most_named = 3;
  std::set<std::string> names;
  const auto add = [&](const Indices& expected) {
    for (auto i = expected.begin(); i != expected.end() && names.size() <= most_named; ++i) {
      if (!is_covered(*i)) names.insert(parts_[list_[*i].id].name);
    }
  };
  if (blanks_.contains(year)) add(blanks_.at(year));
  if (expects_every_part) add(undated_);
  if (names.empty()) return;
  Names first(names.begin(), names.end());
  if (first.size() > most_named) first.back() = "others";
  lacking_.push_back(fmt::format("{} ({})", year, joined(first, ", ")));
}

void PartSums::check_totals(int year, const std::vector<Reading>& readings) {
  if (!has_totals_) return;
  std::map<std::size_t, double> amounts;
  for (const Reading& reading : readings) amounts[index_of(list_, reading.part)] += reading.value;
  bool is_exceeded = false;
  bool is_unequal = false;
  for (const auto& [total, amount] : amounts) {
    Indices inside;
    for (const std::size_t i : list_[total].inside) {
      if (amounts.contains(i)) inside.push_back(i);
    }
    if (inside.empty()) continue;
    double sum = 0;
    const Indices counted = cover(inside);
    for (const std::size_t i : counted) sum += amounts.at(i);
    // Totals and parts are rounded separately.
    const double slack =
        0.01 * amount + std::fmin(0.5 * static_cast<double>(counted.size() + 1), 0.25 * amount);
    const Indices& inner = innermost_[total];
    const bool has_all = std::all_of(inner.begin(), inner.end(), [&](auto each) { return is_covered(each); });
    const std::string place = fmt::format("{} ({})", year, parts_[list_[total].id].name);
    if (sum > amount + slack && !std::exchange(is_exceeded, true)) exceeded_.push_back(place);
    if (sum < amount - slack && has_all && list_[total].is_whole_sum && !std::exchange(is_unequal, true))
      unequal_.push_back(place);
  }
}

std::string PartSums::counted_parts() const {
  Names names;
  for (std::size_t i = 1; i < list_.size(); ++i) {
    if (!is_counted_[i]) continue;
    if (parts_[list_[i].id].is_dated) return "the rows of each year";
    names.push_back(parts_[list_[i].id].name);
  }
  std::sort(names.begin(), names.end());
  return listing(names, 12);
}

void PartSums::report(const std::string& name, Stock& stock) const {
  constexpr std::size_t most_doubts = 3;
  Names totals;
  for (const std::size_t i : used_totals_) totals.push_back(parts_[list_[i].id].name);
  std::sort(totals.begin(), totals.end());
  if (!totals.empty()) {
    stock.notes.push_back(
        fmt::format("rows of \"{}\" that a total or a larger area includes were counted once, in {}", name,
                    listing(totals)));
  }
  for (std::size_t i = 0; i < std::min(doubts_.size(), most_doubts); ++i)
    stock.warnings.push_back(fmt::format("in the sum of \"{}\", {}", name, doubts_[i]));
  if (doubts_.size() > most_doubts)
    stock.warnings.back() +=
        fmt::format("; the same may hold for {} more parts", doubts_.size() - most_doubts);
  if (!lacking_.empty()) {
    stock.warnings.push_back(fmt::format(
        "the sum of \"{}\" lacks a part, which counts as zero, in {}; write 0 where nothing was caught", name,
        listing(lacking_, 6)));
  }
  if (!exceeded_.empty()) {
    stock.warnings.push_back(fmt::format(
        "a total of \"{}\" is less than the sum of its parts in {}; the total is used, so check the labels",
        name, listing(exceeded_, 6)));
  }
  if (!unequal_.empty()) {
    stock.warnings.push_back(
        fmt::format("a total of \"{}\" is more than the sum of its parts in {}; the total is used", name,
                    listing(unequal_, 6)));
  }
}

}  // namespace shoal
