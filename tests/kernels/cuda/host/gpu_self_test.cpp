// How a GPU is chosen, with a planted error for each way in which that can go wrong.
#include <cuda_runtime_api.h>

#include "host/engine/backend.hpp"
#include "host/engine/gpu_choice.hpp"
#include "tests/kernels/cuda/on_stand_in.hpp"

namespace shoal::test {
namespace {

class GpuSelfTest : public OnStandIn {
 protected:
  /// What "auto" makes of a large job.
  static BackendFacts chosen(const Demand& demand = {}, const Placement& placement = {}) {
    return Backend({}, demand, placement).describe();
  }

  static void expect_fallback(const std::string& reason, const Demand& demand = {}) {
    const BackendFacts facts = chosen(demand);
    EXPECT_EQ(facts.backend, "cpu");
    EXPECT_THAT(facts.why_not_cuda, HasSubstr(reason));
    EXPECT_THAT([&] { Backend(on_backend("cuda"), demand); },
                ::testing::ThrowsMessage<RunError>(AllOf(HasSubstr(reason), HasSubstr("Use --backend cpu"))));
  }

  const Demand needs_cufft{.variants = {{.can_fuse = false}}};
};

TEST_F(GpuSelfTest, ASoundDeviceIsTakenAfterItsSelfTest) {
  const BackendFacts facts = chosen({.variants = {{}, {.years = 150}, {.can_fuse = false}}});
  EXPECT_EQ(facts.backend, "cuda");
  EXPECT_EQ(facts.gpu_path, "fused and cufft");
  EXPECT_EQ(facts.why_not_cuda, "");
  EXPECT_GT(stand_in().counts_of("sample_slotsILi8").launches, 0);
  EXPECT_GT(stand_in().counts_of("sample_slotsILi6").launches, 0);
  EXPECT_GT(stand_in().syntheses, 0);
}

/// Returns every kernel variant that a job can have.
std::set<KernelVariant> every_variant() {
  std::vector<NullModel> nulls(1);
  const auto cross_with = [&](const std::vector<std::function<void(NullModel&)>>& changes) {
    for (const NullModel& null : std::vector(nulls)) {
      for (const auto& change : changes) change(nulls.emplace_back(null));
    }
  };
  cross_with({[](NullModel& null) { null.noise = Noise::ar1; },
              [](NullModel& null) { null.noise = Noise::regime; },
              [](NullModel& null) { null.synthesis = Synthesis::mirrored; },
              [](NullModel& null) { null.filter.noise = 0.25; },
              [](NullModel& null) { null.filter.noise = 0.25, null.synthesis = Synthesis::mirrored; }});
  cross_with({[](NullModel& null) { null.years = 150; }, [](NullModel& null) { null.years = 400; }});
  cross_with({[](NullModel& null) { null.fit.model = Population::production; }});
  cross_with({[](NullModel& null) { null.redraw = Redraw::colour; }});
  cross_with({[](NullModel& null) { null.filter.on = FilterOn::window; }});
  cross_with({[](NullModel& null) { null.density.resample = true; }});
  std::set<KernelVariant> variants;
  for (const NullModel& null : nulls) {
    variants.insert({KernelVariant::of_test(null, 1), KernelVariant::of_test(null, 55)});
    if (null.fit.model != Population::production || null.filter.on != FilterOn::series) continue;
    KernelVariant harvest = KernelVariant::of_test(null, 55);
    harvest.harvests = true;
    variants.insert(harvest);
    harvest.has_ages = true;
    if (!harvest.checks_noise && !harvest.resamples && null.redraw == Redraw::all) variants.insert(harvest);
  }
  return variants;
}

// A fixed self-test that lay within rounding of a filter would turn away every sound GPU.
TEST_F(GpuSelfTest, TheSelfTestOfEveryVariantPassesOnASoundDeviceAndForgivesAnotherLibrarysRounding) {
  const auto fault_on = [](std::optional<cuda::Path> path) {
    return run_self_test(0, every_variant(), path).value_or(DeviceFault()).reason;
  };
  EXPECT_EQ(fault_on(std::nullopt), "");
  for (const float error : {-2e-5F, 2e-5F}) {
    stand_in().planted_error = error;
    EXPECT_EQ(fault_on(cuda::Path::cufft), "");
  }
}

TEST_F(GpuSelfTest, TheSelfTestRunsTheCodeThatTheJobUses) {
  const auto why_refused = [](const std::string& job) {
    const Finished run = program(job + " --backend cuda --replicates 1");
    return run.status == 0 ? "" : run.err;
  };
  plant(0, "0f3F666666", "0f3DCCCCCD");  // most_level_share, which only regime noise has, becomes 0.1.
  EXPECT_EQ(why_refused("run"), "");
  EXPECT_THAT(why_refused("run --set noise=regime"), HasSubstr("in a trial"));
}

TEST_F(GpuSelfTest, FallsBackWithoutADriverOrADevice) {
  stand_in().has_driver = false;
  expect_fallback("there is no NVIDIA driver, or it is too old");
  if (CUDART_VERSION / 1000 == 13) expect_fallback("built with CUDA 13, which needs driver 580 or later");
  EXPECT_THAT(chosen().gpu_problems, IsEmpty());
  stand_in() = {.devices = {}};
  expect_fallback("no CUDA device was found");
}

TEST_F(GpuSelfTest, FallsBackFromADeviceThatCannotLoadTheKernels) {
  stand_in().devices[0] = {.on_loading = cudaErrorUnsupportedPtxVersion};
  expect_fallback(
      "GPU 0 cannot be used: this shoal has no machine code for its architecture, and the driver is too old");
  stand_in().devices[0] = {.on_loading = cudaErrorNoKernelImageForDevice};
  expect_fallback("compute capability 7.5");
  stand_in().devices[0] = {.on_choosing = cudaErrorDevicesUnavailable};
  expect_fallback("it is busy");
  stand_in().devices[0] = {.on_choosing = cudaErrorMemoryAllocation};
  expect_fallback("cudaSetDevice failed");
}

TEST_F(GpuSelfTest, FallsBackFromADeviceThatFailsItsSelfTest) {
  miscalculate(0);
  expect_fallback("in a trial of the fused path, it disagreed with the CPU");
  stand_in() = {};
  plant(0, "0d4250000000000000", "0d4240000000000000");  // The tally's 2^38 becomes 2^37.
  expect_fallback("its tally is not that of its replicates");
  stand_in() = {.planted_error = 0.05F};
  expect_fallback("in a trial of the cufft path, it disagreed with the CPU", needs_cufft);
  stand_in() = {.memory = 100'000};
  expect_fallback("too little free memory");
  stand_in() = {.launches_before_crash = 0};
  expect_fallback("cudaErrorIllegalAddress");
}

TEST_F(GpuSelfTest, NeedsCufftOnlyForJobsThatUseIt) {
  stand_in().has_cufft = false;
  EXPECT_EQ(chosen().backend, "cuda");
  expect_fallback("cuFFT could not be loaded", needs_cufft);
  const Json validated = result("validate --backend cuda --preset paper --replicates 2");
  EXPECT_EQ(validated["checks"].size(), 1);
  EXPECT_EQ(validated["skipped"][0]["reason"], "cuFFT could not be loaded");
}

TEST_F(GpuSelfTest, PassesOverBadDevicesForAGoodOneAndSaysSo) {
  stand_in().devices = {{.on_choosing = cudaErrorDevicesUnavailable}, {}, {}, {}};
  miscalculate(1);
  const Finished run = program("run --backend cuda --replicates 2 --json");
  EXPECT_THAT(run.err, AllOf(HasSubstr("using GPU 2, because GPU 0 cannot be used: it is busy"),
                             HasSubstr("GPU 1 cannot be used: in a trial")));
  EXPECT_EQ(Json::parse(run.out)["run"]["device"], 2);
  EXPECT_EQ(stand_in().last_launch_device, 2);
  EXPECT_EQ(chosen({}, {.index = 7, .sharers = 8}).device, 3);
  EXPECT_EQ(result("run --device 3 --replicates 2")["run"]["device"], 3);
  EXPECT_EQ(program("run --device 0 --replicates 2").status, 1);
  EXPECT_THAT(program("run --device 4").err, HasSubstr("0 to 3"));
}

TEST_F(GpuSelfTest, AStoredJobCarriesOnWhereItBegan) {
  const Scratch scratch;
  result("run --backend cuda --replicates 2 --out " + scratch / "gpu");
  EXPECT_EQ(result("run --replicates 4 --resume --out " + scratch / "gpu")["run"]["backend"], "cuda");
  result("run --replicates 2 --out " + scratch / "cpu");
  const Json grown = result("run --replicates 40000 --resume --out " + scratch / "cpu");
  EXPECT_EQ(grown["run"]["why_not_cuda"], "the job in this folder began there");
}

TEST_F(GpuSelfTest, ThePathIsChosenByTheJobOrByNameAndIsRecorded) {
  const auto path_of = [](const std::string& job) {
    return result(job + " --replicates 2")["run"]["gpu_path"];
  };
  EXPECT_EQ(path_of("run --backend cuda"), "fused");
  EXPECT_EQ(stand_in().syntheses, 0);
  const std::uint64_t fused_launches = stand_in().counts_of().launches;
  EXPECT_EQ(path_of("run --gpu-path cufft"), "cufft");
  EXPECT_EQ(path_of("run --backend cuda --set years=120"), "cufft");
  EXPECT_EQ(path_of("run --backend cuda --set filter.on=window"), "cufft");
  EXPECT_EQ(stand_in().counts_of().launches, fused_launches);
  EXPECT_EQ(path_of("risk --backend cuda"), "fused");
  EXPECT_EQ(path_of("risk --backend cuda --set years=120"), "cufft");
  const Scratch scratch;
  const std::string plan = scratch.write("plan.toml", "[axes]\nyears = [120, 200]\n");
  EXPECT_EQ(path_of("sweep " + plan + " --backend cuda"), "fused and cufft");

  for (const auto& [job, message] : std::map<std::string, std::string>{
           {"sweep " + plan + " --gpu-path fused", "years = 150 or 200"},
           {"validate --preset paper --gpu-path fused --backend cuda --replicates 1 --set years=120",
            "nothing to compare"},
           {"run --gpu-path fast", "Choose auto, fused or cufft"},
           {"run --gpu-path fused --backend cpu", "is for the cuda back end"}}) {
    const Finished refused = program(job);
    EXPECT_EQ(refused.status, 2) << job;
    EXPECT_THAT(refused.err, HasSubstr(message));
  }
}

}  // namespace
}  // namespace shoal::test
