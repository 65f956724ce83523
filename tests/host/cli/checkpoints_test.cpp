// Stopping and resuming, with real processes and signals.
#include <csignal>
#include <cstring>
#include <random>

#include "host/core/files.hpp"
#include "host/engine/checkpoint.hpp"
#include "host/engine/numerics.hpp"
#include "tests/support/long_jobs.hpp"
#include "tests/support/workplace.hpp"

namespace shoal::test {
namespace {

namespace fs = std::filesystem;

TEST(Checkpoints, EachSignalSavesAndResumingGivesTheSameNumbers) {
  for (const int signal : {SIGTERM, SIGINT, SIGHUP, SIGQUIT, SIGUSR1, SIGUSR2, SIGXCPU}) {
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

TEST(Checkpoints, UnderNohupAClosedTerminalStopsNothing) {
  const Workplace place;
  const Finished finished = place.run(fmt::format(
      "nohup shoal run{} --out o &\n{}kill -HUP $!; rm o/checkpoint.shoal.copy\n{}kill -TERM $!; wait $!",
      endless, await_file("o/checkpoint.shoal.copy"), await_file("o/checkpoint.shoal.copy")));
  EXPECT_EQ(finished.status, 128 + SIGTERM);
}

TEST(Checkpoints, AreWrittenAndSignalsAreHeardWhenFewAttemptsPass) {
  const Scratch scratch;
  const std::string job = "shoal run --set 'filter.cv=[0.5,0.502]' --threads 1 --checkpoint-every 0";
  EXPECT_EQ(interrupt(job + " --replicates 5000", scratch / "out", SIGTERM).status, 128 + SIGTERM);
  // A whole chunk would be over 1,000 replicates.
  EXPECT_THAT(replicates_done(scratch / "out"), AllOf(::testing::Gt(0), ::testing::Lt(500)));
}

TEST(Checkpoints, AnIntervalThatIsNoNumberIsRefused) {
  for (const std::string seconds : {"nan", "-1", "soon"})
    EXPECT_THAT(refusal("run --checkpoint-every " + seconds), HasSubstr("--checkpoint-every"));
}

TEST(Checkpoints, ResumeWithOverwriteCarriesOnIfItCanAndOtherwiseStartsAgain) {
  const Workplace place;
  const std::string job = "shoal run --replicates 100 --out o --resume --overwrite";
  place.must(job);
  const std::string statistics = place.read("o/statistics.csv");
  EXPECT_THAT(place.run(job).err, Not(HasSubstr("from the beginning")));
  place.must("echo damaged | tee o/checkpoint.shoal o/checkpoint.shoal.copy");
  const Finished again = place.run(job);
  EXPECT_EQ(again.status, 0) << again.err;
  EXPECT_THAT(again.err, HasSubstr("from the beginning"));
  EXPECT_EQ(place.read("o/statistics.csv"), statistics);
  EXPECT_EQ(replicates_done(place / "o"), 100);
}

TEST(Checkpoints, AStoppedReplacementLeavesTheOldResultAndCanBeResumed) {
  const Workplace place;
  place.must("shoal run --replicates 50 --out o");
  const Contents old = place.contents("o");
  const Finished stopped =
      place.run(fmt::format("shoal run --seed 2{} --overwrite --out o &\n{}kill -TERM $!; wait $!", endless,
                            await_file("o/checkpoint.next.shoal.copy")));
  EXPECT_EQ(stopped.status, 128 + SIGTERM);
  EXPECT_THAT(place.contents("o"), ::testing::IsSupersetOf(old));
  EXPECT_THAT(place.run("shoal report o").err, HasSubstr("also holds a later job"));

  Names warnings;
  const std::uint64_t done = load_checkpoint(place / "o", warnings, next_checkpoint).state.at(0).done.end();
  const std::string job = fmt::format("run --seed 2 --replicates {}", done + 100);
  EXPECT_EQ(shoal_json(job + " --resume --out " + place / "o"), shoal_json(job));
  EXPECT_FALSE(has_checkpoint(place / "o", next_checkpoint));
}

/// Changes the folder's checkpoint, and gives it a hash that fits.
void alter_checkpoint(const Workplace& place, const std::string& folder,
                      const std::function<void(Checkpoint&)>& alter) {
  Names warnings;
  Checkpoint stored = load_checkpoint(place / folder, warnings);
  alter(stored);
  for (const std::string_view copy : main_checkpoint)
    std::ignore =
        place.write(fmt::format("{}/{}", folder, copy), checkpoint_bytes(stored.spec, stored.state));
}

TEST(Checkpoints, TalliesThatNoJobCouldGiveAreRefused) {
  const auto no_counts = [](Checkpoint& stored) { stored.state.at(0).tally.counts.clear(); };
  const auto extra_task = [](Checkpoint& stored) { stored.state[1] = stored.state.at(0); };
  const auto infinite_statistic = [](Checkpoint& stored) {
    const float infinity = std::numeric_limits<float>::infinity();
    std::memcpy(stored.state.at(0).tally.records[0].at(0).data(), &infinity, sizeof infinity);
  };
  for (const auto& alter : {+no_counts, +extra_task, +infinite_statistic}) {
    const Workplace place;
    place.must("shoal run --replicates 10 --out o");
    alter_checkpoint(place, "o", alter);
    EXPECT_THAT(place.refusal("shoal merge o"), HasSubstr("do not fit its job"));
  }
}

TEST(Checkpoints, OtherNumericsResumeAndMergeWithAWarningThatTheResultKeeps) {
  const Workplace place;
  place.must(
      "shoal run --replicates 40 --out whole; for i in 0 1; do shoal run --replicates 80 --shard $i/2 --out "
      "$i; done");
  for (const char* folder : {"whole", "1"}) {
    alter_checkpoint(place, folder, [](Checkpoint& stored) {
      EXPECT_THAT(stored.spec.numerics, ElementsAre(numerics_version));
      stored.spec.numerics = {numerics_version + 1};
    });
  }
  const Json fresh = shoal_json("run --replicates 80");
  const std::string warning = fmt::format("version {} of shoal's numerics", numerics_version + 1);
  for (const char* job : {"run --replicates 80 --resume --out whole", "merge 0 1", "merge whole"}) {
    const Finished finished = place.run(fmt::format("shoal {} --json", job));
    const Json result = Json::parse(finished.out);
    EXPECT_EQ(result["statistics"], fresh["statistics"]) << job;
    EXPECT_THAT(finished.err, HasSubstr(warning)) << job;
    EXPECT_THAT(result["warnings"].dump(), HasSubstr(warning)) << job;
  }
}

TEST(Checkpoints, EarlierNumericsAreWarnedOfOnlyInTheJobsThatChanged) {
  const Workplace place;
  // Each with the version that a checkpoint of version 1 is as good as.
  for (const auto& [job, version] :
       {std::pair("run --backend reference", numerics_version),
        {"risk --stock HERRNS", 2},
        {"run", 2},
        {"run --backend reference --calibrate --studies 1 --set study_replicates=2", 2},
        {"run --set definition=logz", 1},
        {"risk --stock HERRNS --set fixed.mortality=0.3", 1}}) {
    place.must(fmt::format("shoal {} --replicates 20 --overwrite --out o", job));
    alter_checkpoint(place, "o", [](Checkpoint& stored) { stored.spec.numerics = {1}; });
    const std::string said = place.run("shoal merge o").err;
    EXPECT_EQ(contains(said, "of shoal's numerics"), version != numerics_version) << job;
    EXPECT_EQ(contains(said, fmt::format("version {} of shoal's numerics", version)),
              version != numerics_version)
        << job;
  }
}

}  // namespace
}  // namespace shoal::test
