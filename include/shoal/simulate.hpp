// The unfished series behind the randomization test, for statistics of the caller's own.
#pragma once

#include "shoal/run.hpp"

namespace shoal {

struct SimulationSettings {
  NullModel null;
  bool per_stock = false;

  void list(SettingList& settings) {
    null.list(settings);
    settings({"per_stock", "simulate each stock from its own fit"}, per_stock);
  }
};

struct SimulatedBiomass : Result {
  SimulationSettings settings;
  std::size_t replicates = 0;
  std::size_t slots = 0;            ///< one for each stock
  std::size_t years = 0;            ///< of the longest series
  std::vector<std::string> stocks;  ///< with `per_stock`, whose each slot is

  /// By replicate, then slot, then year, over the series' own mean. The series end together, so a shorter one
  /// starts with NaN. The slot of a stock that cannot be simulated alone is all NaN.
  std::vector<double> biomass;
};

/// The series that run() judges under the same settings and seed, in double precision, made on the CPU.
SimulatedBiomass simulate_biomass(const TestData& data, const SimulationSettings& settings = {},
                                  const Context& context = {});

}  // namespace shoal
