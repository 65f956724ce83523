// The cufft path's source on the host, under the sanitizers.
#include <thread>

#include "tests/kernels/cuda/on_stand_in.hpp"

namespace shoal::test {
namespace {

[[maybe_unused]] const bool runs_thrust_on_the_host = fake::has_unseen_writes = true;

using HostCuda = OnStandIn;

class HostCudaPreset : public HostCuda, public ::testing::WithParamInterface<std::string> {};

// The pool has odd lengths, and 2,255 slots leave the last batch and the last pass part-filled at each size.
TEST_P(HostCudaPreset, FollowsTheReferenceAtSeveralBatchSizes) {
  const ReferenceRun reference(embedded_experiment({"preset=" + GetParam()}), 41);
  for (const int batch : {1, 37, 256, 3000})
    expect_agreement(reference.compare_slots(*cufft_engine(batch)), std::to_string(batch));
}

INSTANTIATE_TEST_SUITE_P(, HostCudaPreset, ::testing::Values("paper", "script", "production"));

TEST_F(HostCuda, FollowsTheReferenceUnderEachOptionOnOneReusedEngine) {
  const auto engine = cufft_engine(100);
  for (const Case& each : option_cases())
    expect_agreement(ReferenceRun(each.experiment, each.replicates).compare_slots(*engine), each.name);
}

TEST_F(HostCuda, FiltersWindowsAsTheReferenceDoesAtSeveralBatchSizes) {
  const ReferenceRun reference(embedded_experiment({"filter.on=window", "redraw=colour"}), 21);
  for (const int batch : {1, 37, 3000})
    expect_agreement(reference.compare_slots(*cufft_engine(batch)), std::to_string(batch));
}

TEST_F(HostCuda, AReplicateDoesNotDependOnItsRange) {
  const kernels::Experiment experiment = embedded_experiment({});
  const auto engine = cufft_engine(64);
  const kernels::Outcome whole = simulate(*engine, experiment, {0, 30});
  const kernels::Outcome early = simulate(*engine, experiment, {0, 23});
  const kernels::Outcome late = simulate(*engine, experiment, {23, 7});
  for (int row = 0; row < experiment.row_count(); ++row) ASSERT_EQ(late.row(row)[2], whole.row(row)[25]);
  EXPECT_EQ(early.rejected[kernels::Verdict::cv] + late.rejected[kernels::Verdict::cv],
            whole.rejected[kernels::Verdict::cv]);
}

TEST_F(HostCuda, KeepsBatchesFullMakesBuffersOnceAndBringsBackOnlyReducedResults) {
  const kernels::Experiment experiment = embedded_experiment({});
  const auto engine = cufft_engine(256);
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
    const auto engine = cufft_engine();
    simulate(*engine, experiment, {0, 40});
    return engine->batch();
  };
  const int roomy = batch();
  stand_in().memory /= 8;
  EXPECT_EQ(batch(), roomy / 8);
  stand_in().reported_memory = std::size_t{1} << 30U;
  EXPECT_LE(batch(), roomy / 2);
  EXPECT_THAT(
      [&] {
        simulate(*cufft_engine(roomy), experiment, {0, 1});
      },
      ::testing::ThrowsMessage<RunError>(HasSubstr("Lower --batch")));
}

TEST_F(HostCuda, TheBatchShrinksWhenCufftCallsALackOfMemoryAnInternalError) {
  const kernels::Experiment experiment = embedded_experiment({});
  stand_in().largest_plan = 100;
  const auto engine = cufft_engine();
  simulate(*engine, experiment, {0, 1});
  EXPECT_EQ(engine->batch(), 64);
  EXPECT_THAT(
      [&] {
        simulate(*cufft_engine(128), experiment, {0, 1});
      },
      ::testing::ThrowsMessage<RunError>(
          AllOf(HasSubstr("CUFFT_INTERNAL_ERROR"), HasSubstr("Lower --batch"))));
}

TEST_F(HostCuda, ThePlansShareOneWorkArea) {
  const auto engine = cufft_engine(64);
  simulate(*engine, embedded_experiment({"years=120"}), {0, 1});
  stand_in().work_areas.clear();
  // The area grows and moves, and the plans that were kept must follow it.
  simulate(*engine, embedded_experiment({"years=400"}), {0, 1});
  simulate(*engine, embedded_experiment({"years=120"}), {0, 1});
  EXPECT_GT(stand_in().plans_alive, 10);
  EXPECT_EQ(stand_in().work_areas.size(), 1);
}

TEST_F(HostCuda, NoPlanIsMadeTwiceThoughTasksDifferInTheirWindows) {
  const auto engine = cufft_engine();
  for (int task = 0; task < 12; ++task)
    simulate(*engine, embedded_experiment({fmt::format("fixed.length={}", 30 + 10 * (task % 3))}), {0, 1});
  // The synthesis, the whole series' periodogram, and three windows.
  EXPECT_EQ(stand_in().plans_made, 5);
}

TEST_F(HostCuda, ASmallTaskTakesASmallBatchAndGivesTheSameNumbers) {
  stand_in().memory = std::size_t{1} << 30U;
  const kernels::Experiment experiment = embedded_experiment({});
  const auto engine = cufft_engine();
  const auto lanes_in_a_round = [&](std::uint64_t replicates) {
    const std::uint64_t attempts = engine->attempts_made();
    const std::size_t rounds = stand_in().syntheses;
    expect_agreement(ReferenceRun(experiment, replicates).compare_slots(*engine), std::to_string(replicates));
    return (engine->attempts_made() - attempts) / (stand_in().syntheses - rounds);
  };
  EXPECT_EQ(lanes_in_a_round(2), 1024);
  EXPECT_EQ(lanes_in_a_round(99), 16384);
  EXPECT_EQ(lanes_in_a_round(20), 4096);
  EXPECT_GT(engine->batch(), 16384);
}

TEST_F(HostCuda, CufftsErrorsAreNamed) {
  for (const auto& [status, name] : std::map<int, std::string>{{0x11, "CUFFT_MISSING_DEPENDENCY"},
                                                               {0x12, "CUFFT_NVRTC_FAILURE"},
                                                               {0x13, "CUFFT_NVJITLINK_FAILURE"},
                                                               {0x14, "CUFFT_NVSHMEM_FAILURE"}}) {
    stand_in().cufft_status = status;
    EXPECT_THAT(
        [] {
          simulate(*cufft_engine(64), embedded_experiment({}), {0, 1});
        },
        ::testing::ThrowsMessage<RunError>(HasSubstr("cufftExecC2R failed: " + name)));
  }
}

TEST_F(HostCuda, AnImpossibleFilterEndsAfterFewRounds) {
  const kernels::Experiment experiment = embedded_experiment({"filter.cv=[30,31]", "max_attempts=2000"});
  EXPECT_THROW(simulate(*cufft_engine(512), experiment, {0, 1000}), kernels::AttemptsExhausted);
  EXPECT_LE(stand_in().syntheses, 6);
}

TEST_F(HostCuda, AStopEndsTheRoundsOfAttempts) {
  const kernels::Experiment experiment = embedded_experiment({"filter.cv=[30,31]", "max_attempts=1e8"});
  const std::stop_source source;
  const std::jthread stopper([&] {
    std::this_thread::sleep_for(std::chrono::milliseconds(200));
    source.request_stop();
  });
  const auto engine = cufft_engine(64);
  engine->stop = source.get_token();
  engine->load(experiment);
  kernels::Outcome outcome;
  EXPECT_THROW(engine->simulate({0, 1}, outcome), Stopped);
}

TEST_F(HostCuda, ValidatePassesAndThenCatchesAPlantedFault) {
  const std::string arguments = "validate --backend cuda --batch 256 --preset paper --replicates 40";
  const Json checks = result(arguments)["checks"];
  ASSERT_EQ(checks.size(), 2);
  EXPECT_EQ(checks[0]["gpu_path"], "fused");
  EXPECT_EQ(checks[1]["gpu_path"], "cufft");
  stand_in().planted_error = 0.01F;
  const Finished faulty = program(arguments);
  EXPECT_EQ(faulty.status, 1);
  EXPECT_THAT(faulty.out,
              AllOf(HasSubstr("disagrees"), HasSubstr("paper, cuda cufft"), HasSubstr("replicate"),
                    HasSubstr("slot"), Not(HasSubstr("paper, cuda fused"))));
}

}  // namespace
}  // namespace shoal::test
