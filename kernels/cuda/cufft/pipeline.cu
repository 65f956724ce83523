// The order of the work on the device. The tests also compile this file for the host.
#include "kernels/cuda/cufft/pipeline.hpp"

#include <thrust/binary_search.h>
#include <thrust/copy.h>
#include <thrust/execution_policy.h>
#include <thrust/for_each.h>
#include <thrust/iterator/counting_iterator.h>
#include <thrust/iterator/permutation_iterator.h>
#include <thrust/reduce.h>
#include <thrust/sequence.h>
#include <thrust/sort.h>
#include <thrust/system_error.h>

#include <algorithm>
#include <optional>

#include "kernels/cuda/cufft/attempt_functors.cuh"
#include "kernels/cuda/cufft/window_functors.cuh"
#include "kernels/cuda/cufft/workspace.hpp"
#include "kernels/cuda/fused/harvest_pass.hpp"

namespace shoal::kernels::cuda {
namespace {

using Counter = thrust::counting_iterator<std::uint32_t>;

auto on_stream(ScratchAllocator& scratch, [[maybe_unused]] const Stream& stream) {
#ifdef __CUDACC__
  return thrust::cuda::par_nosync(scratch).on(stream.get());
#else
  return thrust::device(scratch);
#endif
}

class Pipeline final : public CufftPath {
 public:
  Pipeline(int batch, const Stream& stream)
      : is_fixed_(batch > 0), largest_batch_(batch), stream_(stream), harvest_runner_(stream) {}

  [[nodiscard]] int batch() const override { return largest_batch_; }
  [[nodiscard]] std::uint64_t attempts_made() const override { return attempts_made_; }

  void fulfil(Request& request, const std::stop_token& stop) override {
    stop_ = stop;
    try {
      load(*request.experiment, request.range.count);
      simulate(request.range, request.outcome);
    } catch (const AttemptsExhausted&) {
      request.is_exhausted = true;
    } catch (const thrust::system_error& error) {
      throw CallFailed(error.what(), static_cast<cudaError_t>(error.code().value()));
    }
  }

 private:
  void load(const Experiment& experiment, std::uint64_t replicates) {
    experiment_ = experiment;
    storage_ = SetupStorage(experiment);
    if (largest_batch_ == 0) largest_batch_ = Workspace::suggest_batch(experiment, storage_);
    for (;;) {
      const int lanes =
          is_fixed_ ? largest_batch_
                    : std::min(largest_batch_, Workspace::batch_for(replicates * experiment.null.slots));
      try {
        if (!work_) work_.emplace(stream_);
        setup_ = work_->prepare(experiment, storage_, lanes);
        return;
      } catch (const OutOfDeviceMemory& error) {
        work_.reset();
        if (is_fixed_ || lanes == 1) {
          throw DeviceError("there is too little free memory for a batch of " + std::to_string(lanes) + " (" +
                            error.cause + ")" + (is_fixed_ ? ". Lower --batch or leave it out" : ""));
        }
        largest_batch_ = lanes / 2;
      }
    }
  }

  void simulate(Replicates range, Outcome& outcome) {
    outcome.reset(experiment_, range.count);
    for (std::size_t done = 0; done < range.count; done += work_->max_replicates) {
      const RangeView view =
          start_pass({range.first + done, std::min(work_->max_replicates, range.count - done)});
      sample_slots(view);
      if (!setup_.harvests) describe_windows(view);
      if (outcome.traced) trace(view, done, outcome);
      count_rejections(view, outcome);
      setup_.harvests ? harvest(view, done, outcome) : reduce(view, done, outcome);
    }
  }

  template <class Functor>
  void launch(std::uint32_t threads, const Functor& functor) {
    thrust::for_each_n(on_stream(work_->scratch, stream_), Counter(0), threads, functor);
  }

  /// Draws every slot's window length and sorts the slots by it.
  RangeView start_pass(Replicates range) {
    Workspace& work = *work_;
    const auto replicates = static_cast<std::uint32_t>(range.count);
    const RangeView view{static_cast<std::uint32_t>(range.first),
                         replicates,
                         replicates * setup_.null.slots,
                         work.item_of.data(),
                         work.length_of.data(),
                         work.attempts.data(),
                         work.has_accepted.data(),
                         work.rejected.data(),
                         work.windows.data(),
                         work.fields.data(),
                         work.rows.data(),
                         work.exhausted.data()};
    work.attempts.zero(view.items, stream_);
    work.has_accepted.zero(view.items, stream_);
    work.rejected.zero(std::size_t{view.items} * Verdict::accepted, stream_);
    work.exhausted.zero(1, stream_);
    launch(view.items, DrawLength{setup_, view});
    if (storage_.windows.size() > 1) {
      thrust::stable_sort_by_key(on_stream(work.scratch, stream_), view.length_of,
                                 view.length_of + view.items, view.item_of);
    }
    return view;
  }

