#include "host/stocks/series/totals.hpp"

#include <algorithm>
#include <bit>

#include "host/tables/words.hpp"
#include "kernels/series/moments.hpp"

namespace shoal {
namespace {

using Indices = std::vector<std::size_t>;

class TotalFinder {
 public:
  TotalFinder(std::vector<SeriesPart>& list, Parts& parts, Names& doubts)
      : list_(list), parts_(parts), doubts_(doubts) {}

  void find_by_labels() {
    for (std::size_t i = 0; i < list_.size(); ++i) {
      list_[i].is_whole_sum = part(i).totals != 0;
      for (const Parts::Id whole : parts_.enclosing_parts(list_[i].id)) {
        const std::size_t index = index_of(list_, whole);
        if (index < list_.size() && list_[index].id == whole) list_[index].inside.insert(i);
      }
    }
  }

  /// In a series that does not add up, such as an index, a subtotal's label is all that there is to go by.
  void trust_subtotal_labels() {
    budget_ = 100 * std::ssize(list_);
    for (std::size_t i = 0; i < list_.size(); ++i) {
      if (part(i).doubtful == 0 || !is_total_label(part(i).name)) continue;
      const Indices others = siblings(i, part(i).doubtful);
      if (!others.empty()) include(i, others);
    }
  }

  void find_by_values(const ReadingsByYear& years, TotalsByValue where) {
    // Steps for each reading. They keep the time in proportion to the file's size, and real tables need few.
    constexpr std::int64_t steps = 2000;
    for (const auto& [year, readings] : years) budget_ += steps * std::ssize(readings);
    Indices order;
    for (std::size_t i = 0; i < list_.size(); ++i) {
      const bool is_tried = where != TotalsByValue::doubtful_labels || part(i).doubtful != 0;
      if (is_tried && list_[i].inside.empty() && part(i).totals == 0 && !part(i).is_requested)
        order.push_back(i);
    }
    if (order.empty() || list_.size() < 2) return;
    if (!tabulate(years)) return warn_of_unchecked(order);
    // Subtotals are found first, so that each stands for its parts when a larger total is looked at.
    std::stable_sort(order.begin(), order.end(), [&](auto a, auto b) { return sizes_[a] < sizes_[b]; });
    for (const std::size_t i : order) {
      if (!(sizes_[i] > 0)) continue;
      if (part(i).doubtful != 0 && (where != TotalsByValue::areas || is_of_area(i, part(i).doubtful)))
        settle_doubtful(i);
      if (part(i).major_areas != 0 && list_[i].inside.empty()) settle_major_area(i);
      for (std::size_t at = 0; at < part(i).values.size() && where != TotalsByValue::doubtful_labels; ++at) {
        const Coordinate& coordinate = part(i).coordinates[at];
        const bool adds_up = where != TotalsByValue::areas || coordinate.dimension == Dimension::area;
        if (adds_up && list_[i].inside.empty() && !coordinate.is_date && !coordinate.is_requested && at < 32)
          try_as_total(i, 1U << at);
      }
    }
  }

 private:
  [[nodiscard]] const Parts::Part& part(std::size_t index) const { return parts_[list_[index].id]; }

  [[nodiscard]] bool is_of_area(std::size_t index, std::uint32_t mask) const {
    return part(index).coordinates.at(std::countr_zero(mask)).dimension == Dimension::area;
  }

  /// Returns false if the parts are too many and too sparse, as those of single landings are.
  bool tabulate(const ReadingsByYear& years) {
    constexpr std::int64_t steps_for_a_cell = 50;
    if (std::ssize(list_) * std::ssize(years) * steps_for_a_cell > budget_) return false;
    amounts_.assign(list_.size(), YearlyAmounts(years.size(), missing));
    std::size_t t = 0;
    for (const auto& [year, readings] : years) {
      for (const Reading& reading : readings) {
        double& amount = amounts_[index_of(list_, reading.part)][t];
        amount = std::fmax(amount, 0) + reading.value;
      }
      ++t;
    }
    for (const YearlyAmounts& amounts : amounts_)
      sizes_.push_back(std::fmax(mean(present_values(amounts)), 0));
    return true;
  }

