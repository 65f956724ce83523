// Stocks whose nature and fishing are known (docs/power.md).
#pragma once

#include "host/analyses/fit/fitted_stocks.hpp"
#include "kernels/cpu/instruction_sets.hpp"
#include "kernels/stream.hpp"
#include "shoal/power.hpp"

namespace shoal {

struct World {
  Nature nature;
  Fishing fishing;
};

/// `own` and `walk` have no density dependence, so any fishing would end them.
constexpr std::array<World, 11> every_world{{{Nature::own, Fishing::none},
                                             {Nature::walk, Fishing::none},
                                             {Nature::gompertz, Fishing::none},
                                             {Nature::production, Fishing::none},
                                             {Nature::regime, Fishing::none},
                                             {Nature::gompertz, Fishing::constant},
                                             {Nature::gompertz, Fishing::sticky},
                                             {Nature::production, Fishing::constant},
                                             {Nature::production, Fishing::sticky},
                                             {Nature::regime, Fishing::constant},
                                             {Nature::regime, Fishing::sticky}}};

/// What a simulated stock takes from a real one.
struct Variability {
  double growth_sigma = 0;
  double production_sigma = 0;
  double mortality = 0;
};

/// Of each stock that both models can fit. The worlds are the same whichever null is tested in them.
std::vector<Variability> fitted_variability(const TestData& data, FitSettings settings, const Team& team);

struct StockTraits {
  Variability variability;
  double phi = 0;
  double kappa = 0;
  double rate = 0;  ///< u
  int length = 0;   ///< of its course: the last years of the run
};

struct Course {
  std::vector<double> biomass;
  std::vector<double> rates;  ///< catch over biomass
};

/// Runs stocks from B = 1 through `noise`, which is [year][stock] and has variance 1. Not for Nature::own.
/// They take each year in turn, so that one's arithmetic overlaps another's.
std::vector<Course> run_world(World world, std::span<const StockTraits> stocks, std::span<const float> noise);

/// Makes the studies of every world but `own`.
struct WorldMaker {
  WorldSettings settings;
  std::vector<Variability> fitted;
  std::vector<int> pool;  ///< window lengths
  int stocks = 0;
  kernels::cpu::InstructionSet instruction_set = kernels::cpu::find_instruction_set();

  /// One seed gives the same traits and innovations in every world, so their differences are not noise.
  [[nodiscard]] std::vector<Stock> study(World world, std::uint64_t seed, const Team& team) const;

  [[nodiscard]] StockTraits draw_traits(std::uint64_t seed, int slot) const;
};

}  // namespace shoal
