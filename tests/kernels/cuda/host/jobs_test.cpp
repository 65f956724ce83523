// The host's side of both paths, under the sanitizers.
#include <future>
#include <thread>

#include "host/engine/workers.hpp"
#include "kernels/cuda/cufft/plans.hpp"
#include "tests/kernels/cuda/on_stand_in.hpp"

namespace shoal::test {
namespace {

using DeviceJobs = OnStandIn;

TEST_F(DeviceJobs, EveryCallThatFailsIsNoticed) {
  kernels::Experiment experiment = embedded_experiment({"fixed.length=27"});
  experiment.null.slots = 10;
  for (const cuda::Path path : {cuda::Path::fused, cuda::Path::cufft}) {
    long calls = 0;
    const auto work = [&] {
      const auto engine = cuda::make_engine({.batch = 64, .path = path});
      simulate(*engine, experiment, {0, 1});
      calls = -1 - stand_in().calls_before_failure;
    };
    stand_in().calls_before_failure = -1;
    work();
    ASSERT_GT(calls, 30);
    for (long call = 0, count = calls; call < count; ++call) {
      stand_in().calls_before_failure = call;
      EXPECT_THAT(work, ::testing::ThrowsMessage<cuda::DeviceError>(HasSubstr("failed")))
          << name_of(path) << " " << call;
    }
  }
}

TEST_F(DeviceJobs, ACrashGivesOneMessageThatNamesIt) {
  stand_in().launches_before_crash = launches_of_the_self_test;
  const Finished run = program("run --backend cuda --replicates 2");
  EXPECT_EQ(run.status, 1);
  EXPECT_EQ(
      run.err,
      "shoal: error: on the GPU, cudaEventRecord failed: an illegal memory access (cudaErrorIllegalAddress). "
      "CUDA cannot be used again in this process, so restart R or Python before the next job on a GPU. The "
      "CPU still works: use --backend cpu.\n");
  EXPECT_THAT(Backend({}).describe().why_not_cuda, HasSubstr("restart R or Python"));
}

TEST_F(DeviceJobs, ACrashIsNamedThoughCufftIsTheFirstToNoticeIt) {
  stand_in().crash = cudaErrorIllegalAddress;
  EXPECT_THAT([] { cuda::check(CUFFT_EXEC_FAILED, "cufftExecC2R"); },
              ::testing::ThrowsMessage<RunError>(
                  AllOf(HasSubstr("cudaErrorIllegalAddress"), HasSubstr("restart R or Python"))));
}

TEST_F(DeviceJobs, TheStandInReportsAnUploadWhoseSourceDoesNotLast) {
  const cuda::Stream stream(0);
  cuda::DeviceArray<int> array;
  array.upload({1}, stream);
  stream.wait();
  EXPECT_THAT(stand_in().reports, IsEmpty());
  int source = 1;
  cudaMemcpyAsync(array.data(), &source, sizeof source, cudaMemcpyHostToDevice, stream.get());
  source = 2;
  stream.wait();
  EXPECT_THAT(std::exchange(stand_in().reports, {}), ElementsAre(HasSubstr("changed before its stream")));
}

TEST_F(DeviceJobs, AnEngineMayPassFromThreadToThread) {
  stand_in().devices.resize(2);
  std::unique_ptr<cuda::DeviceEngine> engine;
  const auto on_a_new_thread = [](const std::function<void()>& work) {
    std::async(std::launch::async, work).get();
  };
  on_a_new_thread([&] { engine = cuda::make_engine({.device = 1}); });
  on_a_new_thread([&] { simulate(*engine, embedded_experiment({}), {0, 1}); });
  on_a_new_thread([&] { engine.reset(); });
  EXPECT_EQ(stand_in().last_launch_device, 1);
}

TEST_F(DeviceJobs, AFusedPassShrinksWhenTheMemoryProvesLessThanItWasSaidToBe) {
  const kernels::Experiment experiment = embedded_experiment({});
  const kernels::Outcome roomy = simulate(*fused_engine(), experiment, {0, 60});
  stand_in() = {.memory = 2U << 20U, .reported_memory = 64U << 20U};
  EXPECT_EQ(simulate(*fused_engine(), experiment, {0, 60}).values, roomy.values);
  EXPECT_GT(stand_in().counts_of("sample_slots").launches, 1);
}

/// Its tasks claim to be so costly that each is a chunk.
class TwoTasks final : public Job {
 public:
  [[nodiscard]] std::vector<TaskSize> sizes() const override { return {2, {.replicates = 1, .cost = 1e7}}; }
  [[nodiscard]] Task prepare(std::size_t task, const Team& /*team*/) const override {
    if (task == 1) {
      EXPECT_EQ(launched.get_future().wait_for(patience), std::future_status::ready);
      prepared.set_value();
    }
    return {.experiment = embedded_experiment({})};
  }

