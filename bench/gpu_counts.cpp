// Counts the work of the cuda back end by executing its PTX on the CPU (docs/gpu.md). It times nothing.
#include "bench/repeated_stocks.hpp"
#include "host/analyses/randomization/jobs.hpp"
#include "host/analyses/sweep/sweep.hpp"
#include "host/engine/workers.hpp"
#include "tests/kernels/cuda/stand_in/stand_in.hpp"

namespace shoal::test {
namespace {

constexpr std::size_t ample_memory = std::size_t{8} << 30U;

struct Work {
  double series = 0;
  double attempts_needed = 0;
  double attempts_made = 0;
};

Work run(const Job& job, std::size_t stocks, const Execution& execution) {
  Workers workers(job, Backend({.execution = execution}, {.is_a_check = true}));
  Ledger ledger(job.sizes(), pending_chunks(job.sizes(), {}, {}));
  workers.work(ledger);
  Work work{.attempts_made = static_cast<double>(workers.attempts_made())};
  for (const auto& [task, state] : ledger.release()) {
    work.series += static_cast<double>(state.done.end() * stocks);
    for (const std::uint64_t rejected : state.tally.rejected)
      work.attempts_needed += static_cast<double>(rejected);
  }
  work.attempts_needed += work.series;
  return work;
}

std::string per_series(const ptx::Counts& counts, const Work& work) {
  const auto each = [&](std::uint64_t count) { return static_cast<double>(count) / work.series; };
  return fmt::format(R"("bytes_per_series": {:.0f}, "instructions_per_series": {:.0f}, )"
                     R"("active_instructions_per_series": {:.0f}, "reread_table_bytes_per_series": {:.0f})",
                     each(counts.bytes), each(counts.instructions), each(counts.active_instructions),
                     each(counts.reread_table_bytes));
}

/// The default `shoal run`, with a setting changed. The stand-in is a small device, but a pass has as many
/// slots for each of its threads as on a large one, so the same share of lanes is idle at the end.
Work count_run(const std::string& assignment, const Execution& execution,
               std::size_t stocks = forage_stocks) {
  constexpr std::size_t slots_in_a_pass = 1 << 15;
  stand_in() = {.memory = ample_memory};
  Config config;
  config.set(assignment);
  auto settings = settings_from<RunSettings>(config);
  settings.null.replicates = slots_in_a_pass / stocks;
  const TestData data = repeated_stocks(stocks);
  const auto job = make_run_job(data, settings, Team());
  return run(*job, job->prepare(0, Team()).experiment.null.slots, execution);
}

/// A sweep this small on a device this large is the hardest to keep busy.
std::string count_sweep() {
  constexpr int multiprocessors_of_an_h100 = 132;
  stand_in() = {
      .multiprocessors = multiprocessors_of_an_h100, .blocks_per_multiprocessor = 3, .memory = ample_memory};
  const SweepPlan plan{.axes = Record{{{"density.bandwidth", Value::List{0.5, 1.0, 2.0}}}}};
  SweepSettings settings;
  settings.null.replicates = 1000;
  const TestData data = forage_fish();
  const auto job = make_sweep_job(data, plan, settings, Team());
  const Work work = run(*job, job->prepare(0, Team()).experiment.null.slots, {.backend = "cuda"});
  return fmt::format(
      R"("points": {}, "launches": {}, "attempts_needed": {}, "attempts_made": {}, "attempts_ratio": {:.3f})",
      job->sizes().size(), stand_in().counts_of().launches, work.attempts_needed, work.attempts_made,
      work.attempts_made / work.attempts_needed);
}

void print_counts(bool counts_all) {
  const Execution fused{.backend = "cuda", .gpu_path = "fused"};
  const Work paper = count_run("preset=paper", fused);
  fmt::print("{{\n  {},\n", per_series(stand_in().counts_of(), paper));
  for (const char* part : {"sample_slots", "describe_windows", "reduce_replicates", "copies"})
    fmt::print("  \"{}\": {{{}}},\n", part, per_series(stand_in().counts_of(part), paper));
  const auto print_run = [](const std::string& name, const Work& work) {
    fmt::print("  \"{}\": {{{}}},\n", name, per_series(stand_in().counts_of(), work));
  };
  if (counts_all) {
    for (const char* changed :
         {"preset=script", "preset=production", "preset=matched", "noise=ar1", "noise=regime"})
      print_run(changed, count_run(changed, fused));
    print_run("5000 stocks", count_run("preset=paper", fused, 5000));
    // With this batch the run is one whole pass. cuFFT's own instructions are not counted.
    print_run("cufft", count_run("preset=paper", {.backend = "cuda", .batch = 2048, .gpu_path = "cufft"}));
  }
  fmt::print("  \"sweep\": {{{}}}\n}}\n", count_sweep());
}

}  // namespace
}  // namespace shoal::test

int main(int argc, char** argv) {
  const bool counts_all = argc == 2 && std::string_view(argv[1]) == "--all";
  if (argc > 1 && !counts_all) {
    fmt::print(stderr, "Usage: gpu-counts [--all]\n");
    return 2;
  }
  try {
    shoal::test::print_counts(counts_all);
    return 0;
  } catch (const shoal::RunError& error) {
    fmt::print(stderr, "{}\n{}\n", error.what(), shoal::joined(shoal::test::stand_in().reports, "\n"));
    return 1;
  }
}
