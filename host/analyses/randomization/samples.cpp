#include "host/analyses/randomization/samples.hpp"

#include "host/engine/tally.hpp"
#include "kernels/cpu/engine.hpp"
#include "kernels/series/moments.hpp"

namespace shoal {
namespace {

namespace reference = kernels::reference;

/// Finds the accepted attempts on the cpu back end, which is about 130 times as fast as the reference.
std::vector<kernels::Address> accepted_addresses(kernels::Experiment experiment, std::size_t count,
                                                 const Team& team, std::uint64_t first_replicate = 0) {
  const std::size_t slots = experiment.null.slots;
  const std::size_t replicates = (count + slots - 1) / slots;
  experiment.harvest.rules.resize(experiment.harvests() ? 1 : 0);
  const auto engine = kernels::cpu::make_engine();
  engine->stop = team.stop();
  engine->load(experiment);
  kernels::Outcome outcome{.traced = true};
  engine->simulate({first_replicate, replicates}, outcome);
  std::vector<kernels::Address> addresses(count);
  for (std::size_t i = 0; i < count; ++i) {
    const std::size_t replicate = i / slots;
    const std::size_t slot = i % slots;
    addresses[i] = {.replicate = static_cast<std::uint32_t>(first_replicate + replicate),
                    .slot = static_cast<std::uint32_t>(experiment.null.first_slot + slot),
                    .attempt = outcome.attempts[slot * replicates + replicate]};
  }
  return addresses;
}

}  // namespace

SimulatedSeries sample_window(const kernels::Experiment& experiment, std::uint64_t replicate, int slot,
                              const Team& team) {
  kernels::Rejections rejected{};
  const reference::Attempt attempt =
      reference::first_accepted(experiment, replicate, slot, rejected, team.stop());
  const int length = reference::window_length(experiment, replicate, slot);
  return {.beta = attempt.drawn.colour,
          .sigma = attempt.drawn.sigma,
          .biomass = reference::last_years(attempt.trajectory, length)};
}

std::vector<reference::Attempt> sample_attempts(const kernels::Experiment& experiment, std::size_t count,
                                                const Team& team, std::uint64_t first_replicate) {
  const std::vector<kernels::Address> addresses =
      accepted_addresses(experiment, count, team, first_replicate);
  std::vector<reference::Attempt> attempts(count);
  team.for_each(count, [&](std::size_t i) {
    attempts[i] = reference::make_attempt(experiment, addresses[i]);
    if (attempts[i].verdict == kernels::Verdict::accepted) return;
    // The two back ends rounded differently at a filter's edge.
    const int slot = static_cast<int>(i % experiment.null.slots);
    kernels::Rejections rejected{};
    attempts[i] = reference::first_accepted(experiment, addresses[i].replicate, slot, rejected, team.stop());
  });
  return attempts;
}

std::vector<DensityCentre> sample_parameters(const kernels::Experiment& experiment, std::size_t count,
                                             const Team& team) {
  std::vector<DensityCentre> parameters;
  for (const kernels::Address& address : accepted_addresses(experiment, count, team)) {
    if (const auto drawn = reference::draw_parameters(experiment, address))
      parameters.push_back({.beta = drawn->colour, .sigma = drawn->sigma});
  }
  return parameters;
}

std::optional<Histogram> histogram(const std::vector<double>& values, double step) {
  if (values.empty()) return std::nullopt;
  const auto [lowest, highest] = std::minmax_element(values.begin(), values.end());
  require_sound_tally(std::isfinite(*highest - *lowest));
  double width = std::max((*highest - *lowest) / 30, 1e-6);
  if (step > 0) width = step * std::ceil(width / step);
  const double start = *lowest - step / 2;
  std::vector<double> shares(static_cast<std::size_t>((*highest - start) / width) + 1);
  for (const double value : values) shares[static_cast<std::size_t>((value - start) / width)] += 1;
  for (double& share : shares) share /= static_cast<double>(values.size());
  return Histogram{.start = start, .width = width, .shares = shares};
}

Fan fan_of(const std::vector<std::vector<double>>& series) {
  Fan fan{.series = series.size()};
  std::vector<double> values(series.size());
  for (std::size_t year = 0; year < series.at(0).size(); ++year) {
    for (std::size_t i = 0; i < series.size(); ++i) values[i] = series[i][year];
    fan.low.push_back(quantile(values, central_95.low));
    fan.lower_quartile.push_back(quantile(values, 0.25));
    fan.median.push_back(median(values));
    fan.upper_quartile.push_back(quantile(values, 0.75));
    fan.high.push_back(quantile(values, central_95.high));
  }
  return fan;
}

}  // namespace shoal