  /// Runs rounds of attempts until every slot has an accepted one. Each round waits for the device once, to
  /// learn how many slots are left.
  void sample_slots(const RangeView& view) {
    Workspace& work = *work_;
    const auto lanes = static_cast<std::uint32_t>(work.batch);
    std::uint32_t* queue = work.queues[0].data();
    std::uint32_t* next_queue = work.queues[1].data();
    std::uint32_t pending = 0;
    std::uint32_t started = 0;
    std::uint32_t last_accepted = lanes;
    while (pending > 0 || started < view.items) {
      check_stop(stop_);
      const std::uint32_t fresh = std::min(lanes - pending, view.items - started);
      thrust::sequence(on_stream(work.scratch, stream_), queue + pending, queue + pending + fresh, started);
      pending += fresh;
      started += fresh;

      // When few attempts pass, each slot gets more lanes, so that an impossible filter is detected quickly.
      const std::uint32_t spread = lanes / std::clamp(4 * last_accepted, 1U, pending);
      attempt_round(view, {queue, std::min(pending, lanes / spread), spread});

      const auto left =
          static_cast<std::uint32_t>(thrust::copy_if(on_stream(work.scratch, stream_), queue, queue + pending,
                                                     next_queue, IsPending{view.has_accepted}) -
                                     next_queue);
      work.exhausted.download(words_, 1, stream_);
      stream_.wait();
      if (words_[0] != 0) throw AttemptsExhausted();
      last_accepted = pending - left;
      pending = left;
      std::swap(queue, next_queue);
    }
  }

  void attempt_round(const RangeView& view, const RoundView& round) {
    Workspace& work = *work_;
    const BatchView batch{static_cast<std::uint32_t>(work.batch),
                          work.spectrum.data(),
                          work.noise.data(),
                          work.prepared.data(),
                          work.colours.data(),
                          work.sigmas.data(),
                          work.mortalities.data(),
                          work.verdicts.data()};
    const BatchedFft& periodogram = work.ffts[{CUFFT_R2C, setup_.whole.size, work.batch}];
    attempts_made_ += batch.lanes;
    launch(batch.lanes, FillSpectrum{setup_, batch, view, round});
    if (needs_transform(setup_.null.noise)) {
      work.ffts[{CUFFT_C2R, 2 * setup_.whole.size, work.batch}].to_series(batch.spectrum, batch.noise);
    }
    launch(batch.lanes, FinishNoise{setup_, batch, view, round});
    if (setup_.null.checks_noise) {
      launch(batch.lanes, PrepareNoise{setup_, batch});
      periodogram.to_spectrum(batch.prepared, batch.spectrum);
    }
    launch(batch.lanes, Populate{setup_, batch});
    if (setup_.null.filter_on == FilterOn::window) {
      filter_windows(batch, view, round);
    } else {
      periodogram.to_spectrum(batch.prepared, batch.spectrum);
      launch(batch.lanes, FilterExponent{setup_, batch});
    }
    launch(round.active, KeepAccepted{setup_, batch, view, round});
  }

  /// The queue keeps the order of the columns, so the lanes too are in order of their window's length.
  void filter_windows(const BatchView& batch, const RangeView& view, const RoundView& round) {
    find_length_starts(thrust::make_permutation_iterator(view.length_of, round.queue), round.active);
    transform_tiles(
        round.spread,
        [&](const TileView& tile) {
          return FilterWindowCv{{setup_, batch, view, round, tile}};
        },
        [&](const TileView& tile) {
          return FilterWindowExponent{{setup_, batch, view, round, tile}};
        });
  }

  void describe_windows(const RangeView& view) {
    find_length_starts(view.length_of, view.items);
    transform_tiles(
        1,
        [&](const TileView& tile) {
          return DescribeWindow{setup_, view, tile};
        },
        [&](const TileView& tile) {
          return WindowExponent{setup_, view, tile};
        });
  }

