// Replays a stock's history with some or all of its catch spared, one draw per SIMD lane
// (docs/attribution-methods.md).
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "kernels/cpu/instruction_sets.hpp"

namespace shoal::kernels::cpu {

struct ReplayParameters {
  double mortality = 0;        ///< M, per year
  double growth = 0;           ///< von Bertalanffy's K, per year
  double length = 1;           ///< at capture, as a share of the asymptotic length
  double steepness = 1;        ///< h
  double earlier_fishing = 0;  ///< the yearly catch before the record, over CatchHistory::earlier
};

/// What the replay needs of each draw, as columns of floats.
class ReplayCoefficients {
 public:
  /// The cube of von Bertalanffy's length has four terms, which decay at M, M + K, M + 2K and M + 3K.
  static constexpr int terms = 4;
  enum Column : int {
    decay = 0,
    weight = terms,
    earlier_sum = 2 * terms,
    offset = 3 * terms,
    slope,
    columns
  };

  explicit ReplayCoefficients(std::span<const ReplayParameters> draws);

  [[nodiscard]] std::size_t draws() const { return draws_; }
  /// The number of draws, rounded up to whole vectors.
  [[nodiscard]] std::size_t padded() const { return values_.size() / columns; }
  [[nodiscard]] const float* column(int index) const { return &values_[index * padded()]; }

 private:
  std::size_t draws_;
  std::vector<float> values_;
};

struct CatchHistory {
  std::vector<float> yearly;  ///< one for each year of biomass; the last has no effect
  float earlier = 0;          ///< the catch that ReplayParameters::earlier_fishing multiplies
};

/// A stock as it was fished. Biomass should be near 1 and is above 0, and the catch is in its unit.
struct FishedHistory {
  std::vector<float> biomass;
  CatchHistory catches;
  float spawner_share = 1;  ///< of the unfished biomass; at 1, recruitment follows total biomass
};

/// Gets each draw's biomass above the real one, for one year after another.
using TakeGains = std::function<void(std::size_t year, std::span<const float> gains)>;

/// Over the years of each draw's replayed history.
struct ReplayTotals {
  std::vector<float> summed_gain;
  std::vector<float> least_biomass;
};

/// Replays the history with the `spared` catch left in the sea. `levels` has the unfished level L of each of
/// the padded draws. Where that is 0, the larger stock has no more offspring than the real one.
ReplayTotals replay_catch(const FishedHistory& history, const CatchHistory& spared,
                          const ReplayCoefficients& coefficients, std::span<const float> levels,
                          const InstructionSet& instruction_set, const TakeGains& take);

}  // namespace shoal::kernels::cpu
