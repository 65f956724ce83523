#include "kernels/cpu/catch_replay.hpp"

#include <cmath>

#include "kernels/checks.hpp"
#include "kernels/cpu/highway.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/cpu/catch_replay.cpp"
#include <hwy/foreach_target.h>

#include "kernels/model/elementary-inl.hpp"

SHOAL_BEFORE_LANES();
namespace SHOAL_LANES_NAMESPACE {

constexpr int growth_terms = ReplayCoefficients::terms;

/// One vector of draws in a table whose columns are `stride` apart.
template <class Float>
struct DrawColumns {
  Float* first;
  std::size_t stride;

  [[nodiscard]] SHOAL_LANE Real get(std::size_t column) const {
    return hn::LoadU(RealTag(), first + column * stride);
  }
  SHOAL_LANE void put(std::size_t column, Real value) const {
    hn::StoreU(value.v, RealTag(), first + column * stride);
  }
};

/// Step 1: the fish that were caught, had they lived on and grown. Each term is a running sum of the catch.
struct CaughtFish {
  DrawColumns<const float> draw;
  std::array<Real, growth_terms> sums;

  SHOAL_LANE void start(float earlier_catch) {
    for (int j = 0; j < growth_terms; ++j)
      sums[j] = draw.get(ReplayCoefficients::earlier_sum + j) * Real(earlier_catch);
  }
  SHOAL_LANE void load(DrawColumns<float> state, int first_column) {
    for (int j = 0; j < growth_terms; ++j) sums[j] = state.get(first_column + j);
  }
  SHOAL_LANE void store(DrawColumns<float> state, int first_column) const {
    for (int j = 0; j < growth_terms; ++j) state.put(first_column + j, sums[j]);
  }
  SHOAL_LANE void advance(float caught) {
    SHOAL_UNROLL(4)
    for (int j = 0; j < growth_terms; ++j)
      sums[j] = mul_add(sums[j], draw.get(ReplayCoefficients::decay + j), Real(caught));
  }
  [[nodiscard]] SHOAL_LANE Real biomass() const {
    Real total = 0.0F;
    SHOAL_UNROLL(4)
    for (int j = 0; j < growth_terms; ++j)
      total = mul_add(sums[j], draw.get(ReplayCoefficients::weight + j), total);
    return total;
  }
};

/// The spawners of a history are its biomass times this. `per_recruit` is its biomass per recruit over the
/// unfished one, and spawners per recruit fall as the power 1 / spawner_share of that.
SHOAL_LANE Real spawner_factor(Real per_recruit, float spawner_share) {
  return power_of_2(max(log_base_2(per_recruit) * Real(1 / spawner_share - 1), Real(least_normal_exponent)));
}

/// The columns of the state that a draw carries from one block of years to the next.
enum ReplayState : int {
  spared_sums = 0,
  offspring = growth_terms,
  summed_gain,
  least_biomass,
  all_sums,
  state_columns = all_sums + growth_terms
};

/// The years are replayed in blocks, so that memory does not grow with the length of the record.
constexpr std::size_t replayed_together = 16;

template <bool follows_spawners>
void replay_years(const FishedHistory& history, const CatchHistory& spared_catch,
                  const ReplayCoefficients& coefficients, std::span<const float> levels, std::size_t first,
                  std::size_t end, float* states, float* gains) {
  const std::size_t stride = coefficients.padded();
  const std::size_t last = history.biomass.size() - 1;
  for (std::size_t i = 0; i < stride; i += lanes) {
    const DrawColumns<const float> draw{coefficients.column(0) + i, stride};
    const DrawColumns<float> state{states + i, stride};
    const DrawColumns<float> gain_in{gains + i, stride};
    const Real survival = draw.get(ReplayCoefficients::decay);
    const Real offset = draw.get(ReplayCoefficients::offset) * Real(hn::LoadU(RealTag(), &levels[i]));
    const Real slope = draw.get(ReplayCoefficients::slope);

    CaughtFish spared{draw};
    CaughtFish all{draw};
    first == 0 ? spared.start(spared_catch.earlier) : spared.load(state, spared_sums);
    if constexpr (follows_spawners)
      first == 0 ? all.start(history.catches.earlier) : all.load(state, all_sums);
    Real young = state.get(offspring);
    Real total = state.get(summed_gain);
    Real least = first == 0 ? Real(HUGE_VALF) : state.get(least_biomass);
    Real survivors = spared.biomass();
    for (std::size_t t = first; t < end; ++t) {
      const Real real = history.biomass[t];
      const Real gain = survivors + young;
      total = total + gain;
      least = min(least, real + gain);
      gain_in.put(t - first, gain);
      if (t == last) break;

      // Step 2. For real spawners Y and replayed spawners X, g(X/L) / g(Y/L) - 1 is
      // (X - Y)/Y × (1 - h)L / ((1 - h)L + (5h - 1)X). Written so, it is exactly 0 if nothing is spared.
      const Real with_survivors = real + survivors;
      Real spawners = real + gain;
      Real excess = gain * Real(1 / history.biomass[t]);
      if constexpr (follows_spawners) {
        const Real with_all = real + all.biomass();
        const Real real_spawners = real * spawner_factor(real / with_all, history.spawner_share);
        spawners = spawners * spawner_factor(with_survivors / with_all, history.spawner_share);
        excess = max(spawners - real_spawners, Real(0.0F)) / real_spawners;
        all.advance(history.catches.yearly[t]);
      }
      spared.advance(spared_catch.yearly[t]);
      survivors = spared.biomass();
      const Real production =
          max(neg_mul_add(survival, with_survivors, Real(history.biomass[t + 1]) + survivors), Real(0.0F));
      const Real compensation = offset / max(mul_add(slope, spawners, offset), Real(0x1p-126F));
      young = mul_add(production * excess, compensation, survival * young);
    }
    spared.store(state, spared_sums);
    if constexpr (follows_spawners) all.store(state, all_sums);
    state.put(offspring, young);
    state.put(summed_gain, total);
    state.put(least_biomass, least);
  }
}

ReplayTotals replay_blocks(const FishedHistory& history, const CatchHistory& spared,
                           const ReplayCoefficients& coefficients, std::span<const float> levels,
                           const TakeGains& take) {
  const std::size_t stride = coefficients.padded();
  Buffer<Real> scratch;
  scratch.reserve((state_columns + replayed_together) * stride / lanes);
  float* states = floats(scratch.data());
  float* gains = states + state_columns * stride;
  const auto replay = history.spawner_share < 1 ? replay_years<true> : replay_years<false>;
  for (std::size_t first = 0; first < history.biomass.size(); first += replayed_together) {
    const std::size_t end = std::min(first + replayed_together, history.biomass.size());
    replay(history, spared, coefficients, levels, first, end, states, gains);
    for (std::size_t t = first; t < end; ++t) take(t, {gains + (t - first) * stride, coefficients.draws()});
  }
  const auto column = [&](int index) {
    return std::vector<float>(states + index * stride, states + index * stride + coefficients.draws());
  };
  return {column(summed_gain), column(least_biomass)};
}

}  // namespace SHOAL_LANES_NAMESPACE
SHOAL_AFTER_LANES();

