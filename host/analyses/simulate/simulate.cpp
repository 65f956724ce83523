#include "shoal/simulate.hpp"

#include <atomic>

#include "host/analyses/common/analysis.hpp"
#include "host/analyses/randomization/experiments.hpp"
#include "host/analyses/randomization/samples.hpp"
#include "host/analyses/randomization/test_setup.hpp"
#include "host/engine/diagnosis.hpp"

namespace shoal {
namespace {

constexpr double most_simulated_values = 0x1p29;  // 4 GiB
/// A batch is large enough to repay loading an engine, and small enough to share the work among threads.
constexpr std::size_t series_in_batch = 512;

/// Returns one experiment for all the stocks, or with `per_stock` one for each stock that can be simulated.
std::vector<kernels::Experiment> experiments_to_sample(FittedData fits, SimulatedBiomass& result,
                                                       std::vector<LeftOut>& left_out) {
  const RunSettings asked{{.null = result.settings.null}};
  if (!result.settings.per_stock) return {pooled_setup(std::move(fits), asked).experiment()};
  refuse_pooled_settings(asked);
  std::vector<kernels::Experiment> experiments;
  for (std::size_t row = 0; row < fits.table.rows.size(); ++row) {
    result.stocks.push_back(fits.table.rows[row].stock);
    try {
      experiments.push_back(single_stock_setup(fits, row, asked).experiment());
    } catch (const InputError& error) {
      left_out.push_back({result.stocks.back(), message_of(error)});
    }
  }
  return experiments;
}

void allocate_biomass(SimulatedBiomass& result) {
  const double per_replicate = static_cast<double>(result.slots) * static_cast<double>(result.years);
  if (per_replicate * static_cast<double>(result.replicates) > most_simulated_values) {
    throw input_error(
        "{} of {} would take over 4 GiB. Give {} or fewer, and {} for more.",
        counted(result.replicates, "replicate"), counted(result.slots, "stock"),
        option("--replicates", fmt::format("{:.0f}", std::floor(most_simulated_values / per_replicate))),
        option("--seed"));
  }
  result.biomass.assign(result.replicates * result.slots * result.years, missing);
}

void fill_batch(const kernels::Experiment& experiment, kernels::Replicates replicates, const Team& team,
                SimulatedBiomass& result) {
  const std::size_t slots = experiment.null.slots;
  const auto attempts = sample_attempts(experiment, replicates.count * slots, team, replicates.first);
  for (std::size_t i = 0; i < attempts.size(); ++i) {
    const std::size_t replicate = replicates.first + i / slots;
    const int slot = static_cast<int>(i % slots);
    const int length = kernels::reference::window_length(experiment, replicate, slot);
    const std::vector<double> window = kernels::reference::last_years(attempts[i].trajectory, length);
    const std::size_t series = replicate * result.slots + experiment.null.first_slot + slot;
    std::copy_backward(window.begin(), window.end(), result.biomass.data() + (series + 1) * result.years);
  }
}

/// Returns the experiments whose filters let no series through.
std::vector<const kernels::Experiment*> fill_series(const std::vector<kernels::Experiment>& experiments,
                                                    const Team& team, SimulatedBiomass& result) {
  const std::size_t slots = result.settings.per_stock ? 1 : result.slots;
  const std::size_t batch = std::max<std::size_t>(series_in_batch / slots, 1);
  const std::size_t batches = (result.replicates + batch - 1) / batch;
  std::vector<std::atomic<bool>> is_exhausted(experiments.size());
  team.for_each(experiments.size() * batches, [&](std::size_t i) {
    const std::size_t own = i / batches;
    const std::size_t first = i % batches * batch;
    if (is_exhausted[own]) return;
    try {
      fill_batch(experiments[own], {first, std::min(batch, result.replicates - first)}, team.silent(1),
                 result);
    } catch (const kernels::AttemptsExhausted&) {
      is_exhausted[own] = true;
    }
  });
  std::vector<const kernels::Experiment*> exhausted;
  for (std::size_t own = 0; own < experiments.size(); ++own) {
    if (is_exhausted[own]) exhausted.push_back(&experiments[own]);
  }
  return exhausted;
}

/// Erases a failed stock's series, since some of its batches may have been filled before one failed.
void clear_slot(std::size_t slot, SimulatedBiomass& result) {
  for (std::size_t replicate = 0; replicate < result.replicates; ++replicate)
    std::fill_n(&result.biomass[(replicate * result.slots + slot) * result.years], result.years, missing);
}

}  // namespace

SimulatedBiomass simulate_biomass(const TestData& data, const SimulationSettings& settings,
                                  const Context& context) {
  const Team team(context);
  auto result = begun<SimulatedBiomass>(settings);
  take_input(data, result);
  FittedData fits = fit_data(data, settings.null.fit, team.silent());
  add_warnings(fits.warnings, result);
  leave_out(fits.left_out, result);
  result.replicates = settings.null.replicates;
  result.slots = fits.table.rows.size();
  std::vector<LeftOut> left_out;
  const std::vector<kernels::Experiment> experiments =
      experiments_to_sample(std::move(fits), result, left_out);
  for (const kernels::Experiment& experiment : experiments)
    result.years = std::max<std::size_t>(result.years,
                                         *std::max_element(experiment.pool.begin(), experiment.pool.end()));
  allocate_biomass(result);
  for (const kernels::Experiment* failed : fill_series(experiments, team, result)) {
    if (!settings.per_stock) throw InputError(explain_exhaustion(*failed));
    left_out.push_back({result.stocks[failed->null.first_slot], explain_exhaustion(*failed)});
    clear_slot(failed->null.first_slot, result);
  }
  if (left_out.size() == result.slots)
    throw input_error("no stock could be simulated: {}.", reasons_for(left_out));
  leave_out(left_out, result);
  return concluded(std::move(result), context);
}

}  // namespace shoal
