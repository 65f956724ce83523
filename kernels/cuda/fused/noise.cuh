// The noise of kernels/model, made by a thread group.
#pragma once

#include "kernels/cuda/fused/thread_group.cuh"
#include "kernels/model/noise-inl.hpp"
#include "kernels/model/spectrum-inl.hpp"

namespace shoal::kernels::cuda::fused {

/// The phases of a member's frequencies k = holder, holder + holders and so on, up to n/2.
template <int holders>
struct Phases {
  static constexpr int fine_count = (fine_phases + holders - 1) / holders;
  std::array<Bits, fine_count> fine;
  std::array<Bits, own_bins> coarse;

  /// Each member draws one Philox block, and eight blocks hold all the phases.
  SHOAL_DEVICE Phases(const ThreadGroup<holders>& group, const Setup& setup, const LaneAddress& address) {
    const Words words = random_words(setup.null.seed, address, Purpose::phases, group.member);
    group.publish([&] { reinterpret_cast<Words*>(group.space)[group.member] = words; });
    const auto* bytes = reinterpret_cast<const std::uint8_t*>(group.space) + group.holder();
    SHOAL_UNROLL_ON_GPU
    for (int i = 0; i < own_bins; ++i) {
      if (i < fine_count) fine[i] = bytes[i * holders];
      coarse[i] = bytes[block_bytes + i * holders];
    }
  }

