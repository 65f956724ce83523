// What "auto" chooses, and that it leaves the driver alone when it chooses the CPU.
#include <sys/wait.h>
#include <unistd.h>

#include "host/analyses/sweep/read_plan.hpp"
#include "host/command/job.hpp"
#include "host/core/files.hpp"
#include "host/engine/cluster/cluster.hpp"
#include "host/settings/config.hpp"
#include "tests/kernels/cuda/on_stand_in.hpp"

namespace shoal::test {
namespace {

class AutoBackend : public OnStandIn {
 protected:
  /// For the command on the embedded table. A choice of the CPU must have made no call to CUDA.
  static BackendFacts chosen(const std::string& command, const Names& assignments, int cores,
                             const Placement& placement = {}, const std::string& plan = "") {
    Config config = config_with(assignments);
    JobSpec spec{.command = command};
    if (!plan.empty()) {
      const SweepPlan axes = read_plan(plan, config);
      spec.plan = Field(axes).value();
    }
    set_settings(spec, config);
    const TestData data = forage_fish();
    Demand demand = Demand::of(command_named(command).make_job(spec, data, Team()).job->sizes());
    demand.is_a_check = true;  // The self-test has tests of its own.
    stand_in().calls = 0;
    BackendFacts facts = Backend(on_backend("auto", cores), demand, placement).describe();
    EXPECT_EQ(stand_in().calls > 0, facts.backend == "cuda" || !facts.gpu_problems.empty()) << command;
    return facts;
  }

