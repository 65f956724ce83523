// How a GPU is chosen, with a planted error for each way in which that can go wrong.
#include "host/engine/backend.hpp"
#include "tests/kernels/cuda/on_stand_in.hpp"

namespace shoal::test {
namespace {

class FirstContact : public OnStandIn {
 protected:
  /// What "auto" makes of a large job.
  static BackendFacts chosen(const Demand& demand = {}, int place = 0) {
    return Backend({}, demand, place).describe();
  }

  static void expect_fallback(const std::string& reason, const Demand& demand = {}) {
    const BackendFacts facts = chosen(demand);
    EXPECT_EQ(facts.backend, "cpu");
    EXPECT_THAT(facts.why_not_cuda, HasSubstr(reason));
    EXPECT_THAT([&] { Backend(on_backend("cuda"), demand); },
                ::testing::ThrowsMessage<RunError>(AllOf(HasSubstr(reason), HasSubstr("Use --backend cpu"))));
  }

  /// Every multiply-add on the device becomes a multiplication.
  static void miscalculate(int device) { plant(device, "fma.rn.f32", "mul.rn.f32"); }

  const Demand needs_cufft{.has_fusable_task = false, .has_other_task = true};
};

TEST_F(FirstContact, ASoundDeviceIsTakenAfterItsTrial) {
  const BackendFacts facts = chosen({.has_other_task = true});
  EXPECT_EQ(facts.backend, "cuda");
  EXPECT_EQ(facts.gpu_path, "fused and cufft");
  EXPECT_EQ(facts.why_not_cuda, "");
  EXPECT_GT(stand_in().counts_of("settle_slotsILi8").launches, 0);
  EXPECT_GT(stand_in().counts_of("settle_slotsILi6").launches, 0);
  EXPECT_GT(stand_in().syntheses, 0);
}

TEST_F(FirstContact, TheTrialForgivesAnotherLibrarysRounding) {
  for (const float error : {-2e-5F, 2e-5F}) {
    stand_in().planted_error = error;
    EXPECT_EQ(chosen(needs_cufft).why_not_cuda, "");
  }
}

TEST_F(FirstContact, FallsBackWithoutADriverOrADevice) {
  stand_in().has_driver = false;
  expect_fallback("there is no NVIDIA driver");
  stand_in() = {.devices = {}};
  expect_fallback("no CUDA device was found");
}

TEST_F(FirstContact, FallsBackFromADeviceThatCannotLoadTheKernels) {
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

TEST_F(FirstContact, FallsBackFromADeviceThatFailsItsTrial) {
  miscalculate(0);
  expect_fallback("in a trial of the fused path it disagreed with the CPU");
  stand_in() = {};
  plant(0, "0d4250000000000000", "0d4240000000000000");  // The tally's 2^38 becomes 2^37.
  expect_fallback("its tally is not that of its replicates");
  stand_in() = {.planted_error = 0.05F};
  expect_fallback("in a trial of the cufft path it disagreed with the CPU", needs_cufft);
  stand_in() = {.memory = 100'000};
  expect_fallback("too little free memory");
  stand_in() = {.launches_before_crash = 0};
  expect_fallback("cudaErrorIllegalAddress");
}

TEST_F(FirstContact, NeedsCufftOnlyForJobsThatUseIt) {
  stand_in().has_cufft = false;
  EXPECT_EQ(chosen().backend, "cuda");
  expect_fallback("cuFFT could not be loaded", needs_cufft);
  const Json validated = result("validate --backend cuda --preset paper --replicates 2");
  EXPECT_EQ(validated["checks"].size(), 1);
  EXPECT_EQ(validated["skipped"][0]["reason"], "cuFFT could not be loaded");
}

TEST_F(FirstContact, PassesOverBadDevicesForAGoodOneAndSaysSo) {
  stand_in().devices = {{.on_choosing = cudaErrorDevicesUnavailable}, {}, {}, {}};
  miscalculate(1);
  const Finished run = program("run --backend cuda --replicates 2 --json");
  EXPECT_THAT(run.err, AllOf(HasSubstr("using GPU 2, because GPU 0 cannot be used: it is busy"),
                             HasSubstr("GPU 1 cannot be used: in a trial")));
  EXPECT_EQ(Json::parse(run.out)["run"]["device"], 2);
  EXPECT_EQ(stand_in().last_launch_device, 2);
  EXPECT_EQ(chosen({}, 7).device, 3);
  EXPECT_EQ(result("run --device 3 --replicates 2")["run"]["device"], 3);
  EXPECT_EQ(program("run --device 0 --replicates 2").status, 1);
  EXPECT_THAT(program("run --device 4").err, HasSubstr("0 to 3"));
}

TEST_F(FirstContact, ASmallJobStaysOnTheCpuAndStartsNoDevice) {
  const Finished run = program("run --json");
  EXPECT_THAT(run.err, HasSubstr("using the CPU, because the job is too small to repay a GPU's start-up"));
  EXPECT_EQ(Json::parse(run.out)["run"]["backend"], "cpu");
  EXPECT_EQ(stand_in().devices_started, 0);
  EXPECT_EQ(chosen(Demand::of({{.replicates = 100'000, .cost = 55, .can_fuse = true}})).backend, "cuda");
}

TEST_F(FirstContact, AStoredJobCarriesOnWhereItBegan) {
  const Scratch scratch;
  result("run --backend cuda --replicates 2 --out " + scratch / "gpu");
  EXPECT_EQ(result("run --replicates 4 --resume --out " + scratch / "gpu")["run"]["backend"], "cuda");
  result("run --replicates 2 --out " + scratch / "cpu");
  const Json grown = result("run --replicates 40000 --resume --out " + scratch / "cpu");
  EXPECT_EQ(grown["run"]["why_not_cuda"], "the job in this folder began there");
}

TEST_F(FirstContact, ThePathIsChosenByTheJobOrByNameAndIsRecorded) {
  const auto path_of = [](const std::string& job) {
    return result(job + " --replicates 2")["run"]["gpu_path"];
  };
  EXPECT_EQ(path_of("run --backend cuda"), "fused");
  EXPECT_EQ(stand_in().syntheses, 0);
  const std::uint64_t fused_launches = stand_in().counts_of().launches;
  EXPECT_EQ(path_of("run --gpu-path cufft"), "cufft");
  EXPECT_EQ(path_of("run --backend cuda --set years=120"), "cufft");
  EXPECT_EQ(path_of("run --backend cuda --set filter.on=window"), "cufft");
  EXPECT_EQ(path_of("risk --backend cuda"), "cufft");
  EXPECT_EQ(stand_in().counts_of().launches, fused_launches);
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
