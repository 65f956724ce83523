#include "kernels/harvest.hpp"

#include <algorithm>

namespace shoal::kernels {

std::vector<double> unfished_numbers(std::span<const AgeClass> ages) {
  std::vector<double> numbers(ages.size(), 1.0);
  for (std::size_t age = 1; age < ages.size(); ++age)
    numbers[age] = numbers[age - 1] * std::exp(-ages[age - 1].mortality);
  numbers.back() /= -std::expm1(-ages.back().mortality);
  double biomass = 0;
  for (std::size_t age = 0; age < ages.size(); ++age) biomass += ages[age].weight * numbers[age];
  for (double& number : numbers) number /= biomass;
  return numbers;
}

void HarvestTotals::reset(const HarvestTrial& trial) {
  const auto scenarios = static_cast<std::size_t>(trial.scenario_count());
  sums.assign(scenarios * Yield::count * YieldTerm::count, {});
  series_below.assign(scenarios * trial.settings.horizon, 0);
}

void HarvestTotals::add(int row, std::span<const float> own, std::span<const float> of_first_rule) {
  std::array<SplitSum, YieldTerm::count> part;
  for (std::size_t i = 0; i < own.size(); ++i) {
#pragma GCC unroll 4
    for (int term = 0; term < YieldTerm::count; ++term)
      part[term].add(YieldTerm::of(term, own[i], of_first_rule[i]));
  }
  for (int term = 0; term < YieldTerm::count; ++term) sums[row * YieldTerm::count + term].merge(part[term]);
}

}  // namespace shoal::kernels
