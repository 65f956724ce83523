// The stages of one round of attempts, in order. Each thread handles a lane of the batch, except in
// KeepAccepted.
#pragma once

#include "kernels/cuda/cufft/views.cuh"
#include "kernels/model/noise-inl.hpp"
#include "kernels/model/population-inl.hpp"
#include "kernels/model/spectrum-inl.hpp"

namespace shoal::kernels::cuda {

/// Byte i of a block, in the low byte of the result.
SHOAL_LANE Bits block_byte(const Words& words, int i) {
  const Bits low = (i & 4) == 0 ? words.x : words.y;
  const Bits high = (i & 4) == 0 ? words.z : words.w;
  return ((i & 8) == 0 ? low : high) >> (8 * (i % 4));
}

SHOAL_LANE LaneAddress address_of(const Setup& setup, const RangeView& range, const RoundView& round,
                                  Bits lane) {
  const Bits column = round.queue[lane / round.spread];
  return range.address(setup, range.item_of[column], range.attempts[column] + lane % round.spread);
}

/// Judges the CV of the last years of a lane's levels, and if it passes prepares their periodogram.
SHOAL_LANE void filter_cv(const Setup& setup, const Periodogram& shape, const BatchView& batch, Bits lane,
                          Series prepared) {
  const Series biomass = prepared;
  const Series levels = batch.noise_of(lane) + (setup.whole.size + setup.null.years - shape.length);
  const Real mean = to_biomass<Real>(setup.null.population, levels, biomass, shape.length);
  const Trend<Real> trend = fit_trend(setup, biomass, shape.length, mean);
  if (inside(trend.cv, setup.null.cv_filter)) {
    prepare_into(setup, shape, biomass, trend, prepared);
  } else {
    batch.verdicts[lane] = Verdict::cv;
  }
}

/// Draws the parameters, and lays out the spectrum if the noise has one.
struct FillSpectrum {
  Setup setup;
  BatchView batch;
  RangeView range;
  RoundView round;

  SHOAL_LANE void operator()(Bits lane) const {
    const int n = setup.whole.size;
    const Strided<cufftComplex> spectrum{batch.spectrum + lane, batch.lanes};
    if (lane / round.spread >= round.active) {
      for (int k = 0; k <= n; ++k) spectrum[k] = {0, 0};
      batch.verdicts[lane] = Verdict::density;
      return;
    }
    const LaneAddress address = address_of(setup, range, round, lane);
    const Parameters<Real> drawn = draw_parameters(setup, address);
    batch.colours[lane] = drawn.colour;
    batch.sigmas[lane] = drawn.sigma;
    batch.mortalities[lane] = drawn.mortality;
    batch.verdicts[lane] = drawn.valid ? Verdict::accepted : Verdict::density;

    if (!needs_transform(setup.null.noise)) return;

    const Real decay = amplitude_decay(drawn.colour);
    const float* log2_frequency = setup.tables + setup.log2_frequencies;
    const Words fine = random_words(setup.null.seed, address, Purpose::phases, 0);
    Words coarse{};
    // cuFFT's result is undefined unless these two bins are real.
    spectrum[0] = {0, 0};
    spectrum[n] = {nyquist_bin(setup, block_byte(fine, 0), decay), 0};
    for (int k = 1; k <= n / 2; ++k) {
      if (k == 1 || k % block_bytes == 0)
        coarse = random_words(setup.null.seed, address, Purpose::phases, 1 + k / block_bytes);
      const BinPair<Real> bins = directions(
          setup.null.synthesis, phasor_pair<Real>(k, n, block_byte(fine, k), block_byte(coarse, k)));
      const Real low_size = amplitude(decay, log2_frequency[k]);
      const Real high_size = amplitude(decay, log2_frequency[n - k]);
      spectrum[k] = {low_size * bins.low.re, low_size * bins.low.im};
      spectrum[n - k] = {high_size * bins.high.re, high_size * bins.high.im};
    }
  }
};

struct FinishNoise {
  Setup setup;
  BatchView batch;
  RangeView range;
  RoundView round;

  SHOAL_LANE void operator()(Bits lane) const {
    if (batch.verdicts[lane] != Verdict::accepted) return;
    finish_noise(setup, address_of(setup, range, round, lane), batch.parameters_of(lane),
                 batch.noise_of(lane));
  }
};

/// Prepares the periodogram of the noise. It runs only if the noise's own exponent is filtered.
struct PrepareNoise {
  Setup setup;
  BatchView batch;

