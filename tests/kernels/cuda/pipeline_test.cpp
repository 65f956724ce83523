#include <thread>

#include "host/cli/options.hpp"
#include "kernels/cuda/engine.hpp"
#include "tests/kernels/cuda/stand_in.hpp"
#include "tests/support/every_option.hpp"
#include "tests/support/shell.hpp"

namespace shoal::test {
namespace {

namespace cuda = kernels::cuda;

class HostCuda : public ::testing::Test {
 protected:
  void SetUp() override { stand_in() = {}; }
  void TearDown() override {
    EXPECT_EQ(stand_in().bytes_in_use, 0);
    EXPECT_EQ(stand_in().plans_alive, 0);
  }

  static kernels::Outcome simulate(cuda::DeviceEngine& engine, const kernels::Experiment& experiment,
                                   kernels::Replicates range) {
    kernels::Outcome outcome;
    engine.load(experiment);
    engine.simulate(range, outcome);
    return outcome;
  }

  /// The program, in this process, so that it meets the stand-in.
  static Finished program(std::vector<const char*> arguments) {
    arguments.insert(arguments.begin(), "shoal");
    ::testing::internal::CaptureStdout();
    ::testing::internal::CaptureStderr();
    const int status = run_program(static_cast<int>(arguments.size()), arguments.data());
    return {status, ::testing::internal::GetCapturedStdout(), ::testing::internal::GetCapturedStderr()};
  }
};

class HostCudaPreset : public HostCuda, public ::testing::WithParamInterface<std::string> {};

// The pool has odd lengths, and 2,255 slots leave the last batch and the last pass part-filled at each size.
TEST_P(HostCudaPreset, FollowsTheReferenceAtSeveralBatchSizes) {
  const ReferenceRun reference(embedded_experiment({"preset=" + GetParam()}), 41);
  for (const int batch : {1, 37, 256, 3000})
    expect_agreement(reference.compare_slots(*cuda::make_engine({0, batch})), std::to_string(batch));
}

INSTANTIATE_TEST_SUITE_P(, HostCudaPreset, ::testing::Values("paper", "script", "production"));

TEST_F(HostCuda, FollowsTheReferenceUnderEachOptionOnOneReusedEngine) {
  const auto engine = cuda::make_engine({0, 100});
  for (const Case& each : option_cases())
    expect_agreement(ReferenceRun(each.experiment, each.replicates).compare_slots(*engine), each.name);
}

TEST_F(HostCuda, FiltersWindowsAsTheReferenceDoesAtSeveralBatchSizes) {
  const ReferenceRun reference(embedded_experiment({"filter.on=window", "redraw=colour"}), 21);
  for (const int batch : {1, 37, 3000})
    expect_agreement(reference.compare_slots(*cuda::make_engine({0, batch})), std::to_string(batch));
}

TEST_F(HostCuda, AReplicateDoesNotDependOnItsRange) {
  const kernels::Experiment experiment = embedded_experiment({});
  const auto engine = cuda::make_engine({0, 64});
  const kernels::Outcome whole = simulate(*engine, experiment, {0, 30});
  const kernels::Outcome early = simulate(*engine, experiment, {0, 23});
  const kernels::Outcome late = simulate(*engine, experiment, {23, 7});
  for (int row = 0; row < experiment.row_count(); ++row) ASSERT_EQ(late.row(row)[2], whole.row(row)[25]);
  EXPECT_EQ(early.rejected[kernels::Verdict::cv] + late.rejected[kernels::Verdict::cv],
            whole.rejected[kernels::Verdict::cv]);
}

TEST_F(HostCuda, KeepsBatchesFullMakesBuffersOnceAndBringsBackOnlyReducedResults) {
  const kernels::Experiment experiment = embedded_experiment({});
  const auto engine = cuda::make_engine({0, 256});
  simulate(*engine, experiment, {0, 74});
  const StandIn before = stand_in();
  const kernels::Outcome outcome = simulate(*engine, experiment, {74, 74});
  EXPECT_EQ(stand_in().allocations, before.allocations);
  EXPECT_EQ(stand_in().plans_made, before.plans_made);
  const auto needed = static_cast<double>(
      std::accumulate(outcome.rejected.begin(), outcome.rejected.end(), std::uint64_t{74} * 55));
  EXPECT_GT(needed / (256 * static_cast<double>(stand_in().syntheses - before.syntheses)), 0.9);
  EXPECT_LT(stand_in().bytes_downloaded - before.bytes_downloaded,
            outcome.values.size() * sizeof(float) + 1000);
}

TEST_F(HostCuda, TheBatchFollowsFreeMemoryAndShrinksWhenThatProvesWrong) {
  const kernels::Experiment experiment = embedded_experiment({});
  const auto batch = [&] {
    const auto engine = cuda::make_engine({});
    simulate(*engine, experiment, {0, 1});
    return engine->batch();
  };
  const int roomy = batch();
  stand_in().memory /= 8;
  EXPECT_EQ(batch(), roomy / 8);
  stand_in().reported_memory = std::size_t{1} << 30U;
  EXPECT_LE(batch(), roomy / 2);
  EXPECT_THAT(
      [&] {
        cuda::make_engine({0, roomy})->load(experiment);
      },
      ::testing::ThrowsMessage<RunError>(HasSubstr("Lower --batch")));
}

TEST_F(HostCuda, EveryCallThatFailsIsNoticed) {
  const kernels::Experiment experiment = embedded_experiment({"fixed.length=27"});
  const auto work = [&] { simulate(*cuda::make_engine({0, 64}), experiment, {0, 1}); };
  work();
  const long calls = -1 - stand_in().calls_before_failure;
  ASSERT_GT(calls, 50);
  for (long call = 0; call < calls; ++call) {
    stand_in().calls_before_failure = call;
    EXPECT_THAT(work, ::testing::ThrowsMessage<RunError>(HasSubstr("failed"))) << "call " << call;
  }
}

TEST_F(HostCuda, AHopelessFilterEndsAfterFewRounds) {
  const Finished run = program({"run", "--backend", "cuda", "--batch", "512", "--set", "filter.cv=[30,31]",
                                "--set", "max_attempts=2000"});
  EXPECT_EQ(run.status, 2);
  EXPECT_THAT(run.err, HasSubstr("filter.cv"));
  EXPECT_LE(stand_in().syntheses, 6);
}

TEST_F(HostCuda, AStopEndsTheRoundsOfAttempts) {
  const kernels::Experiment experiment = embedded_experiment({"filter.cv=[30,31]", "max_attempts=1e8"});
  const std::stop_source source;
  const std::jthread stopper([&] {
    std::this_thread::sleep_for(std::chrono::milliseconds(200));
    source.request_stop();
  });
  const auto engine = cuda::make_engine({0, 64});
  engine->stop = source.get_token();
  engine->load(experiment);
  kernels::Outcome outcome;
  EXPECT_THROW(engine->simulate({0, 1}, outcome), Stopped);
}

TEST_F(HostCuda, ValidatePassesAndThenCatchesAPlantedFault) {
  const std::vector<const char*> arguments{"validate", "--backend", "cuda",         "--batch", "256",
                                           "--preset", "paper",     "--replicates", "40"};
  EXPECT_EQ(program(arguments).status, 0);
  stand_in().planted_error = 0.01F;
  const Finished faulty = program(arguments);
  EXPECT_EQ(faulty.status, 1);
  EXPECT_THAT(faulty.out, AllOf(HasSubstr("disagrees"), HasSubstr("paper, cuda"), HasSubstr("replicate"),
                                HasSubstr("slot")));
}

TEST_F(HostCuda, RunsOnTheDeviceThatIsNamedAndFallsBackWithoutCufft) {
  stand_in().devices = 2;
  const Json run = Json::parse(program({"run", "--device", "1", "--replicates", "10", "--json"}).out)["run"];
  EXPECT_EQ(run["backend"], "cuda");
  EXPECT_GT(run["batch"], 0);
  EXPECT_EQ(stand_in().current_device, 1);
  EXPECT_THAT(program({"run", "--device", "2"}).err, HasSubstr("0 to 1"));
  stand_in().has_cufft = false;
  EXPECT_THAT(program({"run", "--replicates", "10"}).err,
              HasSubstr("using the CPU, because cuFFT could not be loaded"));
  EXPECT_EQ(program({"run", "--backend", "cuda"}).status, 1);
}

}  // namespace
}  // namespace shoal::test
