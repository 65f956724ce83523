#include "host/engine/workers.hpp"

#include <algorithm>
#include <thread>
#include <utility>

#include "host/core/stopwatch.hpp"
#include "host/engine/diagnosis.hpp"
#include "kernels/cuda/engine.hpp"

namespace shoal {
namespace {

/// A chunk's cost counts accepted series, so where few attempts pass it takes far longer than was meant. It
/// is then done in slices of about this long, which reach the ledger and so the checkpoints.
constexpr double slice_seconds = 0.5;

}  // namespace

TaskState Workers::run_chunk(Worker& worker, const Chunk& chunk, double cost, const Team& team) const {
  team.check_stop();
  TaskState state;
  if (!worker.engine) worker.engine = backend_.make_engine();
  worker.engine->stop = team.stop();
  if (worker.loaded != chunk.task) {
    worker.loaded.reset();
    try {
      worker.task = job_.prepare(chunk.task, team);
    } catch (const InputError& error) {
      state.failure = error.what();
      return state;
    }
    worker.engine->load(worker.task.experiment);
    worker.loaded = chunk.task;
  }
  const Stopwatch watch;
  try {
    worker.engine->simulate(chunk.range, worker.outcome);
  } catch (const kernels::AttemptsExhausted&) {
    state.failure = explain_exhaustion(worker.task.experiment);
    return state;
  }
  worker.pace = cost / watch.seconds();
  SHOAL_ASSERT(worker.outcome.replicates == chunk.range.count);
  const Task& task = worker.task;
  if (!task.observed.empty())
    state.tally = Tally(kernels::totals_of(task.experiment, task.observed, worker.outcome));
  if (chunk.range.first < task.kept) task.keep(worker.outcome, chunk.range.first, state.tally);
  state.tally.rejected = worker.outcome.rejected;
  state.done.add(chunk.range);
  state.facts = worker.task.facts;
  return state;
}

Chunk Workers::next_slice(const Worker& worker, const Chunk& rest, const Ledger& ledger) const {
  // Another task may go at another pace, so a long stretch of it starts with a trial. Short ones are not
  // worth it.
  constexpr double trials_in_a_long_stretch = 8;
  const double trial = backend_.smallest_chunk();
  const bool is_long = ledger.cost(rest.task, rest.range.count) > trials_in_a_long_stretch * trial;
  double budget = worker.pace > 0 ? worker.pace * slice_seconds : trial;
  if (worker.loaded != rest.task && is_long) budget = std::min(budget, trial);
  return {rest.task, {rest.range.first, ledger.replicates_for(rest, budget)}};
}

void Workers::run_chunks(Worker& worker, const std::vector<Chunk>& chunks, Ledger& ledger, const Team& team,
                         const std::function<void()>& after_report) const {
  JobState partial;
  Stopwatch since_report;
  const auto report = [&] {
    ledger.report(std::exchange(partial, {}));
    since_report = {};
    after_report();
  };
  for (Chunk rest : chunks) {
    while (rest.range.count > 0) {
      if (!partial.empty() && since_report.seconds() > slice_seconds / 2) report();
      const Chunk slice = next_slice(worker, rest, ledger);
      JobState one;
      const TaskState& state = one[slice.task] =
          run_chunk(worker, slice, ledger.cost(slice.task, slice.range.count), team);
      const bool has_failed = !state.failure.empty();
      if (has_failed && !job_.survives_failure(slice.task)) throw InputError(state.failure);
      merge_states(partial, std::move(one));
      rest.range = {slice.range.end(), has_failed ? 0 : rest.range.count - slice.range.count};
    }
  }
  report();
}

void Workers::work(Ledger& ledger, const Team& team, int ranks) {
  const std::thread::id caller = std::this_thread::get_id();
  const Team own_team = team.silent(backend_.tally_threads);
  const auto take = [&] {
    return ledger.take(backend_.smallest_chunk(), backend_.largest_chunk(), backend_.threads * ranks);
  };
  const auto show_progress = [&] {
    if (std::this_thread::get_id() == caller) team.report(ledger.share_done());
  };
  try {
    team.silent(backend_.threads).for_each(workers_.size(), [&](std::size_t index) {
      try {
        for (std::vector<Chunk> chunks = take(); !chunks.empty(); chunks = take())
          run_chunks(workers_[index], chunks, ledger, own_team, show_progress);
      } catch (...) {
        ledger.stop();
        throw;
      }
    });
  } catch (const Stopped&) {
    if (!team.stop().stop_requested()) throw;  // It came from a progress callback.
  }
}

BackendFacts Workers::describe() const {
  BackendFacts facts = backend_.describe();
  const auto* device = dynamic_cast<const kernels::cuda::DeviceEngine*>(workers_.front().engine.get());
  if (device != nullptr) facts.batch = device->batch();
  return facts;
}

FinishedWork work_through(const Job& job, const Backend& backend, const Team& team) {
  Ledger ledger(job.sizes(), pending_chunks(job.sizes(), {}, {}));
  Workers workers(job, backend);
  workers.work(ledger, team);
  team.check_stop();
  return {ledger.release(), workers.describe()};
}

double estimate_seconds(const Job& job, const Backend& backend, const Team& team) {
  constexpr std::size_t most_samples = 12;
  // Steps of the golden ratio do not fall in with the period of any axis.
  constexpr double golden_step = 0.6180339887;

  const std::vector<TaskSize> sizes = job.sizes();
  double total_cost = 0;
  for (const TaskSize& size : sizes) total_cost += size.cost * static_cast<double>(size.replicates);
  std::vector<Chunk> chunks;
  double sample_cost = 0;
  for (std::size_t sample = 0; sample < std::min(sizes.size(), most_samples); ++sample) {
    const double place =
        std::fmod(golden_step * static_cast<double>(sample), 1.0) * static_cast<double>(sizes.size());
    const std::size_t task = sizes.size() <= most_samples ? sample : static_cast<std::size_t>(place);
    if (std::any_of(chunks.begin(), chunks.end(), [&](const Chunk& chunk) { return chunk.task == task; }))
      continue;
    const double wanted = std::ceil(backend.largest_chunk() * backend.threads / 2 / sizes[task].cost);
    chunks.push_back({task, {0, std::min(sizes[task].replicates, static_cast<std::uint64_t>(wanted))}});
    sample_cost += sizes[task].cost * static_cast<double>(chunks.back().range.count);
  }
  Ledger ledger(sizes, chunks);
  const Stopwatch watch;
  Workers(job, backend).work(ledger, team);
  team.check_stop();
  return watch.seconds() * total_cost / sample_cost;
}

}  // namespace shoal
