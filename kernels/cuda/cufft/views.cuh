// What the functors see of device memory. Every series is stored time-major, so that access is coalesced.
#pragma once

#include <cufft.h>

#include "kernels/model/draws-inl.hpp"
#include "kernels/model/periodogram-inl.hpp"

namespace shoal::kernels::cuda {

using Series = Strided<float>;

/// The buffers of one batched transform and the attempts that go through it.
struct BatchView {
  std::uint32_t lanes;
  cufftComplex* spectrum;  ///< n + 1 bins
  float* noise;            ///< 2n values; the half that the synthesis throws away takes the levels
  float* prepared;         ///< n values: the input of a periodogram
  float* colours;
  float* sigmas;
  float* mortalities;
  std::uint8_t* verdicts;

  [[nodiscard]] SHOAL_LANE Parameters<Real> parameters_of(Bits lane) const {
    return {.colour = colours[lane], .sigma = sigmas[lane], .mortality = mortalities[lane], .valid = true};
  }
  [[nodiscard]] SHOAL_LANE Series noise_of(Bits lane) const { return {noise + lane, lanes}; }
  [[nodiscard]] SHOAL_LANE Series prepared_of(Bits lane) const { return {prepared + lane, lanes}; }
};

/// The slots of a range of replicates. An *item* is slot × replicates + replicate. A *column* is an item's
/// place once they are sorted by window length, which is the order in which they are worked.
struct RangeView {
  std::uint32_t first_replicate;
  std::uint32_t replicates;
  std::uint32_t items;
  std::uint32_t* item_of;    ///< this array and the next five are indexed by column
  std::uint32_t* length_of;  ///< index into Setup::windows
  std::uint32_t* attempts;   ///< the next to try, or the one accepted
  std::uint8_t* has_accepted;
  std::uint32_t* rejected;  ///< [verdict][column]
  float* windows;           ///< [year][column]
  float* fields;            ///< [field][item]
  float* rows;              ///< [row][replicate]
  std::uint32_t* exhausted;

  [[nodiscard]] SHOAL_LANE LaneAddress address(const Setup& setup, Bits item, Bits attempt) const {
    return {first_replicate + item % replicates, setup.null.first_slot + item / replicates, attempt};
  }
};

/// One round gives `spread` consecutive attempts to each of the first `active` columns in the queue.
/// A spread above 1 keeps the batch full when few slots are left.
struct RoundView {
  const std::uint32_t* queue;
  std::uint32_t active;
  std::uint32_t spread;
};

/// Consecutive columns, or lanes of a batch, whose windows are padded to one size, and so share a batched
/// transform.
struct TileView {
  std::uint32_t first;
  std::uint32_t lanes;  ///< the plan's batch; the last tile of a size uses fewer
  float* prepared;
  cufftComplex* spectrum;
};

SHOAL_LANE Exponent<Real> spectrum_exponent(const Setup& setup, const Periodogram& shape,
                                            const cufftComplex* bins, std::size_t stride) {
  return exponent_of<Real>(setup, shape, [=](int i) {
    const cufftComplex bin = bins[(i + 1) * stride];
    return mul_add(bin.x, bin.x, bin.y * bin.y);
  });
}

SHOAL_LANE void prepare_into(const Setup& setup, const Periodogram& shape, Series values,
                             const Trend<Real>& trend, Series prepared) {
  prepare_periodogram(setup, shape, values, trend, [=](int t, Real value) { prepared[t] = value; });
}

}  // namespace shoal::kernels::cuda
