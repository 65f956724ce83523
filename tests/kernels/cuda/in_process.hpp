// Whole jobs in the test's own process, so that they meet whichever CUDA runtime it was linked with.
#pragma once

#include "host/analyses/randomization/jobs.hpp"
#include "host/cli/parser.hpp"
#include "host/engine/workers.hpp"
#include "tests/support/shell.hpp"

namespace shoal::test {

/// `shoal ARGUMENTS`. Spaces part the arguments.
inline Finished program(const std::string& arguments) {
  std::istringstream stream("shoal " + arguments);
  const Names words(std::istream_iterator<std::string>(stream), {});
  std::vector<const char*> pointers;
  for (const std::string& word : words) pointers.push_back(word.c_str());
  ::testing::internal::CaptureStdout();
  ::testing::internal::CaptureStderr();
  const int status = run_program(static_cast<int>(pointers.size()), pointers.data());
  return {status, ::testing::internal::GetCapturedStdout(), ::testing::internal::GetCapturedStderr()};
}

/// Its document, which it must give.
inline Json result(const std::string& arguments) {
  const Finished finished = program(arguments + " --json");
  EXPECT_EQ(finished.status, 0) << finished.err;
  return Json::parse(finished.out);
}

/// A job that overstates its cost, so that even a few replicates are shared out among all the GPUs.
class FinelyDividedJob final : public Job {
 public:
  explicit FinelyDividedJob(const Job& job) : job_(job) {}

  [[nodiscard]] std::vector<TaskSize> sizes() const override {
    std::vector<TaskSize> sizes = job_.sizes();
    for (TaskSize& size : sizes) size.cost = 1e7;
    return sizes;
  }
  [[nodiscard]] Task prepare(std::size_t task, const Team& team) const override {
    return job_.prepare(task, team);
  }

 private:
  const Job& job_;
};

struct NumbersOnGpus {
  std::string numbers;  ///< every field of the result, to the last bit
  BackendFacts ran_on;
};

/// A calibrated `shoal run`, in chunks of 16 replicates. `devices` is as for --device.
inline NumbersOnGpus run_on_gpus(const std::string& devices, int replicates) {
  const TestData data = forage_fish();
  const auto settings = settings_with<RunSettings>(
      {fmt::format("replicates={}", replicates), "calibrate=true", "studies=4", "study_replicates=4"});
  const auto job = make_run_job(data, settings, Team());
  const Backend backend({.execution = {.devices = devices}}, Demand::of(job->sizes()));
  const FinishedWork work = work_through(FinelyDividedJob(*job), backend, Team());
  const RunResult finished = job->finish(work.state, Team());
  return {all_fields(finished), work.ran_on};
}

}  // namespace shoal::test
