// The stages of one round of attempts, in order. A thread is a lane of the batch, except in Settle.
#pragma once

#include "kernels/cuda/views.cuh"

namespace shoal::kernels::cuda {

/// Byte i of a block, in the low byte of the result.
SHOAL_LANE Bits block_byte(const Words& words, int i) {
  const Bits low = (i & 4) == 0 ? words.x : words.y;
  const Bits high = (i & 4) == 0 ? words.z : words.w;
  return ((i & 8) == 0 ? low : high) >> (8 * (i % 4));
}

struct FillSpectrum {
  Plan plan;
  BatchView batch;
  RangeView range;
  RoundView round;

  SHOAL_LANE void operator()(Bits lane) const {
    const int n = plan.whole.size;
    const Strided<cufftComplex> spectrum{batch.spectrum + lane, batch.lanes};
    if (lane / round.spread >= round.active) {
      for (int k = 0; k <= n; ++k) spectrum[k] = {0, 0};
      batch.verdicts[lane] = Verdict::density;
      return;
    }
    const Bits column = round.queue[lane / round.spread];
    const LaneAddress address =
        range.address(plan, range.item_of[column], range.attempts[column] + lane % round.spread);
    const Parameters<Real> drawn = draw_parameters(plan, address);
    batch.betas[lane] = drawn.beta;
    batch.sigmas[lane] = drawn.sigma;
    batch.mortalities[lane] = drawn.mortality;
    batch.verdicts[lane] = drawn.valid ? Verdict::accepted : Verdict::density;

    const Real decay = amplitude_decay(drawn.beta);
    const float* log2_frequency = plan.tables + plan.log2_frequencies;
    const Words fine = random_words(plan.null.seed, address, Purpose::phases, 0);
    Words coarse{};
    // cuFFT's result is undefined unless these two bins are real.
    spectrum[0] = {0, 0};
    spectrum[n] = {nyquist_bin(plan, block_byte(fine, 0), decay), 0};
    for (int k = 1; k <= n / 2; ++k) {
      if (k == 1 || k % block_bytes == 0)
        coarse = random_words(plan.null.seed, address, Purpose::phases, 1 + k / block_bytes);
      const BinPair<Real> bins = directions(
          plan.null.synthesis, phasor_pair<Real>(k, n, block_byte(fine, k), block_byte(coarse, k)));
      const Real low_size = amplitude(decay, log2_frequency[k]);
      const Real high_size = amplitude(decay, log2_frequency[n - k]);
      spectrum[k] = {low_size * bins.low.re, low_size * bins.low.im};
      spectrum[n - k] = {high_size * bins.high.re, high_size * bins.high.im};
    }
  }
};

/// Only when the noise's own exponent is checked.
struct PrepareNoise {
  Plan plan;
  BatchView batch;

  SHOAL_LANE void operator()(Bits lane) const {
    const Series noise = batch.noise_of(lane);
    const int years = plan.null.years;
    prepare_into(plan, plan.whole, noise, fit_trend(plan, noise, years, series_mean<Real>(noise, years)),
                 batch.prepared_of(lane));
  }
};

/// Integrates biomass and applies the filters that come before its periodogram.
struct Populate {
  Plan plan;
  BatchView batch;

  SHOAL_LANE void operator()(Bits lane) const {
    if (batch.verdicts[lane] != Verdict::accepted) return;
    const Parameters<Real> drawn{batch.betas[lane], batch.sigmas[lane], batch.mortalities[lane], true};
    if (plan.null.checks_noise &&
        !noise_passes(plan, spectrum_exponent(plan, plan.whole, batch.spectrum + lane, batch.lanes),
                      drawn.beta)) {
      batch.verdicts[lane] = Verdict::noise;
      return;
    }
    const int years = plan.null.years;
    const Series noise = batch.noise_of(lane);
    const Series levels = noise + plan.whole.size;
    if (plan.null.population == Population::growth) {
      grow(plan, noise, levels, drawn.sigma);
    } else {
      produce(noise, levels, years, drawn, setting(plan.null.production_floor));
    }
    const Series biomass = batch.prepared_of(lane);
    const Trend<Real> trend =
        fit_trend(plan, biomass, years, to_biomass<Real>(plan.null.population, levels, biomass, years));
    if (inside(trend.cv, plan.null.cv_filter)) {
      prepare_into(plan, plan.whole, biomass, trend, biomass);
    } else {
      batch.verdicts[lane] = Verdict::cv;
    }
  }
};

struct FilterExponent {
  Plan plan;
  BatchView batch;

  SHOAL_LANE void operator()(Bits lane) const {
    if (batch.verdicts[lane] == Verdict::accepted &&
        !exponent_passes(plan, spectrum_exponent(plan, plan.whole, batch.spectrum + lane, batch.lanes))) {
      batch.verdicts[lane] = Verdict::beta;
    }
  }
};

/// A thread is an entry of the queue. It takes its first accepted attempt, and keeps the window or harvests
/// it.
struct Settle {
  Plan plan;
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
      if (++attempt == plan.null.max_attempts) {
        *range.exhausted = 1;
        break;
      }
    }
    range.attempts[column] = attempt;
  }

  SHOAL_LANE void keep(Bits column, Bits lane) const {
    range.settled[column] = 1;
    const Series levels = batch.noise_of(lane) + plan.whole.size;
    if (plan.rule_count > 0) {
      const Bits item = range.item_of[column];
      run_rules(plan, range.address(plan, item, 0), batch.noise_of(lane), batch.mortalities[lane],
                batch.prepared_of(lane), levels, Series{range.rows + item, range.replicates});
      return;
    }
    const int length = plan.windows[range.length_of[column]].length;
    const Series window{range.windows + column, range.items};
    for (int t = 0; t < length; ++t) window[t] = levels[plan.null.years - length + t];
  }
};

struct IsPending {
  const std::uint8_t* settled;

  SHOAL_LANE bool operator()(Bits column) const { return settled[column] == 0; }
};

}  // namespace shoal::kernels::cuda
