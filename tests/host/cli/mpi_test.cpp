// Real launchers and ranks, on loopback.
#include <csignal>

#include "host/engine/checkpoint.hpp"
#include "tests/support/long_jobs.hpp"
#include "tests/support/workplace.hpp"

namespace shoal::test {
namespace {

class Mpi : public ::testing::TestWithParam<std::string> {
 protected:
  void SetUp() override {
    if (!can_run_isolated(GetParam()) || shell("command -v mpirun." + GetParam()).status != 0)
      GTEST_SKIP() << "these tests need " << GetParam() << ", and a network namespace to keep it on loopback";
  }

  /// `$mpirun` is the launcher of this MPI.
  [[nodiscard]] Finished launch(const std::string& commands, const std::string& build = GetParam()) const {
    return place.run_isolated(build, fmt::format("mpirun=mpirun.{}\n{}", GetParam(), commands));
  }

  static bool is_mpich() { return GetParam() == "mpich"; }

  Workplace place;
};

TEST_P(Mpi, ThreeRanksGiveTheNumbersOfOneProcess) {
  for (const std::string& job : small_jobs(place)) {
    const Finished ranks = launch("$mpirun -n 3 shoal " + job + " --json");
    ASSERT_EQ(ranks.status, 0) << ranks.err;
    EXPECT_EQ(Json::parse(ranks.out)["run"]["ranks"], 3);
    EXPECT_EQ(without_run(ranks.out), shoal_json(job)) << job;
  }
}

TEST_P(Mpi, EveryRankWorksAndAStoppedJobResumesOnOtherRanks) {
  // Only rank 1 gets the signal.
  const Finished stopped = launch(fmt::format(
      "$mpirun -n 1 shoal run{0} --out o : -n 1 sh -c 'echo $$ > pid; exec shoal run{0} --out o' &\n"
      "{1}sleep 0.3; kill -USR1 $(cat pid); wait $!",
      endless, await_file("o/checkpoint.shoal.copy")));
  EXPECT_EQ(stopped.status, 128 + SIGUSR1) << stopped.err;
  const std::string job = fmt::format("run --replicates {}", replicates_done(place / "o") + 20000);
  const Finished resumed = launch(fmt::format("$mpirun -n 3 shoal {} --resume --json --out o", job));
  EXPECT_GT(Json::parse(resumed.out)["run"]["mpi"]["messages"], 3);
  EXPECT_EQ(without_run(resumed.out), shoal_json(job));
}

TEST_P(Mpi, AJobWhoseLauncherIsStoppedNeverLooksFinished) {
  // MPICH's launcher loses a status only some of the time.
  const int rounds = is_mpich() ? 4 : 1;
  for (int trial = 0; trial < 3 * rounds; ++trial) {
    const Finished stopped =
        launch(fmt::format("rm -rf o; $mpirun -n {} shoal run --replicates 1e9 --checkpoint-every 0 --out o "
                           "&\n{}kill $!; wait $!",
                           1 + trial % 3, await_file("o/checkpoint.shoal.copy")));
    EXPECT_NE(stopped.status, 0) << stopped.err;
    EXPECT_TRUE(!is_mpich() || contains(stopped.err, "stopped at a checkpoint")) << stopped.err;
    EXPECT_TRUE(has_whole_checkpoint(place / "o", main_checkpoint));
    EXPECT_FALSE(place.has("o/summary.json"));
  }
}

TEST_P(Mpi, NorDoesOneThatIsStoppedWhileItReadsItsInput) {
  const Finished stopped = launch(
      "mkfifo slow.csv; $mpirun -n 1 shoal run slow.csv --replicates 1e9 &\n"
      "{ kill $!; sleep 0.5; cat x.csv; } > slow.csv; wait $!");
  EXPECT_NE(stopped.status, 0) << stopped.err;
}

TEST_P(Mpi, AFailureOnAnyRankEndsTheJobWithItsMessage) {
  const std::string sound = "shoal run --replicates 1e9";
  const Contents messages{{"-n 2 " + sound + " : -n 1 shoal run absent.csv", "rank 2: absent.csv"},
                          {"-n 1 shoal run absent.csv : -n 2 " + sound, "rank 0: absent.csv"},
                          {"-n 3 shoal run absent.csv", "absent.csv"},
                          {"-n 3 shoal run --set max_attempts=1", "max_attempts"},
                          {"-n 1 " + sound + " : -n 1 " + sound + " --seed 2", "rank 1 has other settings"}};
  for (const auto& [ranks, message] : messages) {
    const Finished failed = launch("$mpirun " + ranks);
    EXPECT_EQ(failed.status, 2) << ranks;
    EXPECT_THAT(failed.err, HasSubstr(message));
  }
}

TEST_P(Mpi, ALauncherThatCannotJoinTheTasksIsRefusedAndTheFlagOverridesThat) {
  for (const std::string build : {"none", is_mpich() ? "openmpi" : "mpich"}) {
    if (!can_run_isolated(build)) continue;
    const Finished refused = launch("$mpirun -n 2 shoal run --replicates 10", build);
    EXPECT_EQ(refused.status, 2) << build;
    EXPECT_THAT(refused.err, AllOf(HasSubstr(is_mpich() ? "MPICH's launcher" : "Open MPI's launcher"),
                                   HasSubstr("--no-mpi")));
    EXPECT_EQ(launch("$mpirun -n 2 shoal run --replicates 10 --no-mpi", build).status, 0) << build;
    EXPECT_EQ(launch("$mpirun -n 2 shoal fit x.csv --overwrite --out o", build).status, 0) << build;
  }
}

TEST_P(Mpi, TasksWithShardsOfTheirOwnWorkApart) {
  const std::string job = "shoal run --replicates 500";
  const Finished shards =
      launch(fmt::format("$mpirun -n 2 {0} --shard 0/2 --out a : -n 1 {0} --shard 1/2 --out b", job));
  ASSERT_EQ(shards.status, 0) << shards.err;
  EXPECT_EQ(json_file(place / "a/summary.json")["run"]["ranks"], 2);
  EXPECT_EQ(without_run(place.must("shoal merge a b --json")), without_run(place.must(job + " --json")));
}

TEST_P(Mpi, RanksAreJoinedThoughTheLauncherDoesNotSayHowManyThereAre) {
  // Open MPI's launcher is made to look like any other that speaks PMIx.
  const std::string ranks = is_mpich() ? "-pmi-port -n 2" : "-n 2 env -u OMPI_COMM_WORLD_SIZE";
  const Finished joined = launch("$mpirun " + ranks + " shoal run --replicates 500 --json");
  ASSERT_EQ(joined.status, 0) << joined.err;
  EXPECT_EQ(Json::parse(joined.out)["run"]["ranks"], 2);
}

INSTANTIATE_TEST_SUITE_P(On, Mpi, ::testing::Values("openmpi", "mpich"));

TEST(Launchers, CommandsThatNeedNoRanksAlwaysRunAndOthersNameTheFlag) {
  if (!can_run_isolated("none")) GTEST_SKIP() << "this test needs a network namespace";
  const Workplace place;
  for (const std::string launch : {"SLURM_STEP_NUM_TASKS=4", "PMIX_RANK=1", "PALS_RANKID=1", "PMI_SIZE=4"}) {
    const auto run = [&](const char* command) {
      return place.run_isolated("none", launch + " shoal " + command);
    };
    EXPECT_THAT(run("stocks x.csv").out, Not(IsEmpty())) << launch;
    EXPECT_EQ(run("sweep choices --dry-run").status, 0) << launch;
    EXPECT_EQ(run("run --replicates 10 --shard 1/2 --out o").status, 0) << launch;
    EXPECT_THAT(run("run --replicates 10").err, HasSubstr("add --no-mpi")) << launch;
    EXPECT_EQ(run("run --replicates 10 --no-mpi").status, 0) << launch;
  }
  EXPECT_THAT(place.run_isolated("none", "shoal run --mpi").err, HasSubstr("built without MPI"));
}

}  // namespace
}  // namespace shoal::test
