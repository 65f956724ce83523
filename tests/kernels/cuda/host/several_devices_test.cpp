#include "host/engine/cluster/cluster.hpp"
#include "tests/kernels/cuda/on_stand_in.hpp"

namespace shoal::test {
namespace {

class SeveralDevices : public OnStandIn {
 protected:
  static constexpr int replicates = 96;

  static std::vector<int> taken(const Placement& placement, std::uint64_t series,
                                const char* backend = "cuda") {
    Demand demand = Demand::of({{.replicates = series}});
    demand.is_a_check = true;
    return Backend(on_backend(backend, 16), demand, placement).gpu.devices;
  }
};

TEST_F(SeveralDevices, ShareAJobAndGiveTheBitsOfOne) {
  stand_in().devices.resize(2);
  const NumbersOnGpus one = run_on_gpus("0", replicates);
  EXPECT_EQ(stand_in().devices[1].launches, 0);

  stand_in() = {.devices = std::vector<FakeDevice>(2)};
  const NumbersOnGpus both = run_on_gpus("all", replicates);
  EXPECT_THAT(both.ran_on.devices, ElementsAre(0, 1));
  EXPECT_EQ(both.ran_on.threads, 4);
  for (const FakeDevice& device : stand_in().devices) EXPECT_GT(device.launches, launches_of_the_self_test);
  EXPECT_THAT(one.numbers, HasSubstr("calibrated_p"));
  EXPECT_EQ(both.numbers, one.numbers);
}

TEST_F(SeveralDevices, OneThatFailsItsSelfTestIsLeftOutAndTheBitsAreTheSame) {
  const std::string expected = run_on_gpus("0", replicates).numbers;
  for (const int faulty : {0, 1}) {
    stand_in() = {.devices = std::vector<FakeDevice>(2)};
    miscalculate(faulty);
    const NumbersOnGpus rest = run_on_gpus("all", replicates);
    EXPECT_THAT(rest.ran_on.devices, ElementsAre(1 - faulty));
    EXPECT_THAT(rest.ran_on.gpu_problems,
                ElementsAre(HasSubstr(fmt::format("GPU {} cannot be used", faulty))));
    EXPECT_EQ(rest.numbers, expected);
  }
}

TEST_F(SeveralDevices, NoneIsTrustedOnTheStrengthOfASelfTestFromBeforeACrash) {
  // Device 0 passes and 1 is busy, so 2 is tried next. Its first launch ends CUDA for the process.
  stand_in() = {.devices = {{}, {.on_choosing = cudaErrorDevicesUnavailable}, {}},
                .launches_before_crash = launches_of_the_self_test};
  const Backend backend(on_backend("auto", 1), Demand::of({{.replicates = 1'000'000'000}}));
  EXPECT_EQ(backend.kind, BackendKind::cpu);
  EXPECT_THAT(backend.gpu.problems, ElementsAre(HasSubstr("GPU 1"), HasSubstr("GPU 2"), HasSubstr("GPU 0")));
}

TEST_F(SeveralDevices, AreNamedByAListOrAllAndRecorded) {
  stand_in().devices.resize(3);
  const Json run = result("run --replicates 2 --device 2,0")["run"];
  EXPECT_EQ(run["devices"], Json({2, 0}));
  EXPECT_EQ(run["device"], 2);
  EXPECT_EQ(stand_in().devices[1].launches, 0);

  miscalculate(1);
  EXPECT_THAT(program("run --replicates 2 --device all").err,
              HasSubstr("using GPUs 0, 2, because GPU 1 cannot be used"));
  for (const auto& [devices, message] : std::map<std::string, std::string>{
           {"0,3", "--device 3 does not exist. The GPUs here are numbered 0 to 2"},
           {"0,0", "names GPU 0 twice"},
           {"0,", "is not allowed"},
           {"0-2", "is not allowed"},
           {"first --backend cpu", "is not allowed"},
           {"99999999999", "is not allowed"}}) {
    const Finished refused = program("run --device " + devices);
    EXPECT_EQ(refused.status, 2) << devices;
    EXPECT_THAT(refused.err, HasSubstr(message));
  }
}

TEST_F(SeveralDevices, ValidateChecksEachAndNamesTheFaultyOne) {
  stand_in().devices.resize(2);
  miscalculate(1);
  const Finished validated =
      program("validate --backend cuda --device all --gpu-path fused --preset paper --replicates 2");
  EXPECT_EQ(validated.status, 1);
  EXPECT_THAT(validated.out,
              AllOf(HasSubstr("paper, cuda fused on GPU 1:"), Not(HasSubstr("paper, cuda fused on GPU 0:"))));
}

TEST_F(SeveralDevices, WithNoneNamedAJobTakesAsManyAsRepayTheirStart) {
  stand_in().devices.resize(4);
  EXPECT_THAT(taken({}, 1000), ElementsAre(0));
  EXPECT_THAT(taken({}, 1'000'000'000, "auto"), ElementsAre(0, 1));
  EXPECT_THAT(taken({}, 100'000'000'000, "auto"), ElementsAre(0, 1, 2, 3));
}

TEST_F(SeveralDevices, ShardsOnOneNodeSpreadOverItsGpus) {
  stand_in().devices.resize(2);
  const Scratch scratch;
  const std::string job = "run --backend cuda --replicates 6";
  std::string folders;
  for (const int shard : {0, 1, 2}) {
    const std::string folder = scratch / std::to_string(shard);
    EXPECT_EQ(result(fmt::format("{} --shard {}/3 --out {}", job, shard, folder))["run"]["devices"],
              Json::array({shard % 2}));
    folders += " " + folder;
  }
  EXPECT_EQ(without_run(result("merge" + folders).dump()), without_run(result(job).dump()));
}

TEST_F(SeveralDevices, ProcessesThatAreFewerThanTheGpusDivideThem) {
  stand_in().devices.resize(4);
  constexpr std::uint64_t huge = 1'000'000'000'000;
  EXPECT_THAT(taken(placement_of({}, {.index = 1, .count = 2}), huge), ElementsAre(1, 3));

  Cluster ranks;
  static_cast<mpi::Membership&>(ranks) = {
      .all_ranks = 8, .ranks = 8, .rank = 5, .place = 0, .node_ranks = 1, .most_cores = 16};
  EXPECT_THAT(taken(placement_of(ranks, {}), huge), ElementsAre(0, 1, 2, 3));
  ranks.place = 2;
  ranks.node_ranks = 4;
  EXPECT_THAT(taken(placement_of(ranks, {.index = 1, .count = 2}), huge), ElementsAre(2));

  Cluster without_mpi;
  without_mpi.launch = {.launcher = Launcher::pmix, .task = 7, .tasks = std::nullopt};
  EXPECT_THAT(taken(placement_of(without_mpi, {}), huge), ElementsAre(3));
}

}  // namespace
}  // namespace shoal::test
