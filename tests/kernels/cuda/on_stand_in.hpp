#pragma once

#include "kernels/cuda/engine.hpp"
#include "tests/kernels/cuda/in_process.hpp"
#include "tests/kernels/cuda/stand_in/stand_in.hpp"
#include "tests/support/every_option.hpp"

namespace shoal::test {

namespace cuda = kernels::cuda;

/// Starts with a fresh stand-in, and ends by checking that nothing leaked and nothing was reported.
class OnStandIn : public ::testing::Test {
 protected:
  /// The kernel launches in a GPU's self-test of one variant on the fused path.
  static constexpr int launches_of_the_self_test = 6;

  void SetUp() override {
    stand_in() = {};
    setenv("CUDA_VISIBLE_DEVICES", "0", 1);  // Or "auto" would count this machine's real GPUs.
  }
  void TearDown() override {
    EXPECT_THAT(stand_in().reports, IsEmpty());
    EXPECT_EQ(stand_in().bytes_in_use, 0);
    EXPECT_EQ(stand_in().plans_alive, 0);
  }

  static std::unique_ptr<cuda::DeviceEngine> cufft_engine(int batch = 0) {
    return cuda::make_engine({.batch = batch, .path = cuda::Path::cufft});
  }
  static std::unique_ptr<cuda::DeviceEngine> fused_engine(int batch = 0) {
    return cuda::make_engine({.batch = batch, .path = cuda::Path::fused});
  }

  static kernels::Outcome simulate(cuda::DeviceEngine& engine, const kernels::Experiment& experiment,
                                   kernels::Replicates range) {
    kernels::Outcome outcome;
    engine.load(experiment);
    engine.simulate(range, outcome);
    return outcome;
  }

  /// Has the device run the PTX with every `from` changed to `to`.
  static void plant(int device, const std::string& from, const std::string& to) {
    stand_in().devices.at(device).edit_ptx = replace_in_ptx(from, to);
  }

  /// Every multiply-add on the device becomes a multiplication.
  static void miscalculate(int device) { plant(device, "fma.rn.f32", "mul.rn.f32"); }
};

}  // namespace shoal::test
