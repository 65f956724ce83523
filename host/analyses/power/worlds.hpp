// The operating models, or "worlds", of the power analysis: known dynamics and known fishing (docs/power.md).
#pragma once

#include "host/analyses/fit/fitted_data.hpp"
#include "kernels/cpu/instruction_sets.hpp"
#include "kernels/stream.hpp"
#include "shoal/power.hpp"

namespace shoal {

struct World {
  Nature nature;
  Fishing fishing;
};

/// `own` and `walk` have no density dependence, so any fishing would drive them to extinction.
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

/// The fitted parameters that a simulated stock takes from a real one.
struct Variability {
  double growth_sigma = 0;
  double production_sigma = 0;
  double mortality = 0;
};

/// Fits both population models to each stock that allows it, so the worlds do not depend on the null tested.
std::vector<Variability> fitted_variability(const TestData& data, FitSettings settings, const Team& team);

struct StockTraits {
  Variability variability;
  double phi = 0;    ///< the lag-1 autocorrelation of the noise
  double kappa = 0;  ///< the strength of Gompertz density dependence
  double rate = 0;   ///< the target harvest rate, u
  int length = 0;    ///< the number of final years of the run that are kept
};

struct StockSeries {
  std::vector<double> biomass;
  std::vector<double> rates;  ///< catch over biomass
};

/// Runs stocks from B = 1 through `noise`, which is [year][stock] and has variance 1. It does not handle
/// Nature::own. All stocks advance together a year at a time, so the CPU can overlap their arithmetic.
std::vector<StockSeries> run_world(World world, std::span<const StockTraits> stocks,
                                   std::span<const float> noise);

/// Makes the studies of every world but `own`.
struct WorldMaker {
  WorldSettings settings;
  std::vector<Variability> fitted;
  std::vector<int> pool;  ///< window lengths
  int stocks = 0;
  kernels::cpu::InstructionSet instruction_set = kernels::cpu::find_instruction_set();

  /// A seed gives the same traits and innovations in every world (common random numbers).
  [[nodiscard]] std::vector<Stock> study(World world, std::uint64_t seed, const Team& team) const;

  [[nodiscard]] StockTraits draw_traits(std::uint64_t seed, int slot) const;
};

}  // namespace shoal
