// Both paths, executed from their PTX, against the reference.
#include "tests/kernels/cuda/on_stand_in.hpp"

namespace shoal::test {
namespace {

struct Way {
  cuda::Path path;
  bool is_reversed;
};

std::ostream& operator<<(std::ostream& out, const Way& way) {
  return out << name_of(way.path) << (way.is_reversed ? "_reversed" : "");
}

class PtxAgreement : public OnStandIn, public ::testing::WithParamInterface<Way> {
 protected:
  void SetUp() override { stand_in() = {.is_reversed = GetParam().is_reversed}; }

  static void expect_to_follow_the_reference(const Case& each, cuda::DeviceEngine& engine) {
    expect_agreement(ReferenceRun(each.experiment, each.replicates).compare_slots(engine), each.name);
  }
};

// At this batch, either path takes more than one pass, and leaves the last part-filled.
TEST_P(PtxAgreement, UnderEachPreset) {
  const auto engine = cuda::make_engine({.batch = 128, .path = GetParam().path});
  const std::uint64_t replicates = GetParam().path == cuda::Path::fused ? 161 : 41;
  for (const std::string preset : {"paper", "script", "production", "matched"})
    expect_to_follow_the_reference({preset, embedded_experiment({"preset=" + preset}), replicates}, *engine);
}

TEST_P(PtxAgreement, UnderEachOption) {
  const auto engine = cuda::make_engine({.batch = 512, .path = GetParam().path});
  int cases = 0;
  for (const Case& each : option_cases()) {
    if (GetParam().path == cuda::Path::fused && !cuda::can_fuse(each.experiment)) continue;
    expect_to_follow_the_reference(each, *engine);
    ++cases;
  }
  EXPECT_GE(cases, 8);
}

TEST_P(PtxAgreement, AtALargeBatch) {
  const auto engine = cuda::make_engine({.batch = 8192, .path = GetParam().path});
  stand_in().memory *= 4;
  expect_to_follow_the_reference({"paper", embedded_experiment({}), 200}, *engine);
  if (GetParam().path == cuda::Path::fused) return;
  // CUB has other kernels for more than one tile, and their blocks wait for one another.
  for (const char* kernel : {"Onesweep", "DeviceReduceKernel"})
    EXPECT_GT(stand_in().counts_of(kernel).launches, 0) << kernel;
}

INSTANTIATE_TEST_SUITE_P(, PtxAgreement,
                         ::testing::Values(Way{cuda::Path::fused, false}, Way{cuda::Path::fused, true},
                                           Way{cuda::Path::cufft, false}, Way{cuda::Path::cufft, true}),
                         ::testing::PrintToStringParamName());

}  // namespace
}  // namespace shoal::test