  /// What a child process says of a large job.
  static std::string chosen_after_a_fork() {
    const Scratch scratch;
    const pid_t child = fork();
    if (child == 0) {
      const BackendFacts facts =
          Backend({}, Demand::of({{.replicates = 100'000'000'000}}), {.job_parts = 2}).describe();
      std::ignore = scratch.write("choice", facts.backend + " " + facts.why_not_cuda);
      _exit(0);
    }
    waitpid(child, nullptr, 0);
    return read_bytes(scratch / "choice");
  }
};

TEST_F(AutoBackend, ASmallJobMakesNoCallToCudaAndAForkedWorkerCanStillChooseTheGpu) {
  const Scratch scratch;
  for (const std::string& job :
       {std::string("run"), "run --out " + scratch / "out",
        "run --replicates 2000 --resume --out " + scratch / "out",
        "run --shard 1/2 --out " + scratch / "shard", std::string("risk --replicates 100"),
        std::string("calibrate --studies 5"), std::string("power --studies 2"),
        std::string("sweep nulls --replicates 2"), std::string("sweep nulls --replicates 2 --dry-run")}) {
    const Finished finished = program(job + " --json");
    EXPECT_EQ(Json::parse(finished.out)["run"]["backend"], "cpu") << job;
    EXPECT_THAT(finished.err, Not(HasSubstr("using the CPU"))) << job;
  }
  // R and Python come in this way.
  EXPECT_EQ(run(forage_fish(), RunSettings()).ran_on.why_not_cuda,
            "the job is too small to repay a GPU's start-up");
  EXPECT_EQ(stand_in().calls, 0);
  EXPECT_EQ(chosen_after_a_fork(), "cuda ");
}

TEST_F(AutoBackend, AWorkerForkedAfterAJobOnTheGpuIsToldWhyItHasNone) {
  result("run --backend cuda --replicates 1");
  EXPECT_THAT(chosen_after_a_fork(), AllOf(::testing::StartsWith("cpu"), HasSubstr("was forked")));
}

TEST_F(AutoBackend, TheMoreCoresTheLargerAJobMustBe) {
  for (const auto& [cores, too_few, enough] :
       {std::tuple{2, "1e5", "2e5"}, {16, "1.5e6", "2.5e6"}, {48, "2e7", "4e7"}}) {
    EXPECT_EQ(chosen("run", {fmt::format("replicates={}", too_few)}, cores).backend, "cpu") << cores;
    EXPECT_EQ(chosen("run", {fmt::format("replicates={}", enough)}, cores).backend, "cuda") << cores;
  }
  EXPECT_EQ(chosen("run", {"replicates=4e9"}, 128).why_not_cuda,
            "a GPU is not expected to finish this job sooner than 128 cores");
}

TEST_F(AutoBackend, SeveralGpusAreWeighedTogetherAgainstManyCores) {
  stand_in().devices.resize(4);
  setenv("CUDA_VISIBLE_DEVICES", "0,1,2,3", 1);
  EXPECT_THAT(chosen("run", {"replicates=4e9"}, 128).devices, ElementsAre(0, 1, 2, 3));
  EXPECT_EQ(chosen("run", {"replicates=4e9"}, 256).backend, "cpu");
}

TEST_F(AutoBackend, RanksAreJudgedByAllTheCoresOfTheirBusiestNode) {
  const auto backend_for = [](int node_ranks, int cores) {
    Cluster cluster;
    cluster.all_ranks = cluster.ranks = 2 * node_ranks;
    cluster.most_node_ranks = node_ranks;
    cluster.most_cores = cores;
    return chosen("run", {"replicates=4e9"}, 1, placement_of(cluster, {})).backend;
  };
  EXPECT_EQ(backend_for(4, 4), "cuda");
  EXPECT_EQ(backend_for(128, 1), "cpu");
  EXPECT_EQ(backend_for(1, 128), "cpu");
}

TEST_F(AutoBackend, ThePartsOfAJobChooseAlikeWhateverTheirCoresAndGpus) {
  const Placement one_of_four{.job_parts = 4};
  for (const auto& [cores, multiply_adds] : {std::pair{1, 33.5e12}, {16, 4e12}, {128, 33.5e12}}) {
    stand_in().devices[0].peak_multiply_adds = multiply_adds;
    EXPECT_EQ(chosen("run", {"replicates=1e7"}, cores, one_of_four).backend, "cpu") << cores;
    EXPECT_EQ(chosen("run", {"replicates=1e8"}, cores, one_of_four).backend, "cuda") << cores;
  }
}

TEST_F(AutoBackend, JobsThatLeaveMuchOnTheHostStayOnTheCpu) {
  for (const int cores : {1, 16}) {
    for (const BackendFacts& facts : {chosen("calibrate", {"studies=1e5", "replicates=99"}, cores),
                                      chosen("run", {"calibrate=true", "studies=1e5"}, cores),
                                      chosen("power", {"studies=5000", "replicates=99"}, cores)})
      EXPECT_EQ(facts.why_not_cuda, "too much of this job's work would stay on the CPU");
  }
  EXPECT_EQ(chosen("risk", {"model=production", "replicates=1e8"}, 16).backend, "cuda");
  // Here the studies are a small part of the work.
  EXPECT_EQ(chosen("run", {"calibrate=true", "replicates=1e8"}, 16).backend, "cuda");
}

TEST_F(AutoBackend, ASweepIsWeighedByItsPathsAndByTheAttemptsThatOnlyTheCpuShares) {
  EXPECT_EQ(chosen("sweep", {"replicates=1e7"}, 16, {}, "choices").backend, "cpu");
  const Scratch scratch;
  const std::string seeds = scratch.write("seeds.toml", "[axes]\nseed = [1, 2, 3, 4, 5, 6]\n");
  const std::string filters = scratch.write(
      "filters.toml",
      "[axes]\n\"filter.cv\" = [[0.1, 1], [0.1, 1.2], [0.1, 1.4], [0.1, 1.6], [0.1, 2], [0.1, 3]]\n");
  EXPECT_EQ(chosen("sweep", {"replicates=1e7"}, 32, {}, seeds).backend, "cuda");
  EXPECT_EQ(chosen("sweep", {"replicates=1e7"}, 32, {}, filters).backend, "cpu");
}

TEST_F(AutoBackend, AGpuThatIsTooSlowForTheCoresIsNotStarted) {
  stand_in().devices[0].peak_multiply_adds = 4e12;  // as a T4
  EXPECT_THAT(chosen("run", {"replicates=1e8"}, 16).gpu_problems,
              ElementsAre(HasSubstr("is not expected to finish this job sooner than 16 cores")));
  EXPECT_EQ(chosen("run", {"replicates=1e8"}, 4).backend, "cuda");
}

}  // namespace
}  // namespace shoal::test
