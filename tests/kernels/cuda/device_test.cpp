// These need a real GPU. The GPU kit runs them too.
// SHOAL_TEST_DEVICES names the GPUs, as --device does.
#include "tests/kernels/cuda/in_process.hpp"
#include "tests/support/every_option.hpp"

namespace shoal::test {
namespace {

using kernels::cuda::Path;

class RealDevice : public ::testing::Test {
 protected:
  void SetUp() override {
    const kernels::cuda::Availability gpus = kernels::cuda::availability();
    if (gpus.devices == 0) GTEST_SKIP() << "no GPU: " << gpus.reason;
    if (const char* named = std::getenv("SHOAL_TEST_DEVICES")) device_names = named;
    devices = NamedDevices({.devices = device_names}).among(gpus.devices);
    // The GPU kit's rehearsal runs these tests on the PTX interpreter, which is far too slow for the full
    // size.
    if (contains(kernels::cuda::device_name(devices.front()), "stand-in")) replicates = 4;
  }

  std::string device_names = "all";
  std::vector<int> devices;
  int replicates = 260;
};

class RealDevicePath : public RealDevice, public ::testing::WithParamInterface<Path> {
 protected:
  void SetUp() override {
    RealDevice::SetUp();
    if (IsSkipped() || GetParam() == Path::fused) return;
    try {
      kernels::cuda::cufft_version();
    } catch (const kernels::cuda::DeviceError& error) {
      GTEST_SKIP() << error.cause;
    }
  }

  [[nodiscard]] auto engine(int batch = 0) const {
    return kernels::cuda::make_engine({.device = devices.front(), .batch = batch, .path = GetParam()});
  }
};

TEST_P(RealDevicePath, FollowsTheReferenceUnderEachPresetAndBatchSize) {
  for (const std::string preset : {"paper", "script", "production", "matched"}) {
    const ReferenceRun reference(embedded_experiment({"preset=" + preset}), replicates);
    for (const int batch : {0, 1000, 4096})
      expect_agreement(reference.compare(*engine(batch)), fmt::format("{} {}", preset, batch));
  }
}

TEST_P(RealDevicePath, FollowsTheReferenceUnderEachOption) {
  const auto reused = engine();
  for (const Case& each : option_cases()) {
    if (GetParam() == Path::fused && !kernels::cuda::can_fuse(each.experiment)) continue;
    const std::uint64_t count = std::min<std::uint64_t>(each.replicates, 4 * replicates);
    expect_agreement(ReferenceRun(each.experiment, count).compare_slots(*reused), each.name);
  }
}

INSTANTIATE_TEST_SUITE_P(, RealDevicePath, ::testing::Values(Path::fused, Path::cufft),
                         [](const auto& instance) { return name_of(instance.param); });

TEST_F(RealDevice, ShardsOnTheFusedPathGiveTheNumbersOfOneRun) {
  const Scratch scratch;
  const std::string job = fmt::format("run --gpu-path fused --replicates {} --device ", 20 * replicates);
  const std::array shard_devices{devices.front(), devices.back()};
  for (const int shard : {0, 1})
    result(fmt::format("{}{} --shard {}/2 --out {}", job, shard_devices.at(shard), shard,
                       scratch / std::to_string(shard)));
  EXPECT_EQ(without_run(result(fmt::format("merge {} {}", scratch / "0", scratch / "1")).dump()),
            without_run(result(job + std::to_string(devices.front())).dump()));
}

TEST_F(RealDevice, SeveralGpusGiveTheNumbersOfOne) {
  if (devices.size() < 2) GTEST_SKIP() << "no GPU: there is no second one";
  const NumbersOnGpus together = run_on_gpus(device_names, 20 * replicates);
  EXPECT_EQ(together.ran_on.devices, devices) << joined(together.ran_on.gpu_problems, "; ");
  EXPECT_EQ(together.numbers, run_on_gpus(std::to_string(devices.front()), 20 * replicates).numbers);
}

}  // namespace
}  // namespace shoal::test
