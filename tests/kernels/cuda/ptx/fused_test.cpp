#include <numeric>
#include <regex>

#include "host/core/files.hpp"
#include "tests/kernels/cuda/on_stand_in.hpp"

namespace shoal::test {
namespace {

class FusedPath : public OnStandIn {
 protected:
  static kernels::Experiment with_slots(int slots, const Names& assignments = {}) {
    kernels::Experiment experiment = embedded_experiment(assignments);
    experiment.null.slots = slots;
    return experiment;
  }

  cuda::Request request(const kernels::Experiment& experiment, kernels::Replicates range) const {
    return {.experiment = &experiment,
            .range = range,
            .observed = std::span(observed_).first(experiment.scorings.size() * statistic::count),
            .kept = range.count};
  }

  cuda::Request fulfilled(cuda::DeviceEngine& engine, const kernels::Experiment& experiment,
                          kernels::Replicates range) const {
    cuda::Request asked = request(experiment, range);
    engine.fulfil({&asked, 1});
    return asked;
  }

  /// The report of a run with a planted fault, which must also fail.
  static std::string report_of_a_run() {
    EXPECT_THROW(simulate(*fused_engine(), embedded_experiment({}), {0, 2}), cuda::DeviceError);
    return joined(std::exchange(stand_in().reports, {}), "\n");
  }

