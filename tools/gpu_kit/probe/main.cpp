// The parts of the GPU kit that need shoal's engine and not just its program. All but `tests` print JSON.
//   tests [GTEST OPTION...]       the tests that need a GPU
//   bits GPU                      hashes of what the fused path gives
//   exercise GPU PATH             small jobs that reach every kernel, for compute-sanitizer
//   variants GPU LOAD             times the fused kernel's launch variants
//   profile GPU PATH LOAD         full-sized launches of every kernel, for ncu
// LOAD is the replicates for each multiprocessor.
#include "host/core/files.hpp"
#include "host/core/stopwatch.hpp"
#include "kernels/cuda/device.hpp"
#include "tests/support/every_option.hpp"
#include "tests/support/json.hpp"
#include "tools/gpu_kit/probe/launch_variants.hpp"

namespace shoal::test {
namespace {

namespace cuda = kernels::cuda;

/// Makes a request to simulate and tally `range`. Individual replicates are kept only if they are traced.
cuda::Request request_for(const kernels::Experiment& experiment, kernels::Replicates range, bool is_traced) {
  constexpr std::size_t most_scorings = 10;
  static const std::vector<double> observed(most_scorings * statistic::count, 0.4);
  cuda::Request request{.experiment = &experiment,
                        .range = range,
                        .observed = std::span(observed).first(experiment.scorings.size() * statistic::count),
                        .kept = is_traced ? range.count : 0};
  request.outcome.traced = is_traced;
  return request;
}

cuda::Request simulate(cuda::DeviceEngine& engine, const kernels::Experiment& experiment,
                       std::uint64_t replicates, bool is_traced = false) {
  cuda::Request request = request_for(experiment, {0, replicates}, is_traced);
  engine.fulfil({&request, 1});
  if (request.is_exhausted) throw kernels::AttemptsExhausted();
  return request;
}

/// Every preset, noise, model, length and option, and a replicate of few stocks.
std::vector<Case> cases_for(cuda::Path path) {
  std::vector<Case> cases = option_cases();
  for (const std::string preset : {"paper", "script", "production"})
    cases.push_back({preset, embedded_experiment({"preset=" + preset}), 40});
  for (const char* noise : {"noise=spectral", "noise=ar1", "noise=regime"}) {
    for (const char* model : {"preset=paper", "preset=production"}) {
      for (const char* years : {"years=150", "years=200"})
        cases.push_back({joined({noise, model, years}, " "), embedded_experiment({noise, model, years}), 4});
    }
  }
  cases.push_back({"three stocks", with_every_definition(), 40});
  cases.back().experiment.null.slots = 3;
  // Its slots outlast a launch of the fused kernel, and carry on in the next.
  cases.push_back(
      {"a narrow filter", embedded_experiment({"filter.cv=[0.5,0.5005]", "max_attempts=1e6"}), 3});
  cases.back().experiment.null.slots = 1;
  if (path == cuda::Path::fused)
    std::erase_if(cases, [](const Case& each) { return !cuda::can_fuse(each.experiment); });
  return cases;
}

template <class Values>
std::string hash_of_values(const Values& values) {
  return hash_of({reinterpret_cast<const char*>(values.data()), values.size() * sizeof(values[0])});
}

Json hashes_of(const cuda::Request& done) {
  const kernels::HarvestTotals& harvest = done.outcome.harvest;
  return {
      {"attempts", hash_of_values(done.outcome.attempts)},
      {"rejections", hash_of_values(done.outcome.rejected)},
      {"minima", hash_of_values(done.outcome.minima)},
      {"replicates", hash_of_values(done.outcome.values)},
      {"tally", done.totals ? hash_of_values(done.totals->statistics) : hash_of_values(harvest.sums)},
      {"curves", done.totals ? hash_of_values(done.totals->curves) : hash_of_values(harvest.series_below)}};
}

/// Tasks of different sizes that share the fused path's launches, as the studies of a calibration do.
Json hash_tasks_together(cuda::DeviceEngine& engine) {
  std::vector<kernels::Experiment> experiments;
  for (const int slots : {55, 2, 17, 40}) {
    experiments.push_back(embedded_experiment({fmt::format("seed={}", slots)}));
    experiments.back().null.slots = slots;
  }
  std::vector<cuda::Request> requests;
  requests.reserve(experiments.size());
  for (const kernels::Experiment& experiment : experiments)
    requests.push_back(request_for(experiment, {5, 3}, true));
  engine.fulfil(requests);
  Json hashes;
  for (std::size_t i = 0; i < requests.size(); ++i)
    hashes[fmt::format("task {} of a shared launch", i)] = hashes_of(requests[i]);
  return hashes;
}

Json hash_cases(int device) {
  const auto engine = cuda::make_engine({.device = device, .path = cuda::Path::fused});
  Json hashes = hash_tasks_together(*engine);
  for (const Case& each : cases_for(cuda::Path::fused)) {
    const cuda::Request done =
        simulate(*engine, each.experiment, std::min<std::uint64_t>(each.replicates, 20), true);
    hashes[each.name] = hashes_of(done);
  }
  return hashes;
}

void exercise(int device, cuda::Path path) {
  const auto engine = cuda::make_engine({.device = device, .batch = 256, .path = path});
  for (const Case& each : cases_for(path)) {
    // A sanitizer slows every access, and the longest series reach no further kernel.
    if (each.experiment.null.years <= 200)
      simulate(*engine, each.experiment,
               each.experiment.null.slots > cuda::most_slots_for_one_thread
                   ? 1
                   : std::min<std::uint64_t>(each.replicates, 40),
               true);
  }
  if (path == cuda::Path::cufft) {
    // CUB has other kernels for more items than one block holds.
    simulate(*cuda::make_engine({.device = device, .batch = 4096, .path = path}),
             embedded_experiment({"years=120"}), 150);
    return;
  }
  hash_tasks_together(*engine);
  for (const cuda::fused::LaunchVariant& variant : cuda::fused::all_launch_variants()) {
    const auto own =
        cuda::make_engine({.device = device, .batch = 256, .path = path, .launch_variant = &variant});
    for (const char* years : {"years=150", "years=200"}) simulate(*own, embedded_experiment({years}), 1);
  }
}

void launch_at_full_size(int device, cuda::Path path, std::uint64_t replicates) {
  // ncu saves and restores the device's memory for each kernel, which a smaller batch keeps short.
  const auto engine =
      cuda::make_engine({.device = device,
                         .batch = path == cuda::Path::cufft && replicates > 1000 ? 1 << 16 : 0,
                         .path = path});
  for (const char* preset : {"preset=paper", "preset=script"})
    simulate(*engine, embedded_experiment({preset}), replicates);
  simulate(*engine, embedded_harvest({}), replicates);
  if (path == cuda::Path::fused) {
    simulate(*engine, age_structured_harvest({"fixed.beta=1"}), replicates);
  } else {
    simulate(*engine, embedded_experiment({"filter.on=window"}), replicates);
  }
}

struct VariantTimes {
  std::vector<double> seconds;
  std::optional<kernels::Totals> totals;
};

Json variant_row(const std::string& preset, int years, const cuda::fused::LaunchVariant& variant) {
  cudaFuncAttributes attributes{};
  SHOAL_CHECKED(cudaFuncGetAttributes(&attributes, reinterpret_cast<const void*>(variant.kernel_for(years))));
  return {
      {"name", fmt::format("{}, {} blocks of {}", preset, variant.resident_blocks, variant.block_threads)},
      {"facts",
       {{"registers", attributes.numRegs},
        {"local_bytes", attributes.localSizeBytes},
        {"blocks_launched_per_multiprocessor", cuda::fused::load_kernels(variant)}}}};
}

/// The variants take turns, so that a change in the GPU's clock affects them alike.
Json time_variants(int device, std::uint64_t replicates) {
  constexpr int rounds = 5;
  const std::vector<cuda::fused::LaunchVariant>& variants = cuda::fused::all_launch_variants();
  Json rows = Json::array();
  // These two presets have 200 and 150 years, and so a kernel each.
  for (const std::string preset : {"paper", "script"}) {
    const kernels::Experiment experiment = embedded_experiment({"preset=" + preset});
    std::vector<VariantTimes> times(variants.size());
    for (std::size_t turn = 0; turn < rounds * variants.size(); ++turn) {
      const std::size_t i = turn % variants.size();
      const auto engine =
          cuda::make_engine({.device = device, .path = cuda::Path::fused, .launch_variant = &variants[i]});
      simulate(*engine, experiment, replicates);  // This makes the buffers.
      const Stopwatch watch;
      times[i].totals = simulate(*engine, experiment, replicates).totals;
      times[i].seconds.push_back(watch.seconds());
    }
    for (std::size_t i = 0; i < variants.size(); ++i) {
      const std::vector<double>& seconds = times[i].seconds;
      const auto [least, most] = std::minmax_element(seconds.begin(), seconds.end());
      Json row = variant_row(preset, experiment.null.years, variants[i]);
      row["facts"]["same_bits"] = times[i].totals == times[0].totals;
      row["timings"] = {
          {"series_per_second", static_cast<double>(replicates * experiment.null.slots) / median(seconds)},
          {"times_default", median(times[0].seconds) / median(seconds)},
          {"slowest_over_fastest", *most / *least}};
      rows.push_back(row);
    }
  }
  return rows;
}

Json run_task(const Names& words) {
  const int device = std::stoi(words.at(1));
  cuda::start_device(device);
  const auto path = [&] { return words.at(2) == "cufft" ? cuda::Path::cufft : cuda::Path::fused; };
  const auto replicates = [&] { return std::stoull(words.back()) * cuda::multiprocessor_count(device); };
  Json result{{"hardware", cuda::device_name(device)}};
  if (words[0] == "bits") {
    result["cases"] = hash_cases(device);
  } else if (words[0] == "exercise") {
    exercise(device, path());
  } else if (words[0] == "variants") {
    result["variants"] = time_variants(device, replicates());
  } else if (words[0] == "profile") {
    launch_at_full_size(device, path(), replicates());
  } else {
    throw InputError("there is no task " + words[0]);
  }
  return result;
}

}  // namespace
}  // namespace shoal::test

int main(int argc, char** argv) {
  const shoal::Names words(argv + 1, argv + argc);
  if (words.empty()) {
    fmt::print(stderr, "This is a part of the GPU kit. Run `check` instead.\n");
    return 2;
  }
  if (words[0] == "tests") {
    ::testing::InitGoogleTest(&argc, argv);
    return RUN_ALL_TESTS();
  }
  try {
    // On one line, which the reader of ncu's output passes over.
    fmt::print("{}\n", shoal::test::run_task(words).dump());
    return 0;
  } catch (const std::exception& error) {
    fmt::print(stderr, "{}\n", error.what());
    return 1;
  }
}
