#include "host/stocks/series/subset_sum.hpp"

#include <algorithm>
#include <cmath>

#include "shoal/model.hpp"

namespace shoal {
namespace {

/// The largest power of ten, from 1,000 down, of which every value is a multiple; 0 if there is none.
double rounding_unit(const YearlyAmounts& values) {
  for (int power = 3; power >= -6; --power) {
    const double unit = std::pow(10.0, power);
    const auto is_off = [&](double value) { return std::abs(std::remainder(value / unit, 1)) > 1e-4; };
    if (std::none_of(values.begin(), values.end(), is_off)) return unit;
  }
  return 0;
}

/// A depth-first search that takes or leaves each candidate. Amounts are never negative, so a branch ends as
/// soon as its sum is too large in any year, or can no longer become large enough.
class SubsetSearch {
 public:
  SubsetSearch(const YearlyAmounts& target, const std::vector<const YearlyAmounts*>& candidates,
               std::int64_t& budget)
      : target_(target),
        candidates_(candidates),
        budget_(budget),
        unit_(rounding_unit(target)),
        remaining_(candidates.size() + 1, YearlyAmounts(target.size())) {
    for (std::size_t i = candidates.size(); i-- > 0;) {
      for (std::size_t t = 0; t < target.size(); ++t) remaining_[i][t] = remaining_[i + 1][t] + at_most(i, t);
    }
  }

  SubsetSum run() && {
    const YearlyAmounts zeros(target_.size());
    if (!extend(0, zeros, zeros)) return {};
    return {members_, is_beyond_chance_};
  }

 private:
  /// A value that is missing could be any amount.
  [[nodiscard]] double at_most(std::size_t i, std::size_t t) const {
    return present((*candidates_[i])[t]) ? (*candidates_[i])[t] : INFINITY;
  }

  /// Each of the terms and the total may have been rounded by half a unit.
  [[nodiscard]] double tolerance(std::size_t t, std::size_t terms) const {
    constexpr double most_share = 0.1;
    constexpr double six_digits = 1e-5;
    return std::fmin(0.5 * unit_ * static_cast<double>(terms + 1), most_share * target_[t]) +
           six_digits * target_[t];
  }

  // NOLINTNEXTLINE(misc-no-recursion): the depth is the number of candidates, which the caller limits
  bool extend(std::size_t next, const YearlyAmounts& least, const YearlyAmounts& most) {
    budget_ -= std::ssize(target_);
    if (budget_ < 0) return false;
    const std::size_t terms = members_.size() + candidates_.size() - next;
    for (std::size_t t = 0; t < target_.size(); ++t) {
      const double slack = tolerance(t, terms);
      if (least[t] > target_[t] + slack || most[t] + remaining_[next][t] < target_[t] - slack) return false;
    }
    if (next == candidates_.size()) return accept(least);
    YearlyAmounts new_least = least;
    YearlyAmounts new_most = most;
    for (std::size_t t = 0; t < target_.size(); ++t) {
      new_least[t] += std::fmax((*candidates_[next])[t], 0);
      new_most[t] += at_most(next, t);
    }
    members_.push_back(next);
    if (extend(next + 1, new_least, new_most)) return true;
    members_.pop_back();
    return extend(next + 1, least, most);
  }

  bool accept(const YearlyAmounts& sums) {
    std::vector<std::size_t> matches;
    double bits = 0;
    for (std::size_t t = 0; t < target_.size(); ++t) {
      const double slack = tolerance(t, members_.size());
      if (!(target_[t] > 0 && std::abs(sums[t] - target_[t]) <= slack)) continue;
      matches.push_back(t);
      bits += std::log2(target_[t] / slack);
    }
    // Members with many gaps would fit any target, so a quarter of the years must really match.
    const auto years = std::count_if(target_.begin(), target_.end(), [](double value) { return value > 0; });
    if (matches.empty() || 4 * std::ssize(matches) < years) return false;
    // One of the 2^n subsets matches by chance about once in 2^(bits - n) tables.
    constexpr double spare_bits = 15;
    is_beyond_chance_ = matches.size() >= 3 && bits >= static_cast<double>(candidates_.size()) + spare_bits &&
                        have_varying_shares(matches);
    return true;
  }

  /// Under fixed quota shares of 50%, 30% and 20%, the first fleet equals the other two without being their
  /// total.
  [[nodiscard]] bool have_varying_shares(const std::vector<std::size_t>& years) const {
    return std::any_of(members_.begin(), members_.end(), [&](std::size_t member) {
      double lowest = INFINITY;
      double highest = 0;
      for (const std::size_t t : years) {
        const double amount = std::fmax((*candidates_[member])[t], 0);
        lowest = std::fmin(lowest, (amount + tolerance(t, 2)) / target_[t]);
        highest = std::fmax(highest, (amount - tolerance(t, 2)) / target_[t]);
      }
      return highest > lowest;
    });
  }

  const YearlyAmounts& target_;
  const std::vector<const YearlyAmounts*>& candidates_;
  std::int64_t& budget_;
  double unit_;
  std::vector<YearlyAmounts> remaining_;  ///< the most that the candidates from each index on can add
  std::vector<std::size_t> members_;
  bool is_beyond_chance_ = false;
};

}  // namespace

SubsetSum find_subset_sum(const YearlyAmounts& target, const std::vector<const YearlyAmounts*>& candidates,
                          std::int64_t& budget) {
  return SubsetSearch(target, candidates, budget).run();
}

}  // namespace shoal
