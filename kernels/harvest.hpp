// A trial of harvest control rules, and the sums that are kept of it (docs/harvest-methods.md). Biomass and
// quotas are in units of the unfished biomass.
#pragma once

#include <array>
#include <cmath>
#include <span>
#include <vector>

#include "kernels/fixed_point.hpp"
#include "shoal/model.hpp"

namespace shoal::kernels {

struct HarvestRule {
  RuleKind kind = RuleKind::constant;
  double rate = 0;
  double limit = 0;
  double trigger = 1;
  double quota = 0;  ///< of a fixed catch

  // The limits on the quota, in the order in which they apply. The defaults change nothing.
  double max_rate = infinity;    ///< as a share of the estimate
  double max_change = infinity;  ///< as a share of last year's quota
  double max_quota = infinity;
  double min_quota = 0;  ///< a smaller quota becomes 0

  [[nodiscard]] bool has_limits() const {
    return std::isfinite(max_rate) || std::isfinite(max_change) || std::isfinite(max_quota) || min_quota > 0;
  }
  bool operator==(const HarvestRule&) const = default;
};

struct AgeClass {
  double weight = 0;
  double maturity = 0;
  double selectivity = 0;  ///< the largest in a table is 1
  double mortality = 0;    ///< instantaneous, per year
};

/// Returns the numbers at age of the unfished equilibrium whose total biomass is 1. The last age is a plus
/// group.
std::vector<double> unfished_numbers(std::span<const AgeClass> ages);

/// The biomass that drives production or recruitment is held above this. A stock that dies out would
/// otherwise underflow sooner in a float than in a double.
constexpr double least_biomass = 1e-18;

/// A GPU keeps the numbers at age and the lagged biomass in shared memory, which these limits fit.
constexpr int most_ages = 200;
constexpr int longest_lag = 30;

struct HarvestSettings {
  int lag = 1;  ///< years between biomass and the assessment of it
  int horizon = 50;
  double observation_sd = 0.2;
  double observation_phi = 0;
  double observation_bias = 1;
  double inertia = 0;
  double catch_sd = 0;
  double max_take = 0.9;
  double threshold = 0.25;
  int start_year = 0;        ///< the year of the production series from which the rules run
  double start_biomass = 1;  ///< the biomass in that year, and as the assessment sees it in earlier years
  double last_quota = 0;     ///< of the year before, for `max_change`; 0 waives that limit
};

/// Every rule runs under every steepness. Such a pair is a *scenario*, and they are numbered by steepness and
/// then by rule.
struct HarvestTrial {
  HarvestSettings settings;
  std::vector<HarvestRule> rules;
  /// The share of production, or of recruitment, that is left at a fifth of the unfished level.
  std::vector<double> steepness{1};
  /// If there are any, the stock is age-structured, and its production series holds recruitment deviations.
  std::vector<AgeClass> ages;
  /// The age composition at the start, on any scale. If it is empty, the composition is the unfished one.
  std::vector<double> start_numbers;

  [[nodiscard]] int scenario_count() const { return static_cast<int>(rules.size() * steepness.size()); }
};

/// The performance measures of one scenario on one series.
struct Yield {
  enum : int {
    mean_catch,
    catch_change,
    years_closed,
    minimum,
    collapsed,
    years_below,
    mean_biomass,
    longest_closure,
    count
  };

  SHOAL_HOST_DEVICE static int row(int scenario, int measure) { return scenario * count + measure; }
};

/// What is summed of a measure. The difference is from the first rule, on the same series and under the same
/// steepness.
struct YieldTerm {
  enum : int { value, square, difference, difference_square, count };

  /// A larger measure would overflow the sum of squares. Only a steepness near 0.2, under which nothing
  /// bounds the stock, can give one.
  static constexpr float largest_measure = 5000;

  SHOAL_HOST_DEVICE static double of(int term, float own, float of_first_rule) {
    const auto bounded = [](float measure) { return measure < largest_measure ? measure : largest_measure; };
    const double base = static_cast<double>(bounded(own)) - (term >= difference ? bounded(of_first_rule) : 0);
    return term == square || term == difference_square ? base * base : base;
  }
};

struct HarvestTotals {
  std::vector<SplitSum> sums;               ///< [scenario][Yield][YieldTerm]
  std::vector<std::uint64_t> series_below;  ///< [scenario][year]: the series that are under the threshold

  void reset(const HarvestTrial& trial);

  /// Adds one measure of several series.
  void add(int row, std::span<const float> own, std::span<const float> of_first_rule);

  bool operator==(const HarvestTotals&) const = default;
};

}  // namespace shoal::kernels