  SHOAL_LANE void operator()(Bits lane) const {
    const Series noise = batch.noise_of(lane);
    const int years = setup.null.years;
    prepare_into(setup, setup.whole, noise, fit_trend(setup, noise, years, series_mean<Real>(noise, years)),
                 batch.prepared_of(lane));
  }
};

/// Integrates biomass and applies the filters that come before the whole series' periodogram.
struct Populate {
  Setup setup;
  BatchView batch;

  SHOAL_LANE void operator()(Bits lane) const {
    if (batch.verdicts[lane] != Verdict::accepted) return;
    const Parameters<Real> drawn = batch.parameters_of(lane);
    if (setup.null.checks_noise &&
        !noise_passes(setup.null, spectrum_exponent(setup, setup.whole, batch.spectrum + lane, batch.lanes),
                      drawn.colour)) {
      batch.verdicts[lane] = Verdict::noise;
      return;
    }
    const Series noise = batch.noise_of(lane);
    const Series levels = noise + setup.whole.size;
    with_population(setup.null.population, [&](auto model) { model.run(setup, noise, levels, drawn); });
    if (setup.null.filter_on == FilterOn::series)
      filter_cv(setup, setup.whole, batch, lane, batch.prepared_of(lane));
  }
};

struct FilterExponent {
  Setup setup;
  BatchView batch;

  SHOAL_LANE void operator()(Bits lane) const {
    if (batch.verdicts[lane] == Verdict::accepted &&
        !exponent_passes(setup.null,
                         spectrum_exponent(setup, setup.whole, batch.spectrum + lane, batch.lanes))) {
      batch.verdicts[lane] = Verdict::beta;
    }
  }
};

/// The filters on the window take the place of those on the whole series. A thread is a lane of the tile.
struct WindowStage {
  Setup setup;
  BatchView batch;
  RangeView range;
  RoundView round;
  TileView tile;

  [[nodiscard]] SHOAL_LANE Periodogram window_of(Bits lane) const {
    return setup.windows[range.length_of[round.queue[lane / round.spread]]];
  }
};

struct FilterWindowCv : WindowStage {
  SHOAL_LANE void operator()(Bits thread) const {
    const Bits lane = tile.first + thread;
    if (batch.verdicts[lane] != Verdict::accepted) return;
    filter_cv(setup, window_of(lane), batch, lane, Series{tile.prepared + thread, tile.lanes});
  }
};

struct FilterWindowExponent : WindowStage {
  SHOAL_LANE void operator()(Bits thread) const {
    const Bits lane = tile.first + thread;
    if (batch.verdicts[lane] != Verdict::accepted) return;
    if (!exponent_passes(setup.null,
                         spectrum_exponent(setup, window_of(lane), tile.spectrum + thread, tile.lanes)))
      batch.verdicts[lane] = Verdict::beta;
  }
};

/// Each thread handles an entry of the queue. It finds that slot's first accepted attempt, and stores its
/// window.
struct KeepAccepted {
  Setup setup;
  BatchView batch;
  RangeView range;
  RoundView round;

  SHOAL_LANE void operator()(Bits entry) const {
    const Bits column = round.queue[entry];
    Bits attempt = range.attempts[column];
    for (Bits lane = entry * round.spread; lane < (entry + 1) * round.spread; ++lane) {
      if (batch.verdicts[lane] == Verdict::accepted) {
        keep(column, lane);
        break;
      }
      ++range.rejected[batch.verdicts[lane] * std::size_t{range.items} + column];
      if (++attempt == setup.null.max_attempts) {
        *range.exhausted = 1;
        break;
      }
    }
    range.attempts[column] = attempt;
  }

  SHOAL_LANE void keep(Bits column, Bits lane) const {
    range.has_accepted[column] = 1;
    const Series source = batch.noise_of(lane) + (setup.harvests ? 0 : setup.whole.size);
    const Series fields{range.fields + range.item_of[column], range.items};
    fields[setup.fields.sigma()] = (setup.harvests ? batch.mortalities : batch.sigmas)[lane];
    const int length = setup.windows[range.length_of[column]].length;
    const Series window{range.windows + column, range.items};
    for (int t = 0; t < length; ++t) window[t] = source[setup.null.years - length + t];
  }
};

struct IsPending {
  const std::uint8_t* has_accepted;

  SHOAL_LANE bool operator()(Bits column) const { return has_accepted[column] == 0; }
};

}  // namespace shoal::kernels::cuda