#if HWY_ONCE
namespace shoal::kernels::cpu {

HWY_EXPORT(replay_blocks);

ReplayCoefficients::ReplayCoefficients(std::span<const ReplayParameters> draws) : draws_(draws.size()) {
  SHOAL_EXPECT(!draws.empty());
  constexpr std::size_t most_lanes = 16;
  const std::size_t stride = (draws_ + most_lanes - 1) / most_lanes * most_lanes;
  values_.resize(columns * stride);
  for (std::size_t i = 0; i < stride; ++i) {
    const ReplayParameters& draw = draws[std::min(i, draws_ - 1)];
    const auto set = [&](int index, double value) {
      values_[index * stride + i] = static_cast<float>(value);
    };
    // (1 - (1 - ℓ) exp(-Kτ))³ / ℓ³, expanded by the binomial theorem. The catch is taken at mid-year.
    constexpr std::array<double, terms> binomial{1, -3, 3, -1};
    const double half_year_growth = std::exp(-draw.growth / 2);
    double half_year_decay = std::exp(-draw.mortality / 2);
    double size = 1 / (draw.length * draw.length * draw.length);
    for (int j = 0; j < terms; ++j) {
      const double yearly_decay = half_year_decay * half_year_decay;
      set(decay + j, yearly_decay);
      set(weight + j, binomial[j] * size * half_year_decay);
      set(earlier_sum + j, draw.earlier_fishing / (1 - yearly_decay));
      half_year_decay *= half_year_growth;
      size *= 1 - draw.length;
    }
    set(offset, 1 - draw.steepness);
    set(slope, 5 * draw.steepness - 1);
  }
}

ReplayTotals replay_catch(const FishedHistory& history, const CatchHistory& spared,
                          const ReplayCoefficients& coefficients, std::span<const float> levels,
                          const InstructionSet& instruction_set, const TakeGains& take) {
  SHOAL_EXPECT(levels.size() == coefficients.padded() && spared.yearly.size() == history.biomass.size());
  return SHOAL_DISPATCH(replay_blocks, instruction_set)(history, spared, coefficients, levels, take);
}

}  // namespace shoal::kernels::cpu
#endif
