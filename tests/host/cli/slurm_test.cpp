// The shipped scripts, unchanged, under a real Slurm on loopback.
#include <unistd.h>

#include "tests/support/long_jobs.hpp"
#include "tests/support/sanitizers.hpp"
#include "tests/support/workplace.hpp"

namespace shoal::test {
namespace {

class Slurm : public ::testing::Test {
 protected:
  void SetUp() override {
    const bool has_slurm =
        shell("for tool in slurmctld slurmd sbatch munged; do command -v $tool || exit; done").status == 0;
    if (geteuid() != 0 || !has_slurm || !can_run_isolated("openmpi") || !can_run_isolated("mpich"))
      GTEST_SKIP() << "these tests need root, Slurm, munge, Open MPI, MPICH and a network namespace";
  }

  /// Runs commands that must all succeed, beside a new Slurm. `$scripts` is the folder of the shipped ones.
  void submit(const std::string& mpi, const std::string& commands) const {
    const Finished finished =
        place.run_isolated(mpi, fmt::format("set -e\nscripts='{}'\n. '{}'\n{}", source_path("scripts/slurm"),
                                            source_path("tests/support/slurm.sh"), commands));
    ASSERT_EQ(finished.status, 0) << finished.err << logs();
  }

  [[nodiscard]] std::string logs() const { return place.run("cat slurm-*.out").out; }

  [[nodiscard]] Json result_in(const std::string& folder) const {
    return without_run(place.read(folder + "/summary.json"));
  }

  [[nodiscard]] Json merged(const std::string& folders) const {
    return without_run(place.must("shoal merge --json " + folders));
  }

  Workplace place;
};

TEST_F(Slurm, TheCpuScriptFindsTheKindOfMpiThatEachBuildNeeds) {
  const std::string job = "run --replicates 2000";
  for (const std::string mpi : {"openmpi", "mpich"}) {
    submit(mpi, fmt::format("OUT={} sbatch $scripts/cpu.sbatch {}; await no_jobs", mpi, job));
    ASSERT_TRUE(place.has(mpi + "/summary.json")) << logs();
    EXPECT_EQ(json_file(place / mpi + "/summary.json")["run"]["ranks"], 4);
    EXPECT_EQ(result_in(mpi), shoal_json(job));
  }
}

TEST_F(Slurm, AnArrayMayStartAtAnyNumberAndGapsNeedTheCountOfShards) {
  const std::string job = "calibrate --studies 20 --replicates 19";
  submit("openmpi", fmt::format(R"(
    OUT=shipped sbatch $scripts/array.sbatch {0}
    OUT=from-one sbatch --array=1-3 $scripts/array.sbatch {0}
    OUT=refused sbatch --array=0,2 $scripts/array.sbatch {0}
    OUT=parts SHARDS=3 sbatch --array=0,2 $scripts/array.sbatch {0}
    OUT=parts SHARDS=3 sbatch --array=1 $scripts/array.sbatch {0}
    await no_jobs)",
                                job));
  for (const char* folders : {"shipped/*", "from-one/*", "parts/*"})
    EXPECT_EQ(merged(folders), shoal_json(job));
  EXPECT_TRUE(place.has("shipped/15"));
  EXPECT_FALSE(place.has("refused"));
  EXPECT_THAT(logs(), HasSubstr("Set SHARDS"));
}

/// Some seconds of the one core that this Slurm has, so that a signal arrives in time.
constexpr const char* slow_job = is_sanitized ? "run --replicates 1500 --checkpoint-every 0"
                                              : "run --replicates 40000 --checkpoint-every 0";

TEST_F(Slurm, TheCpuScriptRequeuesAtTheSignalAndCarriesOn) {
  for (const std::string mpi : {"openmpi", "mpich"}) {
    submit(mpi, fmt::format(R"(
      job=$(OUT={0} sbatch --parsable --nodes=2 $scripts/cpu.sbatch {1})
      await test -e {0}/checkpoint.shoal.copy
      scancel --signal=USR1 $job
      start_when_requeued $job
      await no_jobs)",
                            mpi, slow_job));
    EXPECT_THAT(logs(), HasSubstr("stopped at a checkpoint"));
    EXPECT_EQ(place.must("grep -c 'from the beginning' slurm-*.out; rm slurm-*.out"), "1\n");
  }
  const Json expected = shoal_json(slow_job);
  EXPECT_EQ(result_in("openmpi"), expected);
  EXPECT_EQ(result_in("mpich"), expected);
}