  void warn_of_unchecked(const Indices& indices) {
    const auto is_subtotal = [&](std::size_t i) {
      return part(i).doubtful != 0 && is_total_label(part(i).name);
    };
    if (const auto found = std::find_if(indices.begin(), indices.end(), is_subtotal); found != indices.end())
      doubts_.push_back(
          fmt::format("\"{}\" may be a total, but the parts are too many to tell, so it was added to them",
                      part(*found).name));
  }

  /// The other parts that differ from this one only in the coordinates of the mask, and do not include it.
  Indices siblings(std::size_t index, std::uint32_t mask) {
    Indices found;
    budget_ -= std::ssize(list_);
    if (budget_ < 0) return found;
    const std::vector<Parts::Id>& own = part(index).values;
    for (std::size_t i = 0; i < list_.size(); ++i) {
      const std::vector<Parts::Id>& other = part(i).values;
      bool agrees = i != index && other.size() == own.size() && (part(i).totals & mask) == 0;
      for (std::size_t at = 0; agrees && at < own.size(); ++at)
        agrees = other[at] == own[at] || (at < 32 && (mask >> at & 1U) != 0);
      if (agrees && !list_[i].inside.contains(index)) found.push_back(i);
    }
    return found;
  }

  /// Those that no other of them includes, the largest first.
  Indices outermost(Indices indices) {
    std::set<std::size_t> inner;
    for (const std::size_t i : indices) inner.insert(list_[i].inside.begin(), list_[i].inside.end());
    budget_ -= std::ssize(inner);
    std::erase_if(indices, [&](std::size_t i) { return inner.contains(i); });
    std::stable_sort(indices.begin(), indices.end(), [&](auto a, auto b) { return sizes_[a] > sizes_[b]; });
    return indices;
  }

  /// The members, by their index in `list_`, of a subset of `others` that adds up to the part.
  SubsetSum summands(std::size_t index, Indices others) {
    constexpr std::size_t most_candidates = 300;
    const YearlyAmounts& target = amounts_[index];
    budget_ -= std::ssize(others) * std::ssize(target);
    if (budget_ < 0) return {};
    std::erase_if(others, [&](std::size_t i) {
      bool shares_a_year = false;
      for (std::size_t t = 0; t < target.size(); ++t) {
        if (amounts_[i][t] > 1.1 * target[t]) return true;
        shares_a_year |= present(amounts_[i][t] + target[t]);
      }
      return !shares_a_year;
    });
    others = outermost(std::move(others));
    if (others.empty() || others.size() > most_candidates) return {};
    std::vector<const YearlyAmounts*> candidates;
    for (const std::size_t i : others) candidates.push_back(&amounts_[i]);
    // One hard search must leave steps for the other parts.
    const std::int64_t allowed = budget_ / 4;
    std::int64_t left = allowed;
    SubsetSum found = find_subset_sum(target, candidates, left);
    budget_ -= allowed - left;
    for (std::size_t& member : found.members) member = others[member];
    return found;
  }

  void include(std::size_t total, const Indices& members) {
    std::set<std::size_t> all(members.begin(), members.end());
    for (const std::size_t i : members) all.insert(list_[i].inside.begin(), list_[i].inside.end());
    for (std::size_t i = 0; i < list_.size(); ++i) {
      if (i == total || list_[i].inside.contains(total)) list_[i].inside.insert(all.begin(), all.end());
    }
    list_[total].is_whole_sum = true;
  }

  [[nodiscard]] std::string names_of(const Indices& indices) const {
    Names names;
    for (const std::size_t i : indices) names.push_back(part(i).name);
    std::sort(names.begin(), names.end());
    return listing(names);
  }

  void try_as_total(std::size_t index, std::uint32_t mask) {
    const SubsetSum found = summands(index, siblings(index, mask));
    if (!found.is_beyond_chance) return;
    include(index, found.members);
    doubts_.push_back(
        fmt::format("\"{}\" equals the sum of {}, so it was taken for their total and counted once",
                    part(index).name, names_of(found.members)));
  }

