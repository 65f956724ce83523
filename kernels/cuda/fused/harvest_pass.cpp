#include "kernels/cuda/fused/harvest_pass.hpp"

#include <algorithm>

namespace shoal::kernels::cuda::fused {
namespace {

/// The device memory for the yearly series of one pass, which is about 28,000 replicates of 200 years.
constexpr std::size_t most_series_bytes = 64U << 20U;

/// A launch has about this many warp instructions, so that a stop is seen and a display's watchdog is not
/// tripped. It has enough blocks to fill a GPU, however long they take.
constexpr std::uint64_t instructions_in_a_launch = std::uint64_t{1} << 35U;
constexpr std::uint64_t fewest_blocks_in_a_launch = 4096;

std::uint32_t blocks_in_a_launch(const HarvestSetup& setup) {
  constexpr std::uint64_t instructions_in_a_year = 64;
  constexpr std::uint64_t instructions_for_an_age = 8;
  const std::uint64_t of_block = (instructions_in_a_year + instructions_for_an_age * setup.age_count) *
                                 (setup.years - setup.start_year) * rules_in_a_block;
  return static_cast<std::uint32_t>(std::max(instructions_in_a_launch / of_block, fewest_blocks_in_a_launch));
}

}  // namespace

void HarvestRunner::run(const Experiment& experiment, Replicates range, ProductionView given,
                        std::size_t first_column, Outcome& outcome, const std::stop_token& stop) {
  const std::size_t series_values = 3 * static_cast<std::size_t>(experiment.null.years);
  const std::size_t most_replicates =
      std::min<std::size_t>(range.count, most_series_bytes / (series_values * sizeof(float)));
  series_.reserve(most_replicates * series_values);
  if (outcome.traced) rows_.reserve(most_replicates * outcome.row_count());
  HarvestPass pass{.setup = upload(HarvestStorage(experiment)),
                   .given = given,
                   .series = series_.data(),
                   .sums = sums_.zeroed(outcome.harvest.sums.size(), stream_),
                   .series_below = series_below_.zeroed(outcome.harvest.series_below.size(), stream_),
                   .rows = outcome.traced ? rows_.data() : nullptr};
  for (std::size_t done = 0; done < range.count; done += most_replicates) {
    pass.first_replicate = static_cast<std::uint32_t>(range.first + done);
    pass.replicates = static_cast<std::uint32_t>(std::min<std::size_t>(most_replicates, range.count - done));
    pass.given.production = given.production + done * given.series_stride;
    pass.given.mortality = given.mortality + done * given.mortality_stride;
    launch_trial_series(pass, stream_.get());
    run_scenarios(pass, stop);
    if (outcome.traced) deliver_rows(pass, first_column + done, outcome);
  }
  deliver_totals(outcome.harvest);
}

HarvestSetup HarvestRunner::upload(HarvestStorage storage) {
  HarvestSetup setup = storage.setup();
  setup.rules = rules_.upload(std::move(storage.rules), stream_);
  setup.steepness = steepness_.upload(std::move(storage.steepness), stream_);
  setup.ages = ages_.upload(std::move(storage.ages), stream_);
  setup.start_biomass_at_age = start_biomass_at_age_.upload(std::move(storage.start_biomass_at_age), stream_);
  return setup;
}

void HarvestRunner::run_scenarios(const HarvestPass& pass, const std::stop_token& stop) const {
  const std::uint32_t step = blocks_in_a_launch(pass.setup);
  for (std::uint32_t first = 0; first < pass.blocks(); first += step) {
    check_stop(stop);
    launch_scenarios(pass, first, std::min(step, pass.blocks() - first), stream_.get());
    stream_.sleep_until_done();
  }
}

void HarvestRunner::deliver_rows(const HarvestPass& pass, std::size_t first_column, Outcome& outcome) const {
  const std::size_t replicates = pass.replicates;
  const std::vector<float> rows = rows_.read(0, replicates * outcome.row_count(), stream_);
  for (int row = 0; row < outcome.row_count(); ++row)
    std::copy_n(&rows[row * replicates], replicates, &outcome.at(row, first_column));
}

void HarvestRunner::deliver_totals(HarvestTotals& totals) const {
  const std::vector<SplitSum> sums = sums_.read(0, totals.sums.size(), stream_);
  const std::vector<std::uint64_t> below = series_below_.read(0, totals.series_below.size(), stream_);
  for (std::size_t i = 0; i < sums.size(); ++i) totals.sums[i].merge(sums[i]);
  for (std::size_t i = 0; i < below.size(); ++i) totals.series_below[i] += below[i];
}

}  // namespace shoal::kernels::cuda::fused
