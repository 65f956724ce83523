// The self-test that a GPU must pass before it gets a job. Messages call it a trial.
#include "host/engine/agreement.hpp"
#include "host/engine/gpu_choice.hpp"

namespace shoal {
namespace {

namespace cuda = kernels::cuda;
using kernels::Family;

constexpr int self_test_slots = 60;  ///< summed over the replicates of one variant
constexpr int self_test_batch = 256;

/// Has every kind of rule, limit and error. Only the last years are simulated, to keep the test short.
kernels::HarvestTrial self_test_trial(int years, bool has_ages) {
  kernels::HarvestTrial trial{
      .settings = {.horizon = 35,
                   .observation_phi = 0.5,
                   .observation_bias = 1.1,
                   .inertia = 0.3,
                   .catch_sd = 0.1,
                   .start_year = years - 40},
      .rules = {{.kind = RuleKind::constant, .rate = 0.3},
                {.kind = RuleKind::closure, .rate = 0.3, .limit = 0.4, .max_change = 0.2, .max_quota = 0.15},
                {.kind = RuleKind::ramp, .rate = 0.3, .limit = 0.2, .trigger = 0.8},
                {.kind = RuleKind::escapement, .rate = 0.5, .limit = 0.3, .min_quota = 0.02},
                {.kind = RuleKind::fixed_catch, .quota = 0.1, .max_rate = 0.2}},
      .steepness = {1, 0.6}};
  if (has_ages) trial.ages = {{1, 0, 0.2, 0.6}, {3, 0.5, 1, 0.5}, {5, 1, 1, 0.4}, {6, 1, 0.8, 0.4}};
  return trial;
}

/// Everything but the variant is fixed. With the user's settings, a slot within rounding of a filter's limit
/// could make a sound GPU fail.
kernels::Experiment self_test_experiment(const KernelVariant& variant) {
  const double sigma = variant.population == Population::production ? 0.5 : 0.15;
  kernels::Experiment experiment{.null = {.slots = variant.has_few_stocks ? 3 : 10,
                                          .years = variant.years,
                                          .max_attempts = 1000,
                                          .noise = variant.noise,
                                          .synthesis = variant.synthesis,
                                          .population = variant.population,
                                          .redraw = variant.redraw,
                                          .colour_width = 0.3,
                                          .sigma_width = 0.02,
                                          .mortality_width = 0.05,
                                          .colour_limits = {.high = 0.9},
                                          .resample = variant.resamples,
                                          .filter_on = variant.filter_on,
                                          .cv_filter = {0.1, 1.25},
                                          .beta_filter = {0.5, 3.5},
                                          .checks_noise = variant.checks_noise,
                                          .noise_tolerance = 0.25},
                                 .centres = {{.colour = 0.2, .sigma = sigma, .mortality = 0.4},
                                             {.colour = 0.4, .sigma = 0.8 * sigma, .mortality = 0.5}}};
  if (variant.harvests) {
    experiment.null.slots = 1;
    experiment.harvest = self_test_trial(variant.years, variant.has_ages);
    return experiment;
  }
  experiment.pool = {27, 50};
  for (const Family family : {Family::minimum, Family::mean, Family::maximum, Family::iucn, Family::process})
    experiment.scorings.push_back({.collapse = {.family = family, .level = 0.5, .generation = 3}});
  experiment.scorings.push_back({.collapse = {.family = Family::log_z, .level = -1.5}});
  experiment.curve_grids.fill({0.5, 2});
  return experiment;
}

/// Describes the first way in which the engine differs from the reference. Empty if there is none.
std::string first_difference(const kernels::Experiment& experiment, cuda::DeviceEngine& engine) {
  const std::uint64_t replicates = self_test_slots / experiment.null.slots;
  const Agreement agreement = ReferenceRun(experiment, replicates).compare_slots(engine);
  if (!agreement.problems.empty()) return agreement.problems.front();
  if (experiment.harvests()) return "";  // Its tally was compared too.
  const std::vector<double> observed(experiment.scorings.size() * statistic::count, 0.5);
  cuda::Request request{
      .experiment = &experiment, .range = {0, replicates}, .observed = observed, .kept = replicates};
  engine.fulfil({&request, 1});
  const bool tallies_rightly =
      !request.totals || *request.totals == totals_of(experiment, observed, request.outcome);
  return tallies_rightly ? "" : "its tally is not that of its replicates";
}

}  // namespace

cuda::Path path_of(const KernelVariant& variant, std::optional<cuda::Path> named) {
  return named.value_or(variant.can_fuse ? cuda::Path::fused : cuda::Path::cufft);
}

std::optional<DeviceFault> run_self_test(int device, const std::set<KernelVariant>& variants,
                                         std::optional<cuda::Path> named) {
  std::string stage;
  try {
    cuda::start_device(device);
    for (const cuda::Path path : {cuda::Path::fused, cuda::Path::cufft}) {
      stage = fmt::format("in a trial of the {} path, ", name_of(path));
      std::unique_ptr<cuda::DeviceEngine> engine;
      for (const KernelVariant& variant : variants) {
        if (path_of(variant, named) != path) continue;
        if (!engine) engine = cuda::make_engine({.device = device, .batch = self_test_batch, .path = path});
        const std::string difference = first_difference(self_test_experiment(variant), *engine);
        if (!difference.empty()) return DeviceFault{stage.append("it disagreed with the CPU: ") + difference};
      }
    }
  } catch (const cuda::DeviceError& error) {
    return DeviceFault{stage + error.cause, error.is_sticky};
  }
  return std::nullopt;
}

}  // namespace shoal
