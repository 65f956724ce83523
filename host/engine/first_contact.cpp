#include "host/engine/first_contact.hpp"

#include "host/core/text.hpp"
#include "host/engine/agreement.hpp"

namespace shoal {
namespace {

namespace cuda = kernels::cuda;

constexpr std::uint64_t trial_replicates = 6;
constexpr int trial_batch = 256;

/// Two small tests that between them run every kernel. They are fixed, so that whether a device is trusted
/// does not hang on a user's slot that lies within rounding of a filter.
std::vector<kernels::Experiment> trial_experiments() {
  kernels::Experiment growth{.null = {.slots = 10,
                                      .max_attempts = 100,
                                      .colour_width = 0.4,
                                      .sigma_width = 0.02,
                                      .cv_filter = {0.1, 1.25},
                                      .beta_filter = {0.5, 3.5}},
                             .centres = {{.colour = 0.2, .sigma = 0.15, .mortality = 0.4}},
                             .pool = {27, 50},
                             .scorings = {{}}};
  growth.curve_grids.fill({0.5, 2});
  kernels::Experiment production = growth;
  production.null.years = 150;
  production.null.population = Population::production;
  production.centres[0].sigma = 0.5;
  return {growth, production};
}

/// The first way in which the engine differs from the CPU; empty if there is none.
std::string first_difference(const kernels::Experiment& experiment, cuda::DeviceEngine& engine) {
  const Agreement agreement = ReferenceRun(experiment, trial_replicates).compare_slots(engine);
  if (!agreement.problems.empty()) return agreement.problems.front();
  const std::vector<double> observed(statistic::count, 0.5);
  cuda::Request request{.experiment = &experiment,
                        .range = {0, trial_replicates},
                        .observed = observed,
                        .kept = trial_replicates};
  engine.fulfil({&request, 1});
  const bool tallies_rightly =
      !request.totals || *request.totals == totals_of(experiment, observed, request.outcome);
  return tallies_rightly ? "" : "its tally is not that of its replicates";
}

}  // namespace

std::string why_untrusted(int device, std::span<const cuda::Path> paths) {
  for (const cuda::Path path : paths) {
    try {
      const auto engine = cuda::make_engine({.device = device, .batch = trial_batch, .path = path});
      for (const kernels::Experiment& experiment : trial_experiments()) {
        const std::string difference = first_difference(experiment, *engine);
        if (!difference.empty())
          return fmt::format("in a trial of the {} path it disagreed with the CPU: {}", name_of(path),
                             difference);
      }
    } catch (const cuda::DeviceError& error) {
      return fmt::format("in a trial of the {} path, {}", name_of(path), error.cause);
    }
  }
  return "";
}

}  // namespace shoal