  static constexpr std::chrono::seconds patience{60};
  mutable std::promise<void> launched;
  mutable std::promise<void> prepared;
};

// The first task's launch does not end until the second has been prepared, which waits for that launch to
// begin.
TEST_F(DeviceJobs, TheHostPreparesOneTaskWhileTheDeviceRunsAnother) {
  const TwoTasks job;
  const Backend backend(on_backend("cuda", 1));
  std::once_flag first_launch;
  stand_in().before_launch = [&] {
    std::call_once(first_launch, [&] {
      job.launched.set_value();
      EXPECT_EQ(job.prepared.get_future().wait_for(TwoTasks::patience), std::future_status::ready);
    });
  };
  EXPECT_EQ(work_through(job, backend, Team()).state.size(), 2);
}

/// Each replicate claims to be as much as an estimate takes for its sample.
class HundredSamples final : public Job {
 public:
  [[nodiscard]] std::vector<TaskSize> sizes() const override { return {{.replicates = 100, .cost = 1e7}}; }
  [[nodiscard]] Task prepare(std::size_t /*task*/, const Team& /*team*/) const override {
    return {.experiment = embedded_experiment({})};
  }
};

TEST_F(DeviceJobs, AnEstimateCountsTheStartUpOnce) {
  constexpr std::chrono::seconds start_up(2);
  const Backend backend(on_backend("cuda"));
  std::once_flag first_launch;
  stand_in().before_launch = [&] {
    std::call_once(first_launch, [&] { std::this_thread::sleep_for(start_up); });
  };
  // Scaled with the job, it would come to over a hundred times.
  EXPECT_LT(estimate_seconds(HundredSamples(), backend, Team()), 100 * start_up.count());
}

TEST_F(DeviceJobs, MergeAndResumeWarnWhereCufftCannotPromiseEqualBits) {
  const Scratch scratch;
  const std::string job = "run --replicates 4 --out ";
  const auto warnings = [](const std::string& arguments) { return result(arguments)["warnings"].dump(); };
  const auto warns = HasSubstr("the last digits may differ");
  EXPECT_THAT(warnings(job + scratch / "0 --shard 0/2 --gpu-path cufft"), Not(warns));
  EXPECT_THAT(warnings(job + scratch / "1 --shard 1/2 --gpu-path fused"), Not(warns));
  EXPECT_THAT(warnings(fmt::format("merge {} {} --out {}", scratch / "0", scratch / "1", scratch / "both")),
              AllOf(warns, HasSubstr("1 by cufft on test stand-in, not a GPU, cuFFT 0; 1 by fused on")));
  EXPECT_THAT(warnings("merge " + scratch / "both"), warns);

  EXPECT_THAT(warnings(job + scratch / "grown --gpu-path cufft"), Not(warns));
  EXPECT_THAT(warnings(job + scratch / "grown --gpu-path cufft --resume"), Not(warns));  // It was finished.
  EXPECT_THAT(warnings("run --replicates 6 --resume --gpu-path cufft --out " + scratch / "grown"),
              AllOf(warns, HasSubstr("2 by cufft")));
}

}  // namespace
}  // namespace shoal::test