  /// Whether the part is about the sum of the others in nearly every year, as a total with a slip in it is.
  /// If `may_exceed`, it may also be far more, as a total is when only some of its parts are listed.
  [[nodiscard]] bool is_near_sum(std::size_t index, const Indices& others, bool may_exceed) const {
    std::vector<double> ratios;
    for (std::size_t t = 0; t < amounts_[index].size(); ++t) {
      double sum = 0;
      for (const std::size_t i : others) sum += std::fmax(amounts_[i][t], 0);
      if (amounts_[index][t] > 0 && sum > 0) ratios.push_back(amounts_[index][t] / sum);
    }
    return !ratios.empty() && quantile(ratios, 0.1) > 0.95 && (may_exceed || quantile(ratios, 0.6) < 1.2);
  }

  /// "Area 27" includes "Subarea 4", whose code does not say so, if it is the only area and is large enough.
  void settle_major_area(std::size_t index) {
    const std::uint32_t mask = part(index).major_areas;
    const Indices others = outermost(siblings(index, mask));
    const auto is_subarea = [&](std::size_t i) { return (part(i).subareas & mask) != 0; };
    if (!std::all_of(others.begin(), others.end(), is_subarea) || !is_near_sum(index, others, true)) return;
    include(index, others);
    list_[index].is_whole_sum = false;
    doubts_.push_back(fmt::format("\"{}\" was taken to include {}", part(index).name, names_of(others)));
  }

  /// A blank label or a subtotal's is a total if the values say so, or else if its words do.
  void settle_doubtful(std::size_t index) {
    const Indices others = siblings(index, part(index).doubtful);
    if (others.empty() && budget_ >= 0) return;
    if (const SubsetSum found = summands(index, others); !found.members.empty())
      return include(index, found.members);
    Indices namesakes;
    const Names words = is_total_label(part(index).name) ? words_beside_total(part(index).name) : Names();
    std::copy_if(others.begin(), others.end(), std::back_inserter(namesakes), [&](std::size_t i) {
      const std::string name = folded(part(i).name);
      const auto is_in_name = [&](std::string_view word) {
        return contains(name, word.substr(0, word.size() - (word.ends_with('s') ? 1 : 0)));
      };
      return !words.empty() && std::all_of(words.begin(), words.end(), is_in_name) &&
             !has_listed_word(words_of(name), "non other");
    });
    const Indices members = outermost(namesakes.empty() ? others : namesakes);
    const bool is_general = has_listed_word(words_of(folded(part(index).name)), "combined") && words.empty();
    if (!namesakes.empty() || is_near_sum(index, members, is_general)) {
      include(index, members);
      doubts_.push_back(fmt::format("\"{}\" was taken for the total of {}, though it is not their exact sum",
                                    part(index).name, names_of(members)));
    } else {
      doubts_.push_back(
          fmt::format("\"{}\" could be a total, but is no sum of other parts, so it was added to them",
                      part(index).name));
    }
  }

  std::vector<SeriesPart>& list_;
  Parts& parts_;
  Names& doubts_;
  std::vector<YearlyAmounts> amounts_;
  std::vector<double> sizes_;  ///< the mean amount of each part
  std::int64_t budget_ = 0;
};

}  // namespace

std::size_t index_of(const std::vector<SeriesPart>& list, Parts::Id id) {
  return std::partition_point(list.begin(), list.end(),
                              [&](const SeriesPart& part) { return part.id < id; }) -
         list.begin();
}

std::vector<SeriesPart> find_totals(const ReadingsByYear& years, const std::vector<Parts::Id>& blank_parts,
                                    Parts& parts, TotalsByValue by_value, Names& doubts) {
  std::set<Parts::Id> ids;
  for (const Parts::Id id : blank_parts) {
    // A total that is always blank says nothing, and is not a part that the sum lacks.
    if (parts[id].totals == 0 && parts[id].doubtful == 0) ids.insert(id);
  }
  for (const auto& [year, readings] : years) {
    for (const Reading& reading : readings) {
      if (reading.part != Parts::undivided) ids.insert(reading.part);
    }
  }
  std::vector<SeriesPart> list;
  list.reserve(ids.size() + 1);
  // The value of a whole year, from another file, stands alone in its year.
  list.push_back({Parts::undivided});
  for (const Parts::Id id : ids) list.push_back({id});
  TotalFinder finder(list, parts, doubts);
  finder.find_by_labels();
  if (by_value == TotalsByValue::nowhere) {
    finder.trust_subtotal_labels();
  } else {
    finder.find_by_values(years, by_value);
  }
  return list;
}

}  // namespace shoal
