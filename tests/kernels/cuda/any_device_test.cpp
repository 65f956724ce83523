// The program with the real CUDA runtime, whether or not the machine has a GPU.
#include "host/engine/backend.hpp"
#include "tests/support/shell.hpp"

namespace shoal::test {
namespace {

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

TEST(AnyDevice, ASmallJobNeverLooksForTheDriver) {
  if (!kernels::cuda::is_built()) GTEST_SKIP() << "this shoal was built without CUDA";
  const auto libraries_sought = [](const std::string& job) {
    return shell("LD_DEBUG=libs shoal " + job).err;
  };
  EXPECT_THAT(libraries_sought("run"), Not(HasSubstr("libcuda.so")));
  EXPECT_THAT(libraries_sought("run --backend cuda"), HasSubstr("libcuda.so"));
}

TEST(AnyDevice, TheProgramNeedsNoCudaLibraryToStart) {
  const Finished libraries = shell("ldd \"$(command -v shoal)\"");
  EXPECT_THAT(libraries.out,
              AllOf(HasSubstr("libhwy"), Not(HasSubstr("libcufft")), Not(HasSubstr("libcuda"))));
}

}  // namespace
}  // namespace shoal::test
