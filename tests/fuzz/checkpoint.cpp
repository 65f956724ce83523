// Fuzzes checkpoints, from loading to the files that `merge` would write. The header's hash would reject
// every mutation, so an input that has no header is given a correct one.
#include <future>

#include "host/command/job.hpp"
#include "host/command/job_folder.hpp"
#include "host/core/files.hpp"
#include "host/engine/shards.hpp"
#include "host/stocks/test_data.hpp"
#include "tests/fuzz/fuzz.hpp"

namespace {

/// Valid settings can ask for hours of work, so each job is stopped after this time.
constexpr std::chrono::milliseconds time_for_a_job(500);

void finish_job(const std::string& folder, const shoal::Team& team) {
  const shoal::Checkpoint checkpoint = shoal::load_job(folder, shoal::main_checkpoint);
  const shoal::JobSpec& spec = checkpoint.spec;
  const shoal::TestData data = shoal::restored_test_data(spec.input);
  const shoal::Command& command = shoal::command_named(spec.command);
  if (command.make_job == nullptr) return;
  const shoal::AnyJob job = command.make_job(spec, data, team);
  const shoal::JobState state = shoal::join_shards({{folder, checkpoint}}, job.job->sizes());
  write_all(shoal::files_of(job.finish(state, team, shoal::unmark_messages)));
}

}  // namespace

void try_input(const std::string& bytes) {
  const std::string header =
      bytes.starts_with("shoal") ? "" : fmt::format("shoal checkpoint 4 {}\n", shoal::hash_of(bytes));
  const std::string folder = as_file("checkpoint.shoal", header + bytes).parent_path();
  std::stop_source stop;
  std::future<void> work = std::async(std::launch::async, finish_job, folder, shoal::Team(stop.get_token()));
  if (work.wait_for(time_for_a_job) == std::future_status::timeout) stop.request_stop();
  try {
    work.get();
  } catch (const shoal::Stopped&) {
    // A job that ran out of time is not a failure.
  }
}
