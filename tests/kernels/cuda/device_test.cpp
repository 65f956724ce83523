// These need a real GPU.
#include "host/engine/backend.hpp"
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

TEST_F(RealDevice, FollowsTheReferenceOnBothPathsUnderEachPresetAndBatchSize) {
  for (const std::string preset : {"paper", "script", "production", "matched"}) {
    const ReferenceRun reference(embedded_experiment({"preset=" + preset}), 200);
    for (const kernels::cuda::Path path : {kernels::cuda::Path::fused, kernels::cuda::Path::cufft}) {
      for (const int batch : {0, 1000, 4096}) {
        expect_agreement(reference.compare(*kernels::cuda::make_engine({.batch = batch, .path = path})),
                         fmt::format("{} {} {}", preset, name_of(path), batch));
      }
    }
  }
}

TEST_F(RealDevice, FollowsTheReferenceUnderEachOption) {
  for (const Case& each : option_cases()) {
    const ReferenceRun reference(each.experiment, each.replicates);
    expect_agreement(reference.compare_slots(*kernels::cuda::make_engine({})), each.name);
    expect_agreement(
        reference.compare_slots(*kernels::cuda::make_engine({.path = kernels::cuda::Path::cufft})),
        each.name);
  }
}

TEST_F(RealDevice, ShardsOnTheFusedPathGiveTheNumbersOfOneRun) {
  const Scratch scratch;
  const std::string job = "run --gpu-path fused --replicates 5000";
  for (const int shard : {0, 1})
    shoal_json(fmt::format("{} --shard {}/2 --out {}", job, shard, scratch / std::to_string(shard)));
  EXPECT_EQ(shoal_json("merge " + scratch / "*"), shoal_json(job));
}

TEST(AnyDevice, AutoTakesTheGpuForALargeJobOrSaysWhyNot) {
  const kernels::cuda::Availability gpus = kernels::cuda::availability();
  const BackendFacts chosen = Backend(Context()).describe();
  if (gpus.devices > 0) {
    EXPECT_EQ(chosen.backend, "cuda") << chosen.why_not_cuda;
    return;
  }
  EXPECT_EQ(chosen.backend, "cpu");
  EXPECT_EQ(chosen.why_not_cuda, gpus.reason);
  EXPECT_THAT(refusal("run --backend cuda", 1), HasSubstr(gpus.reason));
}

TEST(AnyDevice, TheProgramNeedsNoCudaLibraryToStart) {
  const Finished libraries = shell("ldd \"$(command -v shoal)\"");
  EXPECT_THAT(libraries.out,
              AllOf(HasSubstr("libhwy"), Not(HasSubstr("libcufft")), Not(HasSubstr("libcuda"))));
}

}  // namespace
}  // namespace shoal::test
