// These need a real GPU.
#include "kernels/cuda/engine.hpp"
#include "tests/support/every_option.hpp"
#include "tests/support/shell.hpp"

namespace shoal::test {
namespace {

class RealDevice : public ::testing::Test {
 protected:
  void SetUp() override {
    const kernels::cuda::Availability gpus = kernels::cuda::availability();
    if (gpus.devices == 0) GTEST_SKIP() << "no GPU: " << gpus.reason;
  }
};

TEST_F(RealDevice, FollowsTheReferenceUnderEachPresetAndBatchSize) {
  for (const std::string preset : {"paper", "script", "production"}) {
    const ReferenceRun reference(embedded_experiment({"preset=" + preset}), 200);
    for (const int batch : {0, 1000, 4096})
      expect_agreement(reference.compare(*kernels::cuda::make_engine({0, batch})),
                       fmt::format("{} {}", preset, batch));
  }
}

TEST_F(RealDevice, FollowsTheReferenceUnderEachOption) {
  for (const Case& each : option_cases()) {
    expect_agreement(
        ReferenceRun(each.experiment, each.replicates).compare_slots(*kernels::cuda::make_engine({})),
        each.name);
  }
}

TEST_F(RealDevice, ShardsGiveTheNumbersOfOneRun) {
  const Scratch scratch;
  const std::string job = "run --backend cuda --batch 8192 --replicates 5000";
  for (const int shard : {0, 1})
    shoal_json(fmt::format("{} --shard {}/2 --out {}", job, shard, scratch / std::to_string(shard)));
  EXPECT_EQ(shoal_json("merge " + scratch / "*"), shoal_json(job));
}

TEST(AnyDevice, AutoTakesTheGpuOrSaysWhyNot) {
  const kernels::cuda::Availability gpus = kernels::cuda::availability();
  const Json run = Json::parse(shell("shoal run --replicates 20 --json").out)["run"];
  if (gpus.devices > 0) {
    EXPECT_EQ(run["backend"], "cuda");
    return;
  }
  EXPECT_EQ(run["backend"], "cpu");
  EXPECT_EQ(run["why_not_cuda"], gpus.reason);
  EXPECT_THAT(refusal("run --backend cuda", 1), HasSubstr(gpus.reason));
}

TEST(AnyDevice, TheProgramNeedsNoCudaLibraryToStart) {
  const Finished libraries = shell("ldd \"$(command -v shoal)\"");
  EXPECT_THAT(libraries.out,
              AllOf(HasSubstr("libhwy"), Not(HasSubstr("libcufft")), Not(HasSubstr("libcuda"))));
}

}  // namespace
}  // namespace shoal::test
