#include "tests/support/shell.hpp"
#include "tests/support/support.hpp"

namespace shoal::test {
namespace {

TEST(GpuCounts, AreWithinTheirLimits) {
  const Finished finished = shell("shoal_gpu_counts");
  ASSERT_EQ(finished.status, 0) << finished.err;
  const Json counts = Json::parse(finished.out);
  // The lower bounds are what a series cannot do without: its window out and back, and one transform.
  EXPECT_THAT(counts["bytes_per_series"].get<double>(), AllOf(::testing::Gt(300), ::testing::Le(1000)));
  EXPECT_THAT(counts["instructions_per_series"].get<double>(),
              AllOf(::testing::Gt(10000), ::testing::Le(110000)));
  EXPECT_THAT(counts["sweep"]["attempts_ratio"].get<double>(), AllOf(::testing::Ge(1), ::testing::Le(1.2)));
}

TEST(GpuReport, ChecksAndTimesBothPathsOnEveryDevice) {
  const Scratch scratch;
  // It notes its call, and fails on the second device.
  const std::string sanitizer =
      scratch.write("compute-sanitizer",
                    "#!/bin/sh\necho \"sanitizer $*\"\ncase $* in *racecheck*'device 1'*) exit 1 ;; esac\n");
  const Finished report = shell(
      fmt::format("chmod +x {} && PATH={}:$PATH SHOAL=$(command -v shoal_ptx_program) SECONDS_EACH=0.01 {} "
                  "{} --set replicates=1",
                  sanitizer, scratch.path.string(), source_path("scripts/gpu-report"), scratch / "report"));
  EXPECT_EQ(report.status, 1) << report.out;
  for (const char* tool : {"memcheck", "racecheck", "initcheck", "synccheck"})
    EXPECT_THAT(report.out, HasSubstr(fmt::format("sanitizer --tool {}", tool)));

  for (const auto& [folder, device] : {std::pair{"validate", 0}, {"validate-gpu1", 1}}) {
    const Json validated = json_file(scratch / "report/" + folder + "/summary.json");
    EXPECT_EQ(validated["run"]["device"], device);
    EXPECT_EQ(validated["agrees"], true);
    EXPECT_EQ(validated["checks"][0]["gpu_path"], "fused");
    EXPECT_EQ(validated["checks"][1]["gpu_path"], "cufft");
  }
  const Json timed = json_file(scratch / "report/bench-matched/summary.json")["run"]["backends"];
  EXPECT_EQ(timed[timed.size() - 2]["gpu_path"], "fused");
  EXPECT_EQ(timed.back()["gpu_path"], "cufft");
  EXPECT_FALSE(std::filesystem::exists(scratch / "report/bench-paper-gpu1"));
}

}  // namespace
}  // namespace shoal::test