 private:
  std::vector<double> observed_ = std::vector<double>(100, 0.4);
};

TEST_F(FusedPath, FollowsTheReferenceForEveryNoiseAndModelAtBothLengths) {
  const auto engine = fused_engine();
  for (const char* noise : {"noise=spectral", "noise=ar1", "noise=regime"}) {
    for (const char* model : {"preset=paper", "preset=production"}) {
      for (const char* years : {"years=150", "years=200"}) {
        const ReferenceRun reference(embedded_experiment({noise, model, years}), 8);
        expect_agreement(reference.compare_slots(*engine), joined({noise, model, years}, " "));
      }
    }
  }
}

TEST_F(FusedPath, FollowsTheReferenceAtTheEndsOfOtherSettings) {
  std::vector experiments{
      embedded_experiment({"preset=production", "synthesis=mirrored", "filter.noise=0.25"}),
      // Biomass spans more than a float's range.
      embedded_experiment({"fixed.beta=1.5", "fixed.sigma=2", "fixed.length=20", "filter.cv=[0,inf]",
                           "filter.beta=[-inf,inf]"}),
      embedded_experiment({}), embedded_experiment({"years=150"})};
  experiments[2].null.periodogram = {.taper = 0.5, .floor = 0.01};
  experiments[3].null.periodogram = {.taper = 0, .floor = 0.3};
  const auto engine = fused_engine();
  for (std::size_t i = 0; i < experiments.size(); ++i)
    expect_agreement(ReferenceRun(experiments[i], 8).compare_slots(*engine), std::to_string(i));
}

TEST_F(FusedPath, DescribesWindowsOfEveryLength) {
  kernels::Experiment experiment = with_slots(20);
  experiment.pool.resize(197);
  std::iota(experiment.pool.begin(), experiment.pool.end(), 4);
  expect_agreement(ReferenceRun(experiment, 60).compare_slots(*fused_engine()), "lengths from 4 to 200");
}

TEST_F(FusedPath, ReducesAndTalliesAnyNumberOfStocksAsTheHostDoes) {
  const auto engine = fused_engine();
  for (const auto& [slots, replicates] : {std::pair{1, 70}, {8, 37}, {9, 30}, {32, 9}, {65, 6}, {5000, 2}}) {
    kernels::Experiment experiment = slots < 100 ? with_every_definition() : embedded_experiment({});
    experiment.null.slots = slots;
    expect_agreement(ReferenceRun(experiment, replicates).compare_slots(*engine), std::to_string(slots));
    const cuda::Request done = fulfilled(*engine, experiment, {3, static_cast<std::uint64_t>(replicates)});
    EXPECT_TRUE(done.totals == kernels::totals_of(experiment, done.observed, done.outcome)) << slots;
    EXPECT_EQ(done.totals->statistics.back().count, replicates);
  }
}

TEST_F(FusedPath, GivesEqualBitsInAnySplitOrderAndCompany) {
  const kernels::Experiment experiment = embedded_experiment({});
  const kernels::Experiment neighbour = with_slots(70, {"seed=9", "fixed.length=150", "filter.cv=[0.3,2]"});
  const cuda::Request whole = fulfilled(*fused_engine(), experiment, {0, 30});

  // So little memory takes several passes.
  stand_in() = {.multiprocessors = 1, .is_reversed = true, .reported_memory = 1U << 20U};
  std::vector parts{request(experiment, {23, 7}), request(neighbour, {0, 3}), request(experiment, {0, 23})};
  fused_engine(1)->fulfil(parts);
  EXPECT_GE(stand_in().counts_of("sample_slots").launches, 3);

  for (int row = 0; row < experiment.row_count(); ++row) {
    EXPECT_THAT(parts[2].outcome.row(row), ::testing::ElementsAreArray(whole.outcome.row(row).data(), 23));
    EXPECT_THAT(parts[0].outcome.row(row), ::testing::ElementsAreArray(&whole.outcome.row(row)[23], 7));
  }
  parts[0].totals->add(parts[2].totals->statistics, parts[2].totals->curves);
  EXPECT_TRUE(parts[0].totals == whole.totals);
  for (int verdict = 0; verdict < kernels::Verdict::accepted; ++verdict)
    EXPECT_EQ(parts[0].outcome.rejected[verdict] + parts[2].outcome.rejected[verdict],
              whole.outcome.rejected[verdict]);
}

TEST_F(FusedPath, ShardsAndAResumedJobGiveTheDocumentOfOneRun) {
  const Scratch scratch;
  const std::string job =
      "run " + example("series") +
      " --backend cuda --calibrate --studies 6 --set study_replicates=19 --set keep.envelope=25";
  const auto numbers = [](const std::string& arguments) { return without_run(result(arguments).dump()); };
  const Json whole = numbers(job + " --replicates 40");
  for (const int shard : {0, 1, 2})
    result(fmt::format("{} --replicates 40 --shard {}/3 --batch {} --out {}", job, shard, 200 * shard,
                       scratch / std::to_string(shard)));
  const Json merged = result(fmt::format("merge {} {} {}", scratch / "0", scratch / "1", scratch / "2"));
  EXPECT_EQ(merged["run"]["gpu_path"], "fused");
  EXPECT_EQ(without_run(merged.dump()), whole);
  result(job + " --replicates 21 --out " + scratch / "grown");
  EXPECT_EQ(numbers(job + " --replicates 40 --resume --out " + scratch / "grown"), whole);
}

TEST_F(FusedPath, JobsOfEveryKindAgreeWithTheCpu) {
  const std::string data = " " + example("series") + " --replicates 30";
  for (const std::string& job :
       {"run --group region --set density.min_stocks=3" + data, "run --per-stock" + data,
        "power --studies 2 --set study_replicates=19" + data}) {
    const Json on_gpu = without_run(result(job + " --backend cuda").dump()).flatten();
    const Json on_cpu = without_run(result(job + " --backend cpu").dump()).flatten();
    ASSERT_EQ(on_gpu.size(), on_cpu.size()) << job;
    for (const auto& [key, value] : on_cpu.items()) {
      if (value.is_number_float()) {
        EXPECT_NEAR(on_gpu[key].get<double>(), value.get<double>(),
                    1e-3 * std::max(1.0, std::abs(value.get<double>())))
            << job << key;
      } else {
        EXPECT_EQ(on_gpu[key], value) << job << key;
      }
    }
  }
}

TEST_F(FusedPath, ManySmallTasksShareALaunchAndOnlyTheirTotalsComeBack) {
  std::vector<kernels::Experiment> experiments;
  for (int task = 0; task < 40; ++task) {
    experiments.push_back(with_slots(11, {fmt::format("seed={}", task)}));
    experiments.back().curve_grids = {};
  }
  std::vector<cuda::Request> requests;
  for (const kernels::Experiment& experiment : experiments) {
    requests.push_back(request(experiment, {0, 19}));
    requests.back().kept = 0;
  }
  const auto engine = fused_engine();
  engine->fulfil(requests);
  EXPECT_EQ(stand_in().counts_of().launches, 3);
  EXPECT_LT(stand_in().bytes_downloaded, requests.size() * 700);
  EXPECT_TRUE(requests[17].totals == fulfilled(*engine, experiments[17], {0, 19}).totals);
}

TEST_F(FusedPath, AnExhaustedTaskDoesNotHarmThoseBesideIt) {
  const kernels::Experiment sound = embedded_experiment({});
  const kernels::Experiment impossible = embedded_experiment({"filter.beta=[30,31]", "max_attempts=5"});
  std::vector requests{request(sound, {0, 3}), request(impossible, {0, 3}), request(sound, {0, 3})};
  fused_engine()->fulfil(requests);
  EXPECT_TRUE(requests[1].is_exhausted);
  EXPECT_FALSE(requests[0].is_exhausted || requests[2].is_exhausted);
  EXPECT_TRUE(requests[0].totals == requests[2].totals);
  const Finished run =
      program("run --backend cuda --replicates 1 --set filter.cv=[30,31] --set max_attempts=40");
  EXPECT_EQ(run.status, 2);
  EXPECT_THAT(run.err, HasSubstr("filter.cv"));
}

TEST_F(FusedPath, ASlotThatOutlastsALaunchCarriesOnInTheNext) {
  const kernels::Experiment experiment = with_slots(1, {"filter.cv=[0.5,0.5005]", "max_attempts=1e6"});
  const auto engine = fused_engine();
  expect_agreement(ReferenceRun(experiment, 3).compare_slots(*engine), "a narrow filter");
  EXPECT_GE(stand_in().counts_of("sample_slots").launches, 2);
}

TEST_F(FusedPath, AStopIsSeenBetweenLaunches) {
  const std::stop_source source;
  stand_in().before_launch = [&] { source.request_stop(); };
  const auto engine = fused_engine();
  engine->stop = source.get_token();
  EXPECT_THROW(simulate(*engine, with_slots(1, {"filter.cv=[30,31]", "max_attempts=1e8"}), {0, 1}), Stopped);
  EXPECT_EQ(stand_in().counts_of().launches, 1);
}

TEST_F(FusedPath, EveryLoadStoreAndAtomicNamesItsAddressSpace) {
  const std::regex access(R"(^\s*(@!?%p\d+ )?(ld|st|atom|red)\.)");
  const std::regex space(R"(\.(global|shared|param)\.)");
  std::istringstream ptx(read_bytes(SHOAL_PTX_DIR "/kernels.ptx"));
  int accesses = 0;
  for (std::string line; std::getline(ptx, line);) {
    if (!std::regex_search(line, access)) continue;
    ++accesses;
    EXPECT_TRUE(std::regex_search(line, space)) << line;
  }
  EXPECT_GT(accesses, 1000);
}

TEST_F(FusedPath, APlantedRaceIsCaughtInBothOrders) {
  for (const bool is_reversed : {false, true}) {
    stand_in() = {.is_reversed = is_reversed};
    plant(0, "bar.warp.sync", "// bar.warp.sync");
    EXPECT_THAT(report_of_a_run(), AllOf(HasSubstr("a race"), HasSubstr("sample_slots")));
  }
}

TEST_F(FusedPath, APlantedOverrunIsCaughtInGlobalAndInSharedMemory) {
  constexpr std::size_t label_bytes = 2;
  stand_in() = {.missing_bytes = label_bytes, .short_allocation = 2 * 55 * label_bytes};
  EXPECT_THAT(report_of_a_run(), AllOf(HasSubstr("out of bounds"), HasSubstr("sample_slots")));
  stand_in() = {};
  plant(0, "tile[8320]", "tile[4000]");
  EXPECT_THAT(report_of_a_run(), AllOf(HasSubstr("out of bounds"), HasSubstr("describe_windows")));
}

}  // namespace
}  // namespace shoal::test
