#include "kernels/series/definitions.hpp"

#include "kernels/series/moments.hpp"

namespace shoal::kernels {
namespace {

/// Index of the highest positive value in [first, end), the latest of equals; -1 if there is none.
int peak_index(std::span<const double> biomass, int first, int end) {
  int peak = -1;
  for (int t = std::max(first, 0); t < end; ++t) {
    if (biomass[t] > 0 && (peak < 0 || biomass[t] >= biomass[peak])) peak = t;
  }
  return peak;
}

bool fell_from(std::span<const double> biomass, int year, int peak, double level) {
  return peak >= 0 && at_most(biomass[year], level * biomass[peak]);
}

template <class Rule>
std::vector<Flag> flag_years(std::span<const double> values, Rule collapsed) {
  std::vector<Flag> flags(values.size(), Flag::not_evaluable);
  for (int t = 0; t < std::ssize(values); ++t) {
    if (present(values[t])) flags[t] = collapsed(t) ? Flag::yes : Flag::no;
  }
  return flags;
}

std::vector<Flag> log_z_flags(std::span<const double> biomass, double level) {
  std::vector<double> z;
  for (const double value : biomass) z.push_back(value > 0 ? std::log(value) : missing);
  const std::vector<double> logs = present_values(z);
  const bool varies = std::adjacent_find(logs.begin(), logs.end(), std::not_equal_to<>()) != logs.end();
  const double centre = mean(logs);
  const double spread = varies ? standard_deviation(logs) : missing;
  for (double& value : z) value = (value - centre) / spread;
  return flag_years(z, [&](int t) { return z[t] <= level; });
}

std::vector<Flag> process_flags(std::span<const double> biomass, const Definition& definition) {
  std::vector<Flag> flags;
  for (const ProcessYear& year : process_states(biomass, definition)) {
    const Flag collapsed = year.state == State::collapsed ? Flag::yes : Flag::no;
    flags.push_back(year.state == State::not_evaluable ? Flag::not_evaluable : collapsed);
  }
  return flags;
}

}  // namespace

std::vector<ProcessYear> process_states(std::span<const double> biomass, const Definition& definition) {
  SHOAL_EXPECT(definition.generation >= 1);
  const int n = static_cast<int>(biomass.size());
  std::vector<ProcessYear> years;
  ProcessYear memory;
  double limit = 0;
  for (int t = 0; t < n; ++t) {
    const double ahead =
        t + definition.generation <= n ? mean(biomass.subspan(t, definition.generation)) : missing;
    if (!present(ahead)) {
      years.push_back(memory);
      years.back().state = State::not_evaluable;
      continue;
    }
    const int peak = peak_index(biomass, t - definition.lookback, t);
    const bool abrupt = fell_from(biomass, t, peak, definition.level);
    const bool continues = memory.state == State::collapsed && at_most(ahead, limit);
    if (!continues && abrupt && at_most(ahead, definition.level * biomass[peak]) && peak > memory.onset) {
      limit = definition.level * biomass[peak];
      memory = {State::collapsed, peak, t, memory.collapses + 1};
    } else if (memory.collapses > 0) {
      memory.state = at_most(ahead, limit) ? State::collapsed : State::potentially_recovered;
    } else if (abrupt) {
      memory.state = State::temporary_fluctuation;
    } else {
      const bool depleted = fell_from(biomass, t, peak_index(biomass, 0, t), definition.level);
      memory.state = depleted ? State::gradual_depletion : State::not_collapsed;
    }
    years.push_back(memory);
  }
  return years;
}

std::vector<Flag> flags_at_most(std::span<const double> biomass, double limit) {
  return flag_years(biomass, [&](int t) { return limit > 0 && at_most(biomass[t], limit); });
}

std::vector<Flag> collapse_flags(std::span<const double> biomass, const Definition& definition) {
  const double level = definition.level;
  switch (definition.family) {
    case Family::minimum: {
      const double centre = mean(present_values(biomass));
      return flag_years(biomass, [&](int t) { return biomass[t] / centre < level; });
    }
    case Family::mean: return flags_at_most(biomass, level * mean(present_values(biomass)));
    case Family::maximum:
      return flag_years(biomass,
                        [&](int t) { return fell_from(biomass, t, peak_index(biomass, 0, t + 1), level); });
    case Family::log_z: return log_z_flags(biomass, level);
    case Family::iucn:
      return flag_years(biomass, [&](int t) {
        return fell_from(biomass, t, peak_index(biomass, t - definition.lookback, t), level);
      });
    case Family::process: return process_flags(biomass, definition);
  }
  SHOAL_UNREACHABLE();
}

}  // namespace shoal::kernels
