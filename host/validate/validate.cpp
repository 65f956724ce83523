#include "host/validate/validate.hpp"

#include <chrono>

#include "host/config/config.hpp"
#include "host/engine/crew.hpp"
#include "host/engine/diagnosis.hpp"
#include "host/randomization/jobs.hpp"
#include "host/risk/risk.hpp"
#include "host/validate/agreement.hpp"
#include "kernels/cpu/engine.hpp"

namespace shoal {
namespace {

constexpr double most_validated_slots = 2e7;

/// The back ends to compare with the reference. Adds to `skipped` why one is left out.
std::vector<Backend> candidates(Execution execution, Json& skipped) {
  const Backend chosen(execution);
  if (execution.backend != "auto") return {chosen};
  execution.backend = "cpu";
  if (chosen.name == "cuda") return {Backend(execution), chosen};
  skipped.push_back({{"backend", "cuda"}, {"reason", chosen.why_not_cuda}});
  return {Backend(execution)};
}

void add_checks(const std::string& name, const kernels::Experiment& experiment, std::uint64_t replicates,
                const std::vector<Backend>& backends, Json& checks) {
  if (static_cast<double>(replicates) * experiment.null.slots > most_validated_slots) {
    throw input_error("validate compares at most {:.0f} slots, as it keeps them all. Lower --replicates.",
                      most_validated_slots);
  }
  std::optional<ReferenceRun> reference;
  try {
    reference.emplace(experiment, replicates);
  } catch (const kernels::AttemptsExhausted&) {
    throw InputError(explain_exhaustion(experiment));
  }
  for (Backend backend : backends) {
    for (const auto& each : backend.name == "cpu" ? kernels::cpu::instruction_sets()
                                                  : std::vector<kernels::cpu::InstructionSet>(1)) {
      const std::string& set = each.name;
      backend.instruction_set = each;
      const Agreement agreement = reference->compare(*backend.make_engine());
      checks.push_back(
          {{"case", name},
           {"backend", backend.name},
           {"instruction_set", set},
           {"slots", agreement.slots},
           {"same_attempt", agreement.same_attempt},
           {"worst_minimum_error", experiment.rules.empty() ? agreement.worst_minimum_error : missing},
           {"worst_z", agreement.worst_z},
           {"agrees", agreement.problems.empty()},
           {"problems", agreement.problems}});
    }
  }
}

/// Doubles the replicates until they take long enough, which also leaves start-up out of the time.
double series_per_second(const Job& job, const Backend& backend, double seconds, int slots) {
  Crew crew(job, backend);
  for (std::uint64_t replicates = 1;; replicates *= 2) {
    Ledger ledger(job.sizes(), {{0, {0, replicates}}});
    const auto start = std::chrono::steady_clock::now();
    crew.work(ledger);
    const double elapsed = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    if (replicates > 1 && (elapsed >= seconds / 2 || replicates >= 1U << 31U))
      return static_cast<double>(replicates) * slots / elapsed;
  }
}

}  // namespace

Result validate_backends(const TestInput& input, const std::vector<Config>& configs,
                         const Execution& execution) {
  Json skipped = Json::array();
  Json checks = Json::array();
  const std::vector<Backend> backends = candidates(execution, skipped);
  for (const Config& config : configs) {
    const kernels::Experiment test = make_run_job(input, config)->prepare(0).experiment;
    // Enough slots that one rounding flip is within the 0.1% allowed.
    const std::uint64_t replicates = is_changed(config, "replicates") ? config.integer("replicates")
                                                                      : std::max(30, 11000 / test.null.slots);
    add_checks(config.text("preset"), test, replicates, backends, checks);
    if (config.text("model") == "production") {
      add_checks("harvest rules", make_risk_job(input, config)->prepare(0).experiment,
                 std::min<std::uint64_t>(replicates * test.null.slots, 4000), backends, checks);
    }
  }
  Result result;
  result.summary["agrees"] =
      std::all_of(checks.begin(), checks.end(), [](const Json& check) { return check["agrees"] == true; });
  result.add_table("checks", checks);
  result.summary["skipped"] = skipped;
  return result;
}

Result bench_backends(const TestInput& input, const Config& config, const Execution& execution,
                      double seconds) {
  Json skipped = Json::array();
  std::vector<Backend> backends{Backend({"reference", 1})};
  for (const Backend& backend : candidates(execution, skipped)) {
    if (backend.name == "cpu" && backend.threads > 1) backends.emplace_back(Execution{"cpu", 1});
    backends.push_back(backend);
  }
  const auto job = make_run_job(input, config);
  const int slots = job->prepare(0).experiment.null.slots;
  Json rows = Json::array();
  double one_cpu_thread = missing;
  for (const Backend& backend : backends) {
    const double rate = series_per_second(*job, backend, seconds, slots);
    if (backend.name == "cpu" && backend.threads == 1) one_cpu_thread = rate;
    rows.push_back(joined(backend.describe(), {{"series_per_second", rate}}));
  }
  for (Json& row : rows) {
    row["times_reference"] = number(row["series_per_second"]) / number(rows[0]["series_per_second"]);
    row["times_one_cpu_thread"] = number(row["series_per_second"]) / one_cpu_thread;
  }
  Result result;
  result.summary = {{"preset", config.text("preset")}, {"stocks", slots}};
  result.run = {{"backends", rows}, {"skipped", skipped}};
  result.files.push_back(csv_file("backends.csv", rows));
  return result;
}

}  // namespace shoal
