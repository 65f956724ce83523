// Shards, checkpoints and MPI, with real processes and signals.
#include <csignal>
#include <random>

#include "host/core/files.hpp"
#include "host/engine/checkpoint.hpp"
#include "host/engine/cluster/cluster.hpp"
#include "tests/support/shell.hpp"

namespace shoal::test {
namespace {

namespace fs = std::filesystem;

/// Far more than can finish, so that a signal always arrives in time.
constexpr const char* endless = " --replicates 1e9 --checkpoint-every 0 --threads 2 --quiet --resume";

std::uint64_t replicates_done(const std::string& folder) {
  Names warnings;
  const JobState state = load_checkpoint(folder, warnings).state;
  std::uint64_t done = 0;
  for (const kernels::Replicates& range : state.at(0).done.ranges()) done += range.count;
  return done;
}

/// A size that holds all that is done, with some left to do.
std::string enough_for(const std::string& folder) {
  Names warnings;
  return fmt::format(" --replicates {}", load_checkpoint(folder, warnings).state.at(0).done.end() + 500);
}

/// Starts the command, waits for its first checkpoint and `delay` more seconds, and signals it.
Finished interrupt(const std::string& command, const std::string& folder, int signal, double delay = 0) {
  return shell(fmt::format(
      "set -m\n{0} --out {1} &\nwhile [ ! -e {1}/checkpoint.shoal.copy ] && kill -0 $!; do sleep 0.01; done\n"
      "sleep {2}; kill -{3} $!; wait $!",
      command, folder, delay, signal));
}

std::vector<std::string> small_jobs(const Scratch& scratch) {
  const std::string plan = scratch.write(
      "plan.toml", "[axes]\npreset = ['paper', 'script']\nthreshold = [0.15, 0.25]\nyears = [64, 200]\n");
  return {"run --replicates 2500 " + example("series"), "sweep --replicates 300 " + plan,
          "calibrate --studies 10 --replicates 99", "risk --replicates 5000"};
}

TEST(Shards, MergeToTheNumbersOfOneProcess) {
  const Scratch scratch;
  for (const std::string& job : small_jobs(scratch)) {
    const Scratch shards;
    for (const int index : {2, 0, 1})
      shoal_json(fmt::format("{} --shard {}/3 --out {}", job, index, shards / std::to_string(index)));
    EXPECT_EQ(shoal_json("merge " + shards / "*"), shoal_json(job)) << job;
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

TEST(Checkpoints, EachSignalSavesAndResumingGivesTheSameNumbers) {
  for (const int signal : {SIGTERM, SIGINT, SIGUSR1}) {
    const Scratch scratch;
    EXPECT_EQ(interrupt(std::string("shoal run") + endless, scratch / "out", signal).status, 128 + signal);
    const std::string job = "run" + enough_for(scratch / "out");
    EXPECT_EQ(shoal_json(job + " --threads 3 --resume --out " + scratch / "out"), shoal_json(job));
  }
}

TEST(Checkpoints, KillAtRandomMomentsLosesNothingFinished) {
  const Scratch scratch;
  std::mt19937 random(1);
  std::uint64_t done = 0;
  for (int round = 0; round < 8; ++round) {
    EXPECT_EQ(interrupt(std::string("shoal run") + endless, scratch / "out", SIGKILL,
                        0.003 * static_cast<double>(random() % 100))
                  .status,
              128 + SIGKILL);
    EXPECT_GE(replicates_done(scratch / "out"), done);
    done = replicates_done(scratch / "out");
  }
  const std::string job = "run" + enough_for(scratch / "out");
  EXPECT_EQ(shoal_json(job + " --resume --out " + scratch / "out"), shoal_json(job));
}

TEST(Checkpoints, AFinishedJobCanBeExtendedButNotChanged) {
  const Scratch scratch;
  const std::string out = " --out " + scratch / "out";
  shoal_json("run --replicates 100" + out);
  EXPECT_THAT(refusal("run --replicates 300" + out), AllOf(HasSubstr("--resume"), HasSubstr("--overwrite")));
  EXPECT_THAT(refusal("run --replicates 300 --resume --set threshold=0.2" + out),
              HasSubstr("threshold = 0.25, not 0.2"));
  EXPECT_THAT(refusal("run --replicates 300 --resume " + example("series") + out), HasSubstr("other input"));
  EXPECT_THAT(refusal("run --replicates 300 --resume --backend reference" + out), HasSubstr("back end"));
  EXPECT_THAT(refusal("run --replicates 50 --resume" + out), HasSubstr("already holds more"));
  EXPECT_EQ(shoal_json("run --replicates 300 --resume" + out), shoal_json("run --replicates 300"));
  shoal_json("calibrate --studies 4 --replicates 50 --overwrite" + out);
  EXPECT_FALSE(fs::exists(scratch / "out/curves.csv"));
  EXPECT_EQ(shoal_json("calibrate --studies 6 --replicates 70 --resume" + out),
            shoal_json("calibrate --studies 6 --replicates 70"));
}

TEST(Checkpoints, DamageIsNeverAcceptedAndTheCopyStandsIn) {
  const Scratch scratch;
  const std::string job = "run --replicates 100 --resume --out " + scratch / "out";
  const Json result = shoal_json(job);
  const std::string whole = read_bytes(scratch / "out/checkpoint.shoal");
  std::string flipped = whole;
  flipped[whole.size() - 500] ^= 1;
  for (const std::string& damaged :
       {std::string(), whole.substr(0, 30), whole.substr(0, whole.size() - 1), flipped}) {
    std::ignore = scratch.write("out/checkpoint.shoal", damaged);
    std::ignore = scratch.write("out/checkpoint.shoal.copy", damaged);
    EXPECT_THAT(refusal(job), HasSubstr("damaged"));
    std::ignore = scratch.write("out/checkpoint.shoal.copy", whole);
    const Finished resumed = shell("shoal " + job + " --json");
    EXPECT_THAT(resumed.err, HasSubstr("copy was used"));
    EXPECT_EQ(without_run(resumed.out), result);
  }
}

TEST(Checkpoints, AFullDiskKeepsTheLastOneAndStillPrintsTheResult) {
  const Scratch scratch;
  fs::create_directory(scratch / "disk");
  if (shell("unshare -rm mount -t tmpfs none " + scratch / "disk").status != 0)
    GTEST_SKIP() << "this user may not mount a small file system";
  const Finished full =
      shell(fmt::format("unshare -rm bash -c 'mount -t tmpfs -o size=2m none {0} && shoal run --replicates "
                        "100 --out {0}/out >/dev/null && ! cp /dev/zero {0}/filler; "
                        "shoal run --replicates 3000 --checkpoint-every 0 --resume --json --out {0}/out; "
                        "status=$?; cp -r {0}/out {1}; exit $status'",
                        scratch / "disk", scratch / "kept"));
  const Json expected = shoal_json("run --replicates 3000");
  EXPECT_EQ(full.status, 1);
  EXPECT_THAT(full.err, HasSubstr("No space left"));
  EXPECT_EQ(without_run(full.out), expected);
  EXPECT_EQ(json_file(scratch / "kept/summary.json")["replicates"], 100);
  EXPECT_EQ(replicates_done(scratch / "kept"), 100);
  EXPECT_EQ(shoal_json("run --replicates 3000 --resume --out " + scratch / "kept"), expected);
}

TEST(Folders, OtherResultsAndTheUsersFilesAreNotOverwrittenUnasked) {
  const Scratch scratch;
  const std::string out = " " + example("series") + " --out " + scratch.path.string();
  const std::string own = scratch.write("stocks.csv", "mine");
  EXPECT_THAT(refusal("regimes" + out), HasSubstr("stocks.csv is there"));
  shoal_json("history" + out);
  shoal_json("history" + out);
  EXPECT_THAT(refusal("history --set threshold=0.3" + out), HasSubstr("--overwrite"));
  EXPECT_THAT(refusal("run" + out), HasSubstr("--overwrite"));
  shoal_json("run --replicates 10 --overwrite" + out);
  shoal_json("history --overwrite" + out);
  EXPECT_FALSE(has_checkpoint(scratch.path));
  EXPECT_EQ(read_bytes(own), "mine");
  EXPECT_THAT(shell(fmt::format("flock {} shoal history{}", scratch.path.string(), out)).err,
              HasSubstr("another shoal"));
}

class Mpi : public ::testing::Test {
 protected:
  void SetUp() override {
    if (!Cluster::is_built_in()) GTEST_SKIP() << "shoal was built without MPI";
    if (shell("mpirun --version | grep 'Open MPI' && unshare -rn ip link set lo up").status != 0) {
      GTEST_SKIP() << "these tests need Open MPI, and a network namespace to keep it on loopback";
    }
  }

  /// mpirun listens on every interface, so it is given a network that has only loopback.
  static std::string launcher() {
    return "unshare -rn sh -c 'ip link set lo up && exec timeout --foreground 300 mpirun --allow-run-as-root "
           "--oversubscribe --bind-to none "
           "--mca pml ob1 --mca btl self,vader \"$@\"' - ";
  }
};

TEST_F(Mpi, ThreeRanksGiveTheNumbersOfOneProcess) {
  const Scratch scratch;
  for (const std::string& job : small_jobs(scratch)) {
    const Finished ranks = shell(launcher() + "-n 3 shoal " + job + " --json");
    ASSERT_EQ(ranks.status, 0) << ranks.err;
    EXPECT_EQ(Json::parse(ranks.out)["run"]["ranks"], 3);
    EXPECT_EQ(without_run(ranks.out), shoal_json(job)) << job;
  }
}

TEST_F(Mpi, EveryRankWorksAndAStoppedJobResumesOnOtherRanks) {
  const Scratch scratch;
  // Only rank 1 gets the signal.
  const Finished stopped = shell(fmt::format(
      "{0} -n 1 shoal run{1} --out {2} : -n 1 sh -c 'echo $$ > {3}; exec shoal run{1} --out {2}' &\n"
      "while [ ! -e {2}/checkpoint.shoal.copy ] && kill -0 $!; do sleep 0.01; done; sleep 0.3; kill -USR1 "
      "$(cat {3}); wait $!",
      launcher(), endless, scratch / "out", scratch / "pid"));
  EXPECT_EQ(stopped.status, 128 + SIGUSR1) << stopped.err;
  const std::string job = fmt::format("run --replicates {}", replicates_done(scratch / "out") + 20000);
  const Finished resumed =
      shell(fmt::format("{} -n 3 shoal {} --resume --json --out {}", launcher(), job, scratch / "out"));
  EXPECT_GT(Json::parse(resumed.out)["run"]["mpi"]["messages"], 3);
  EXPECT_EQ(without_run(resumed.out), shoal_json(job));
}

TEST_F(Mpi, AFailureOnOneRankEndsTheJobWithItsMessage) {
  const Finished unreadable =
      shell(launcher() + "-n 2 shoal run --replicates 1e9 : -n 1 shoal run no-such-file.csv");
  EXPECT_EQ(unreadable.status, 2);
  EXPECT_THAT(unreadable.err, HasSubstr("rank 2: no-such-file.csv"));
  const Finished mismatched =
      shell(launcher() + "-n 1 shoal run --replicates 1e9 : -n 1 shoal run --replicates 1e9 --seed 2");
  EXPECT_EQ(mismatched.status, 2);
  EXPECT_THAT(mismatched.err, HasSubstr("rank 1 has other settings"));
}

}  // namespace
}  // namespace shoal::test