TEST_F(Slurm, TheCpuScriptEndsWhenARankIsKilled) {
  for (const std::string mpi : {"openmpi", "mpich"}) {
    submit(mpi, fmt::format(R"(
      OUT={0} SLURM_WAIT=1 sbatch --nodes=2 $scripts/cpu.sbatch run --replicates 1e9 --checkpoint-every 0
      await test -e {0}/checkpoint.shoal.copy
      kill -KILL $(grep -lzx SLURM_PROCID=1 /proc/[0-9]*/environ | cut -d/ -f3)
      await no_jobs)",
                            mpi));
    EXPECT_THAT(place.must("cat slurm-*.out; rm slurm-*.out"), HasSubstr("task 0: Killed"));
    EXPECT_TRUE(place.has(mpi + "/checkpoint.shoal"));
    EXPECT_FALSE(place.has(mpi + "/summary.json"));
  }
}

TEST_F(Slurm, AnArrayTaskRequeuesAtTheSignalAndSavesWhenCancelled) {
  submit("openmpi", fmt::format(R"(
    job=$(sbatch --parsable --array=1-2 $scripts/array.sbatch {0})
    await test -e shards/1/checkpoint.shoal.copy
    scancel --batch --signal=USR1 ${{job}}_1
    start_when_requeued ${{job}}_1
    await no_jobs

    job=$(OUT=cancelled sbatch --parsable --array=0 $scripts/array.sbatch run --replicates 1e9 --checkpoint-every 0)
    await test -e cancelled/0/checkpoint.shoal.copy
    scancel $job
    await no_jobs)",
                                slow_job));
  EXPECT_EQ(merged("shards/*"), shoal_json(slow_job));
  EXPECT_EQ(place.must("cat slurm-*_1.out | grep -c 'from the beginning'"), "1\n");
  EXPECT_EQ(place.must("cat slurm-*.out | grep -c 'stopped at a checkpoint'"), "2\n") << logs();
}

// There is no GPU, so this shows only what the script asks of Slurm and of shoal.
TEST_F(Slurm, TheGpuScriptBindsAGpuToEachTaskChecksItAndPassesOnItsCpus) {
  std::ignore = place.write("recorder", R"(#!/bin/sh
    [ "$1" != --slurm-mpi ] || exec shoal "$1"
    echo "$1 on GPU $CUDA_VISIBLE_DEVICES with $SLURM_CPUS_PER_TASK of $SLURM_CPUS_ON_NODE: $*" >> calls
    [ "$CUDA_VISIBLE_DEVICES" != "$BROKEN_GPU" ])");
  submit("openmpi", R"(
    chmod +x recorder
    export SHOAL=$PWD/recorder OUT=o BROKEN_GPU=none
    BROKEN_GPU=2 sbatch $scripts/gpu.sbatch run; await no_jobs; mv calls calls-with-a-broken-gpu
    sbatch --gpus-per-node=2 $scripts/gpu.sbatch run; await no_jobs; mv calls calls-with-two-gpus
    sbatch $scripts/gpu.sbatch run; await no_jobs)");
  const auto calls = [](const std::string& command, const std::vector<int>& gpus) {
    std::string lines;
    for (const int gpu : gpus) {
      lines += fmt::format("{0} on GPU {1} with 4 of 16: {0} --backend cuda{2}\n", command, gpu,
                           command == "run" ? " --out o --resume" : "");
    }
    return lines;
  };
  EXPECT_EQ(place.must("sort calls"), calls("run", {0, 1, 2, 3}) + calls("validate", {0, 1, 2, 3})) << logs();
  EXPECT_EQ(place.must("sort calls-with-a-broken-gpu"), calls("validate", {0, 1, 2, 3}));
  EXPECT_EQ(place.must("sort calls-with-two-gpus"),
            calls("run", {0, 0, 1, 1}) + calls("validate", {0, 0, 1, 1}));
}

TEST_F(Slurm, TasksThatMpiCannotJoinAreToldWhatTheyNeedUnlessEachHasAShard) {
  for (const auto& [mpi, type] : Contents{{"openmpi", "pmix"}, {"mpich", "pmi2"}}) {
    submit(mpi, fmt::format(R"(
      rm -rf none-* {0}-*
      srun -n 2 shoal stocks x.csv
      for type in none {0}; do
        srun -n 2 --mpi=$type bash -c "shoal run --replicates 200 --shard \$SLURM_PROCID/2 --out $type-\$SLURM_PROCID"
      done
      srun -n 2 shoal run --replicates 200 2> refusal || echo $? > status)",
                            type));
    EXPECT_EQ(merged("none-*"), shoal_json("run --replicates 200"));
    EXPECT_EQ(merged(type + "-*"), shoal_json("run --replicates 200"));
    EXPECT_EQ(place.must("cat status; rm status"), "2\n");
    EXPECT_THAT(place.read("refusal"),
                AllOf(HasSubstr("Slurm started 2 tasks"), HasSubstr("srun --mpi=" + type)));
  }
}

}  // namespace
}  // namespace shoal::test