  /// Finds where each length begins among `count` sorted windows; the last entry is `count`. It waits for the
  /// device.
  template <class Iterator>
  void find_length_starts(Iterator length_indices, std::uint32_t count) {
    Workspace& work = *work_;
    const auto lengths = static_cast<std::uint32_t>(storage_.windows.size());
    thrust::lower_bound(on_stream(work.scratch, stream_), length_indices, length_indices + count, Counter(0),
                        Counter(lengths + 1), work.length_starts.data());
    work.length_starts.download(length_starts_, lengths + 1, stream_);
    stream_.wait();
  }

  /// Transforms the windows that find_length_starts() indexed, a tile at a time. Each window takes `copies`
  /// lanes. `before` and `after` return the functors to run around a tile's transform.
  template <class Before, class After>
  void transform_tiles(std::uint32_t copies, Before before, After after) {
    Workspace& work = *work_;
    const std::size_t lengths = storage_.windows.size();
    TileView tile{0, static_cast<std::uint32_t>(work.tile_lanes()), work.prepared.data(),
                  work.spectrum.data()};
    for (std::size_t index = 0; index < lengths; ++index) {
      const int size = storage_.windows[index].size;
      if (index + 1 < lengths && storage_.windows[index + 1].size == size) continue;
      const std::uint32_t end = length_starts_[index + 1] * copies;
      while (tile.first < end) {
        const std::uint32_t used = std::min(tile.lanes, end - tile.first);
        launch(used, before(tile));
        work.ffts[{CUFFT_R2C, size, work.tile_lanes()}].to_spectrum(tile.prepared, tile.spectrum);
        launch(used, after(tile));
        tile.first += used;
      }
    }
  }

  /// Downloads each slot's attempt and minimum, for comparisons with the reference back end.
  void trace(const RangeView& view, std::size_t first_column, Outcome& outcome) {
    std::vector<std::uint32_t> items;
    work_->item_of.download(items, view.items, stream_);
    work_->attempts.download(words_, view.items, stream_);
    if (!setup_.harvests) work_->fields.download(reals_, view.items, stream_);
    stream_.wait();
    for (std::size_t column = 0; column < items.size(); ++column) {
      const std::size_t item = items[column];
      const std::size_t at =
          item / view.replicates * outcome.replicates + first_column + item % view.replicates;
      outcome.attempts[at] = words_[column];
      if (!setup_.harvests) outcome.minima[at] = reals_[item];
    }
  }

  void count_rejections(const RangeView& view, Outcome& outcome) {
    for (std::size_t verdict = 0; verdict < Verdict::accepted; ++verdict) {
      const std::uint32_t* counts = view.rejected + verdict * view.items;
      outcome.rejected[verdict] +=
          thrust::reduce(on_stream(work_->scratch, stream_), counts, counts + view.items, std::uint64_t{0});
    }
  }

  /// A harvest has one slot and one length of window, so a column is a replicate.
  void harvest(const RangeView& view, std::size_t first_column, Outcome& outcome) {
    harvest_runner_.run(experiment_, {view.first_replicate, view.replicates},
                        {.production = view.windows,
                         .series_stride = 1,
                         .year_stride = view.items,
                         .mortality = view.fields + setup_.fields.sigma() * std::size_t{view.items},
                         .mortality_stride = 1},
                        first_column, outcome, stop_);
  }

  void reduce(const RangeView& view, std::size_t first_column, Outcome& outcome) {
    launch(view.replicates, ReduceSigma{setup_, view});
    launch(view.replicates * setup_.rows.scorings, ReduceScoring{setup_, view});
    launch(view.replicates * Measure::count, ReduceMeasure{setup_, view});
    const std::size_t replicates = view.replicates;
    work_->rows.download(reals_, experiment_.row_count() * replicates, stream_);
    stream_.wait();
    for (int row = 0; row < experiment_.row_count(); ++row) {
      std::copy_n(reals_.data() + row * replicates, replicates, &outcome.at(row, first_column));
    }
  }

  bool is_fixed_;      ///< the user gave the batch
  int largest_batch_;  ///< 0 until the first task
  const Stream& stream_;
  fused::HarvestRunner harvest_runner_;
  std::stop_token stop_;
  std::uint64_t attempts_made_ = 0;
  std::optional<Workspace> work_;
  Experiment experiment_;
  SetupStorage storage_;
  Setup setup_;
  std::vector<std::uint32_t> words_;  ///< a host buffer for downloads, like the two below
  std::vector<std::uint32_t> length_starts_;
  std::vector<float> reals_;
};

}  // namespace

std::unique_ptr<CufftPath> make_pipeline(int batch, const Stream& stream) {
  return std::make_unique<Pipeline>(batch, stream);
}

}  // namespace shoal::kernels::cuda
