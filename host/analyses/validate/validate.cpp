#include "shoal/validate.hpp"

#include "host/analyses/common/unused_settings.hpp"
#include "host/analyses/randomization/jobs.hpp"
#include "host/analyses/risk/risk.hpp"
#include "host/core/stopwatch.hpp"
#include "host/engine/agreement.hpp"
#include "host/engine/diagnosis.hpp"
#include "host/engine/workers.hpp"

namespace shoal {
namespace {

constexpr double most_validated_slots = 2e7;

/// With this many slots, one that rounding sends to another attempt is well within the 0.1% allowed.
constexpr int usual_slots = 11000;
constexpr std::uint64_t most_harvested_series = 4000;
constexpr std::uint64_t most_age_structured_series = 500;

Backend backend_like(Context context, const char* name, int threads) {
  context.execution = {.backend = name, .threads = threads};
  return Backend(context);
}

/// Returns a cuda back end for each GPU path that can run, or only for the path that the user named. The
/// reasons why others cannot run are added to `skipped`.
std::vector<Backend> gpu_paths(Context context, std::vector<SkippedBackend>& skipped) {
  const Demand check{.is_a_check = true};
  const Backend first(context, check);
  if (first.gpu.devices.empty()) {
    skipped.push_back({"cuda", first.gpu.why_none});
    return {};
  }
  for (const std::string& problem : first.gpu.problems) skipped.push_back({"cuda", problem});
  if (first.gpu.named_path) return {first};
  std::vector<Backend> backends;
  for (const char* path : names_of(kernels::cuda::Path())) {
    context.execution.gpu_path = path;
    try {
      backends.emplace_back(context, check);
    } catch (const NoGpu& error) {
      skipped.push_back({fmt::format("cuda ({})", path), error.reason});
    }
  }
  return backends;
}

/// The back ends to compare with the reference.
std::vector<Backend> candidates(const Context& context, std::vector<SkippedBackend>& skipped) {
  const std::string& wanted = context.execution.backend;
  if (wanted != "auto" && wanted != "cuda") return {Backend(context)};
  std::vector<Backend> backends = gpu_paths(context, skipped);
  if (wanted == "auto")
    backends.insert(backends.begin(), backend_like(context, "cpu", context.execution.threads));
  return backends;
}

/// Returns the back ends that can run the experiment. If the fused path cannot, it is added to `skipped`.
std::vector<Backend> able_to_run(const std::string& name, const kernels::Experiment& experiment,
                                 std::vector<Backend> backends, std::vector<SkippedBackend>& skipped) {
  if (kernels::cuda::can_fuse(experiment)) return backends;
  if (std::erase_if(backends, [](const Backend& each) {
        return each.gpu.named_path == kernels::cuda::Path::fused;
      }) > 0)
    skipped.push_back({"cuda (fused)", fmt::format("only the cufft path runs the case \"{}\"", name)});
  return backends;
}

/// Splits a cuda back end into one for each of its GPUs, so that each GPU is checked separately.
std::vector<Backend> each_gpu_alone(const std::vector<Backend>& backends) {
  std::vector<Backend> alone;
  for (const Backend& backend : backends) {
    if (backend.kind != BackendKind::cuda) alone.push_back(backend);
    for (const int device : backend.gpu.devices) alone.emplace_back(backend).gpu.devices = {device};
  }
  return alone;
}

/// Repeats the cpu back end for each instruction set that this machine can run.
std::vector<Backend> every_variant(const std::vector<Backend>& backends) {
  std::vector<Backend> variants;
  for (const Backend& backend : backends) {
    if (backend.kind != BackendKind::cpu) {
      variants.push_back(backend);
      continue;
    }
    for (const auto& set : kernels::cpu::instruction_sets())
      variants.emplace_back(backend).instruction_set = set;
  }
  return variants;
}

ReferenceRun reference_run(const kernels::Experiment& experiment, std::uint64_t replicates,
                           const Team& team) {
  if (static_cast<double>(replicates) * experiment.null.slots > most_validated_slots)
    throw input_error("validate compares at most {:.0f} slots, as it keeps them all. Lower {}.",
                      most_validated_slots, option("--replicates"));
  try {
    return {experiment, replicates, team.stop()};
  } catch (const kernels::AttemptsExhausted&) {
    throw InputError(explain_exhaustion(experiment));
  }
}

void add_checks(const std::string& name, const kernels::Experiment& experiment, std::uint64_t replicates,
                const std::vector<Backend>& backends, const Team& team, ValidateResult& result) {
  const ReferenceRun reference = reference_run(experiment, replicates, team);
  for (const Backend& backend : able_to_run(name, experiment, backends, result.skipped)) {
    const auto engine = backend.make_engine();
    engine->stop = team.stop();
    const Agreement agreement = reference.compare(*engine);
    result.checks.push_back(
        {.name = name,
         .backend = name_of(backend.kind),
         .instruction_set = backend.kind == BackendKind::cpu ? backend.instruction_set.name : "",
         .slots = agreement.slots,
         .same_attempt = agreement.same_attempt,
         .worst_minimum_error = experiment.harvests() ? missing : agreement.worst_minimum_error,
         .worst_z = agreement.worst_z,
         .agrees = agreement.problems.empty(),
         .problems = agreement.problems,
         .gpu_path = backend.gpu.path_names(),
         .device = backend.gpu.devices.empty() ? std::nullopt : std::optional(backend.gpu.devices.front())});
  }
}

bool compares_harvest(const ValidationCase& settings) {
  return can_harvest(settings.null.fit.model) && settings.null.filter.on != FilterOn::window;
}

void warn_of_unused_case(const ValidationCase& settings, Names& warnings) {
  UnusedSettings unused = unused_in_test(settings);
  if (!compares_harvest(settings))
    unused.push_back(
        {{"risk."}, "under a null that cannot be harvested; try " + option("--preset", "production")});
  warn_of_unused_keys(unused, changed_keys(settings), warnings);
}

/// An invented stock under the case's noise, with every error of management and every limit on the quota.
RiskSettings age_structured_case(const NullModel& null) {
  RiskSettings settings{.null = null};
  settings.null.fixed = {.sigma = 0.6};
  (has_phi(null.noise) ? settings.null.fixed.phi : settings.null.fixed.beta) = 0.7;
  settings.harvest = {
      .rules = {{.kind = RuleKind::ramp, .rate = {0.3}, .limit = {0}, .trigger = {0.8}, .max_change = {0.2}},
                {.kind = RuleKind::escapement,
                 .rate = {0.5},
                 .limit = {0.3},
                 .max_quota = {0.15},
                 .min_quota = {0.02}},
                {.kind = RuleKind::fixed_catch, .quota = {0.1}, .max_rate = {0.2}}},
      .steepness = {0.7},
      .observation_phi = 0.7,
      .observation_bias = 1.1,
      .inertia = 0.5,
      .catch_sd = 0.1,
      .life_history = {.mortality = 0.7, .growth = 0.5, .maturity_age = 2.5, .capture_age = 1.5}};
  settings.harvest.horizon = std::min(settings.harvest.horizon, null.years);
  return settings;
}

/// A limit on the quota's change can make a stock's path chaotic (docs/harvest-methods.md). Any two back ends
/// then part after some decades, so they are compared on a short run.
kernels::Experiment comparable(kernels::Experiment experiment) {
  constexpr int years_before_parting = 25;
  const auto limits_change = [](const kernels::HarvestRule& rule) { return std::isfinite(rule.max_change); };
  kernels::HarvestTrial& trial = experiment.harvest;
  if (std::none_of(trial.rules.begin(), trial.rules.end(), limits_change)) return experiment;
  trial.settings.horizon = std::min(trial.settings.horizon, years_before_parting);
  trial.settings.start_year =
      std::max(trial.settings.start_year, experiment.null.years - years_before_parting);
  return experiment;
}

void check_case(const TestData& data, const ValidationCase& settings, const std::vector<Backend>& backends,
                const Team& team, ValidateResult& result) {
  const kernels::Experiment test = make_run_job(data, settings, team)->prepare(0, team).experiment;
  const std::uint64_t replicates = settings.uses_replicates
                                       ? settings.null.replicates
                                       : std::max(least_for_distribution, usual_slots / test.null.slots);
  add_checks(name_of(settings.null.fit.preset), test, replicates, backends, team, result);
  if (!compares_harvest(settings)) return;
  const std::uint64_t series = replicates * test.null.slots;
  const auto check_harvest = [&](const char* name, const RiskSetup& setup, std::uint64_t most_series) {
    add_checks(name, comparable(make_risk_job(setup, team)->prepare(0, team).experiment),
               std::min(series, most_series), backends, team, result);
  };
  check_harvest("harvest rules", set_up_risk(data, {settings.null, settings.harvest}, team),
                most_harvested_series);
  check_harvest("harvest rules with ages", set_up_risk(AgeData(), age_structured_case(settings.null)),
                most_age_structured_series);
}

/// Doubles the replicates until they take long enough, which also leaves start-up out of the time.
double replicates_per_second(const Job& job, const Backend& backend, double seconds, const Team& team) {
  constexpr std::uint64_t most_replicates = 1U << 31U;
  Workers workers(job, backend);
  for (std::uint64_t replicates = 1;; replicates *= 2) {
    Ledger ledger(job.sizes(), {{.task = 0, .range = {0, replicates}}});
    const Stopwatch watch;
    workers.work(ledger, team);
    const double elapsed = watch.seconds();
    team.check_stop();
    if (replicates > 1 && (elapsed >= seconds / 2 || replicates >= most_replicates))
      return static_cast<double>(replicates) / elapsed;
  }
}

/// These results are about the back ends, so they carry no note on the embedded table.
void take_hash(const TestData& data, Result& result) {
  take_input(data, result);
  result.embedded_input = false;
}

}  // namespace

ValidateResult validate(const TestData& data, const std::vector<ValidationCase>& cases,
                        const Context& context) {
  if (cases.empty()) throw InputError("validate needs a case to compare on.");
  auto result = begun<ValidateResult>(static_cast<const TestSettings&>(cases.front()));
  take_hash(data, result);
  const Team team(context);
  result.ran_on = Backend(context, {.is_a_check = true}).describe();
  result.ran_on.gpu_path.clear();  // Each check gives its own.
  std::vector<Backend> backends = each_gpu_alone(candidates(context, result.skipped));
  if (context.instruction_set.empty()) backends = every_variant(backends);
  warn_of_unused_case(cases.front(), result.warnings);
  for (std::size_t i = 0; i < cases.size(); ++i) {
    check_case(data, cases[i], backends, team.silent(), result);
    team.report(i + 1, cases.size());
  }
  if (result.checks.empty())
    throw input_error("there is nothing to compare: {}. Leave {} out.", result.skipped.back().reason,
                      option("--gpu-path"));
  result.agrees = std::all_of(result.checks.begin(), result.checks.end(), std::mem_fn(&BackendCheck::agrees));
  return concluded(std::move(result), context);
}

BenchResult bench(const TestData& data, const BenchSettings& settings, const Context& context) {
  auto result = begun<BenchResult>(static_cast<const TestSettings&>(settings));
  take_hash(data, result);
  UnusedSettings unused = unused_in_test(settings);
  unused.push_back({{"replicates"}, "on a benchmark, whose length " + option("--seconds") + " sets"});
  warn_of_unused(unused, result);
  const Team team(context);
  std::vector<Backend> backends{backend_like(context, "reference", 1)};
  const auto job = make_run_job(data, settings, team);
  const kernels::Experiment test = job->prepare(0, team.silent()).experiment;
  result.stocks = test.null.slots;
  for (const Backend& backend : able_to_run(name_of(settings.null.fit.preset), test,
                                            candidates(context, result.skipped), result.skipped)) {
    if (backend.kind == BackendKind::cpu && backend.threads > 1)
      backends.push_back(backend_like(context, "cpu", 1));
    backends.push_back(backend);
  }
  double one_cpu_thread = missing;
  for (const Backend& backend : backends) {
    const double rate = replicates_per_second(*job, backend, settings.seconds, team.silent()) *
                        static_cast<double>(result.stocks);
    if (backend.kind == BackendKind::cpu && backend.threads == 1) one_cpu_thread = rate;
    result.backends.push_back({backend.describe(), rate});
    team.report(result.backends.size(), backends.size());
  }
  for (BackendSpeed& row : result.backends) {
    row.times_reference = row.series_per_second / result.backends.front().series_per_second;
    row.times_one_cpu_thread = row.series_per_second / one_cpu_thread;
  }
  return concluded(std::move(result), context);
}

}  // namespace shoal
