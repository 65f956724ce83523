#include "host/core/files.hpp"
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

TEST(GpuReport, KeepsTheOptionsAndFilesOfRelease1AndCarriesOnAfterAFailure) {
  const Scratch scratch;
  const Finished report = shell(fmt::format(
      "PATH={}:$PATH FAILING_TOOL=racecheck SHOAL_STAND_IN_NO_CUFFT=1 SHOAL=$(command -v shoal_ptx_program) "
      "SECONDS_EACH=0 {} {} --set replicates=1 --device 1 --set synthesis=mirrored --batch 128",
      source_path("tests/gpu_kit/tools"), source_path("scripts/gpu-report"), scratch / "report"));
  EXPECT_EQ(report.status, 1) << report.out;
  EXPECT_EQ(read_bytes(scratch / "report/report.txt"), report.out);

  const Json validated = json_file(scratch / "report/validate/summary.json");
  EXPECT_EQ(validated["run"]["device"], 1);
  EXPECT_EQ(validated["agrees"], true);
  EXPECT_EQ(validated["checks"][0]["slots"], 55);
  EXPECT_EQ(json_file(scratch / "report/bench-matched/summary.json")["run"]["backends"].back()["gpu_path"],
            "fused");

  const auto stages = by_key(json_file(scratch / "report/report.json")["stages"], "name");
  for (const auto& [name, status, reason] : {std::tuple{"correctness", "passed", "only the kit"},
                                             {"sanitizers", "failed", "racecheck of the fused path on GPU 1"},
                                             {"jobs", "passed", "cuFFT could not be loaded"},
                                             {"tuning", "skipped", "only the kit"}}) {
    EXPECT_EQ(stages.at(name)["status"], status) << report.out;
    EXPECT_THAT(text(stages.at(name)["reason"]), HasSubstr(reason));
  }
}

}  // namespace
}  // namespace shoal::test
