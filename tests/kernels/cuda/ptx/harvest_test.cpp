// The harvest kernels. agreement_test.cpp holds them to the reference under each option.
#include "tests/kernels/cuda/on_stand_in.hpp"

namespace shoal::test {
namespace {

using HarvestKernels = OnStandIn;

TEST_F(HarvestKernels, OnlyTheTotalsComeBackHoweverManySeriesThereAre) {
  const kernels::Experiment experiment = projection_from_numbers();
  for (const cuda::Path path : {cuda::Path::fused, cuda::Path::cufft}) {
    const auto engine = cuda::make_engine({.path = path});
    stand_in().bytes_downloaded = 0;
    const kernels::Outcome outcome = simulate(*engine, experiment, {0, 400});
    const std::size_t totals = sizeof(kernels::SplitSum) * outcome.harvest.sums.size() +
                               sizeof(std::uint64_t) * outcome.harvest.series_below.size();
    EXPECT_THAT(outcome.values, IsEmpty());
    EXPECT_THAT(stand_in().bytes_downloaded, AllOf(::testing::Ge(totals), ::testing::Lt(totals + 200)));
  }
}

TEST_F(HarvestKernels, ShardsOfATunedJobGiveTheDocumentOfOneRunAndAgreeWithTheCpu) {
  const Scratch scratch;
  const std::string job = fmt::format(
      "risk --life-table {} --recruitment {} --config {} --depletion 0.5 --project 12 --steepness 0.7 "
      "--replicates 70 "
      "--set risk.pilot_replicates=32 --backend ",
      example("life-table"), example("recruitment"), source_path("configs/harvest/ices.toml"));
  const Json whole = result(job + "cuda");
  EXPECT_EQ(whole["run"]["gpu_path"], "fused");
  stand_in().is_reversed = true;
  for (const int shard : {0, 1, 2})
    result(
        fmt::format("{} cuda --batch 1 --shard {}/3 --out {}", job, shard, scratch / std::to_string(shard)));
  const Json merged = result(fmt::format("merge {} {} {}", scratch / "0", scratch / "1", scratch / "2"));
  EXPECT_EQ(without_run(merged.dump()), without_run(whole.dump()));
  const Json on_cpu = result(job + "cpu")["tuned"];
  EXPECT_EQ(whole["tuned"]["rule"], on_cpu["rule"]);
  EXPECT_THAT(number(whole["tuned"]["mean_catch"]), within(1e-4, number(on_cpu["mean_catch"])));
}

TEST_F(HarvestKernels, TheLargestStockAndLagFitInSharedMemory) {
  kernels::Experiment experiment = projection_from_numbers();
  experiment.harvest.rules.resize(1);
  experiment.harvest.settings.lag = kernels::longest_lag;
  experiment.harvest.ages.resize(kernels::most_ages, {9, 1, 1, 0.05});
  experiment.harvest.start_numbers.clear();
  expect_agreement(ReferenceRun(experiment, 33).compare_slots(*fused_engine()), "200 ages");
}

TEST_F(HarvestKernels, TheSelfTestCatchesAWrongSumAndImpassableFiltersAreNamed) {
  const Finished stuck =
      program("risk --backend cuda --replicates 1 --set filter.cv=[30,31] --set max_attempts=40");
  EXPECT_THAT(stuck.err, HasSubstr("filter.cv"));
  plant(0, "0d4250000000000000", "0d4240000000000000");  // The tally's 2^38 becomes 2^37.
  EXPECT_THAT(program("risk --backend cuda --replicates 1").err,
              HasSubstr("its tally is not that of its replicates"));
}

}  // namespace
}  // namespace shoal::test
