#include <dlfcn.h>
#include <gmock/gmock.h>

#include <filesystem>

#include "kernels/cuda/cufft/api.hpp"
#include "shoal/error.hpp"

namespace {

// The version is the one thing that the real library gives without a driver.
TEST(CufftLoader, SaysWhyALibraryFailsAndThenFindsTheRealOne) {
  setenv("SHOAL_CUFFT_LIBRARY", "no-such-cufft.so", 1);
  EXPECT_THAT(shoal::kernels::cuda::cufft,
              ::testing::ThrowsMessage<shoal::RunError>(::testing::HasSubstr("no-such-cufft.so")));
  unsetenv("SHOAL_CUFFT_LIBRARY");
  int version = 0;
  ASSERT_EQ(shoal::kernels::cuda::cufft().get_version(&version), CUFFT_SUCCESS);
  EXPECT_EQ(version / 1000, CUFFT_VER_MAJOR);
}

// CTest runs each test in a process of its own, in which nothing has been loaded yet.
TEST(CufftLoader, LooksInTheFoldersThatThePythonPackageNames) {
  const std::filesystem::path folder = ::testing::TempDir() + "shoal-cufft-" + std::to_string(getpid());
  const std::string name = "libcufft.so." + std::to_string(CUFFT_VER_MAJOR);
  std::filesystem::create_directory(folder);
  std::filesystem::create_symlink(SHOAL_CUFFT_FILE, folder / name);
  setenv("SHOAL_CUFFT_PATH", ("no-such-folder::" + folder.string()).c_str(), 1);
  Dl_info loaded{};
  dladdr(reinterpret_cast<void*>(shoal::kernels::cuda::cufft().get_version), &loaded);
  EXPECT_EQ(loaded.dli_fname, folder / name);
  std::filesystem::remove_all(folder);
}

}  // namespace