  /// Does what phasor_pair() does for the member's i-th frequency k, but looks the coarse phasors up.
  [[nodiscard]] SHOAL_DEVICE BinPair<Real> phasors(const SeriesTables& tables, int i, int k) const {
    const auto look_up = [&](Bits phase) {
      const Point point = tables.coarse_phasors[phase % tables.coarse_phasors.size()];
      return Complex<Real>{point.re, point.im};
    };
    const bool is_fine = (i + 1) * holders <= fine_phases || (i < fine_count && k < fine_phases);
    const Complex<Real> low = is_fine ? fine_phasor(fine[i], 1.0F) : look_up(coarse[i]);
    const bool is_middle = i == own_bins - 1 && 2 * k == ThreadGroup<holders>::years;
    return {low, is_middle ? low : look_up(coarse[i] >> 4U)};
  }
};

/// The half spectrum H of 2n real values, packed so that its n-point transform has the even years for real
/// parts and the odd for imaginary: Z[k] = S + D and Z[n - k] = conj(S - D), where S = H[k] + conj H[n - k]
/// and D = i exp(iπk/n) (H[k] - conj H[n - k]). Returns Z[holder], Z[holder + holders] and so on.
template <Synthesis synthesis, int holders>
SHOAL_DEVICE Points<own_years> packed_spectrum(const ThreadGroup<holders>& group,
                                               const Phases<holders>& phases, const Setup& setup,
                                               Real decay) {
  constexpr int n = ThreadGroup<holders>::years;
  const int first = group.holder();
  Points<own_years> packed;
  group.publish([&] {
    SHOAL_UNROLL_ON_GPU
    for (int i = 0; i < own_bins; ++i) {
      const int k = first + i * holders;
      const FrequencyPair pair = group.tables.pairs[k];
      const BinPair<Real> bins = directions(synthesis, phases.phasors(group.tables, i, k));
      const Real low_size = amplitude(decay, pair.low_log2);
      const Real high_size = amplitude(decay, pair.high_log2);
      Point low{low_size * bins.low.re, low_size * bins.low.im};
      Point high{high_size * bins.high.re, high_size * bins.high.im};
      if (i == 0 && k == 0) {
        low = {0, 0};
        high = {0, 0};
        if (synthesis == Synthesis::mirrored)
          high.re = nyquist_bin(with_global_tables(setup), phases.fine[0], decay);
      }
      const Point sum{low.re + high.re, low.im - high.im};
      const Point difference = Point{low.re - high.re, low.im + high.im} * pair.turn;
      packed[i] = sum + difference;
      if (group.holds_years()) group.points()[k] = {sum.re - difference.re, difference.im - sum.im};
    }
  });
  SHOAL_UNROLL_ON_GPU
  for (int i = own_bins - 1; i < own_years; ++i) {
    const int k = first + i * holders;
    if (i >= own_bins || 2 * k > n) packed[i] = group.points()[n - k];
  }
  return packed;
}

template <int holders>
SHOAL_DEVICE Years spectral_noise(const ThreadGroup<holders>& group, Synthesis synthesis, const Setup& setup,
                                  const LaneAddress& address, Real beta) {
  const Phases<holders> phases(group, setup, address);
  const Real decay = amplitude_decay(beta);
  static_assert(names_of(Synthesis()).size() == 2, "nvcc does not check that a switch has every case");
  const Points<own_years> packed = [&] {
    switch (synthesis) {
      case Synthesis::independent:
        return packed_spectrum<Synthesis::independent>(group, phases, setup, decay);
      case Synthesis::mirrored: return packed_spectrum<Synthesis::mirrored>(group, phases, setup, decay);
    }
    SHOAL_UNREACHABLE();
  }();
  // Only the first half of the transform is kept.
  std::array<Points<holders / 2>, turns_for(own_years)> kept;
  group.template finish_transform<own_years>(transform(packed), [&](int turn, const Points<holders>& bins) {
    SHOAL_UNROLL_ON_GPU
    for (int i = 0; i < holders / 2; ++i) kept[turn][i] = bins[i];
  });
  group.publish([&] {
    SHOAL_UNROLL_ON_GPU
    for (int turn = 0; turn < turns_for(own_years); ++turn) {
      const int row = turn * group_size + group.member;
      if (row >= own_years) break;
      SHOAL_UNROLL_ON_GPU
      for (int i = 0; i < holders / 2; ++i) group.points()[row + i * own_years] = kept[turn][i];
    }
  });
  return group.read_years();
}

/// The members take turns at the blocks of the random stream. draw(first_year) gives a block's values.
template <int holders, class Draw>
SHOAL_DEVICE Years yearly_draws(const ThreadGroup<holders>& group, Draw draw) {
  group.publish([&] {
    for (int first = group.member * block_years; first < group.years; first += group_size * block_years) {
      const std::array<Real, block_years> values = draw(first).of_year;
      *reinterpret_cast<float4*>(group.space + first) = {values[0], values[1], values[2], values[3]};
    }
  });
  return group.read_years();
}

template <int holders>
SHOAL_DEVICE Years innovations(const ThreadGroup<holders>& group, const Setup& setup,
                               const LaneAddress& address) {
  const YearlyDraws draws{setup.null.seed, address};
  return yearly_draws(group, [&](int first) { return draws.normals(Purpose::innovations, first); });
}

/// The thread group's version of fill_ar1().
template <int holders>
SHOAL_DEVICE Years ar1_noise(const ThreadGroup<holders>& group, const Setup& setup,
                             const LaneAddress& address, Real phi) {
  Years noise = innovations(group, setup, address);
  const Real innovation_sd = ar1_innovation_sd(phi);
  SHOAL_UNROLL_ON_GPU
  for (int i = 0; i < own_years; ++i) {
    if (i > 0 || group.member > 0) noise[i] = innovation_sd * noise[i];
  }
  Real value = group.recurrence_start(phi, noise, 0);
  SHOAL_UNROLL_ON_GPU
  for (Real& year : noise) {
    value = mul_add(phi, value, year);
    year = value;
  }
  return noise;
}

/// The thread group's version of fill_regimes().
template <int holders>
SHOAL_DEVICE Years regime_noise(const ThreadGroup<holders>& group, const Setup& setup,
                                const LaneAddress& address, Real phi) {
  constexpr Real no_shift = std::numeric_limits<Real>::infinity();
  const auto later_of = [](Real earlier, Real later) { return later == no_shift ? earlier : later; };
  const RegimeMix<Real> mix = regime_mix(setup, phi);
  const YearlyDraws draws{setup.null.seed, address};
  const Years new_levels = yearly_draws(group, [&](int first) {
    BlockValues<Real> levels = draws.normals(Purpose::regime_levels, first);
    const BlockValues<Real> shifts = draws.uniforms(Purpose::regime_shifts, first);
    SHOAL_UNROLL_ON_GPU
    for (int i = 0; i < block_years; ++i) {
      if (first + i > 0 && shifts.of_year[i] >= mix.shift_chance) levels.of_year[i] = no_shift;
    }
    return levels;
  });
  Real level = no_shift;
  SHOAL_UNROLL_ON_GPU
  for (const Real drawn : new_levels) level = later_of(level, drawn);
  SHOAL_UNROLL_ON_GPU
  for (int distance = 1; distance < group_size; distance *= 2)
    level = later_of(group.from_earlier(level, distance, no_shift), level);
  level = __shfl_sync(whole_warp, group.from_earlier(level, 1, no_shift), group.holder(), group_size);

  Years noise = innovations(group, setup, address);
  SHOAL_UNROLL_ON_GPU
  for (int i = 0; i < own_years; ++i) {
    level = later_of(level, new_levels[i]);
    noise[i] = mix(level, noise[i]);
  }
  return noise;
}

template <int holders>
SHOAL_DEVICE Years make_noise(const ThreadGroup<holders>& group, const Variant& variant, const Setup& setup,
                              const LaneAddress& address, Real colour) {
  static_assert(names_of(Noise()).size() == 3, "nvcc does not check that a switch has every case");
  switch (variant.noise) {
    case Noise::spectral: return spectral_noise(group, variant.synthesis, setup, address, colour);
    case Noise::ar1: return ar1_noise(group, setup, address, colour);
    case Noise::regime: return regime_noise(group, setup, address, colour);
  }
  SHOAL_UNREACHABLE();
}

}  // namespace shoal::kernels::cuda::fused
