#include <gmock/gmock.h>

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

}  // namespace
