#include <csignal>

#include "tests/support/long_jobs.hpp"

namespace shoal::test {
namespace {

TEST(Shards, MergeToTheNumbersOfOneProcess) {
  const Scratch scratch;
  for (const std::string& job : small_jobs(scratch)) {
    const Scratch shards;
    for (const int index : {2, 0, 1})
      shoal_json(fmt::format("{} --shard {}/3 --out {}", job, index, shards / std::to_string(index)));
    EXPECT_EQ(shoal_json("merge " + shards / "*"), shoal_json(job)) << job;
  }
}

TEST(StoredJobs, GrowByMoreStudiesOrByTheirFirst) {
  const std::string groups = "run --group region --set density.min_stocks=3 " + example("series");
  const std::string calibrated = " --calibrate --studies 6";
  for (const auto& [job, more] :
       {std::pair(groups, calibrated),
        {"run --per-stock " + example("series"), calibrated},
        {"sweep nulls --calibrate --studies 1 --set study_replicates=5", " --studies 2"},
        {"power --studies 2", " --studies 4"}}) {
    const Scratch out;
    shoal_json(fmt::format("{} --replicates 20 --out {}", job, out.path.string()));
    const std::string larger = fmt::format("{}{} --replicates 40", job, more);
    EXPECT_EQ(shoal_json(larger + " --resume --out " + out.path.string()), shoal_json(larger)) << job;
    EXPECT_THAT(refusal(fmt::format("{} --replicates 40 --resume --out {}", job, out.path.string())),
                HasSubstr("already holds more"));
  }
}

TEST(Shards, MissingRepeatedMismatchedAndUnfinishedOnesAreRefusedByName) {
  const Scratch scratch;
  for (const int index : {0, 1})
    shoal_json(
        fmt::format("run --replicates 90 --shard {}/3 --out {}", index, scratch / std::to_string(index)));
  shoal_json("run --replicates 90 --seed 5 --shard 2/3 --out " + scratch / "other");
  EXPECT_THAT(refusal("merge " + scratch / "[01]"), HasSubstr("missing shard 2/3"));
  EXPECT_THAT(refusal(fmt::format("merge {} {}", scratch / "[01]", scratch / "1")),
              HasSubstr("shard 1/3 is repeated"));
  EXPECT_THAT(refusal("merge " + scratch / "*"),
              AllOf(HasSubstr("other does not match"), HasSubstr("seed = 5, not 1")));
  interrupt(std::string("shoal run --shard 0/2") + endless, scratch / "stopped", SIGTERM);
  EXPECT_THAT(refusal("merge " + scratch / "stopped"), HasSubstr("not finished"));
  EXPECT_THAT(refusal("run --shard 3/3 --out " + scratch / "x"), HasSubstr("from 0"));
}

}  // namespace
}  // namespace shoal::test
