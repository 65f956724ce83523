#include "host/engine/workers.hpp"

#include <algorithm>
#include <set>
#include <thread>
#include <utility>

#include "host/core/stopwatch.hpp"

namespace shoal {
namespace {

/// A chunk's cost counts only accepted series, so it takes far longer than planned if few attempts pass. It
/// is therefore done in slices of about this duration, which reach the ledger and so the checkpoints.
constexpr double slice_seconds = 0.5;

/// Returns the first replicates of up to a dozen of the job's bundles, each of about this cost.
std::vector<Chunk> sample_chunks(const std::vector<TaskSize>& sizes, double cost) {
  constexpr std::size_t most_samples = 12;
  // Steps of the golden ratio cannot coincide with the period of a sweep's axis.
  constexpr double golden_step = 0.6180339887;

  const Ledger ledger(sizes, {});
  std::deque<Chunk> rest = in_bundles(sizes, pending_chunks(sizes, {}, {}));
  std::set<std::size_t> places;
  for (std::size_t sample = 0; sample < most_samples; ++sample) {
    const double share = std::fmod(golden_step * static_cast<double>(sample), 1.0);
    const auto spread_out = static_cast<std::size_t>(share * static_cast<double>(sizes.size()));
    places.insert(sizes.size() <= most_samples ? sample : spread_out);
  }
  std::vector<Chunk> chunks;
  for (std::size_t place = 0; !rest.empty();) {
    const std::size_t size = ledger.bundle_size(rest);
    const auto end = rest.begin() + static_cast<std::ptrdiff_t>(size);
    if (places.lower_bound(place) != places.lower_bound(place + size)) {
      std::deque<Chunk> bundle(rest.begin(), end);
      ledger.cut_bundle(bundle, cost, chunks);
    }
    rest.erase(rest.begin(), end);
    place += size;
  }
  return chunks;
}

}  // namespace

Workers::Workers(const Job& job, Backend backend) : job_(job), backend_(std::move(backend)) {
  for (int i = 0; i < backend_.threads; ++i) workers_.emplace_back(job_, backend_, i);
}

std::vector<Chunk> Workers::next_slices(const Worker& worker, std::deque<Chunk>& rest,
                                        const Ledger& ledger) const {
  // A new task may run at another pace, so a long chunk of it starts with a short slice to time it.
  constexpr double short_slices_in_a_long_chunk = 8;
  const double short_slice = backend_.smallest_chunk();
  double budget = worker.pace > 0 ? worker.pace * slice_seconds : short_slice;
  std::vector<Chunk> slices;
  do {
    const bool is_long = ledger.bundle_cost(rest) > short_slices_in_a_long_chunk * short_slice;
    if (!worker.has_prepared(rest.front().task) && is_long) budget = std::min(budget, short_slice);
    budget -= ledger.cut_bundle(rest, budget, slices);
    // Only a GPU gains by taking several bundles at once.
  } while (backend_.kind == BackendKind::cuda && budget > 0 && !rest.empty());
  return slices;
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
  for (std::deque<Chunk> rest(chunks.begin(), chunks.end()); !rest.empty();) {
    if (!partial.empty() && since_report.seconds() > slice_seconds / 2) report();
    const std::vector<Chunk> slices = next_slices(worker, rest, ledger);
    const Stopwatch watch;
    std::vector<TaskState> states = worker.run(slices, team);
    double cost_done = 0;
    for (std::size_t i = 0; i < slices.size(); ++i) {
      const std::size_t task = slices[i].task;
      if (states[i].failure.empty()) {
        cost_done += ledger.cost(task, slices[i].range.count);
      } else {
        if (!job_.survives_failure(task)) throw marked_error<InputError>(states[i].failure);
        std::erase_if(rest, [&](const Chunk& chunk) { return chunk.task == task; });
      }
      JobState one;
      one[task] = std::move(states[i]);
      merge_states(partial, std::move(one));
    }
    if (cost_done > 0) worker.pace = cost_done / watch.seconds();
  }
  report();
}

void Workers::work(Ledger& ledger, const Team& team, int ranks) {
  const std::thread::id caller = std::this_thread::get_id();
  const Team own_team = team.silent(backend_.preparing_threads);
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
    if (!team.stop().stop_requested()) throw;  // A progress callback threw it.
  }
}

BackendFacts Workers::describe() const {
  BackendFacts facts = backend_.describe();
  for (const Worker& worker : workers_) {
    if (worker.device() != nullptr) facts.batch = std::max(facts.batch.value_or(0), worker.device()->batch());
  }
  return facts;
}

std::uint64_t Workers::attempts_made() const {
  std::uint64_t attempts = 0;
  for (const Worker& worker : workers_)
    attempts += worker.device() != nullptr ? worker.device()->attempts_made() : 0;
  return attempts;
}

FinishedWork work_through(const Job& job, const Backend& backend, const Team& team) {
  Ledger ledger(job.sizes(), pending_chunks(job.sizes(), {}, {}));
  Workers workers(job, backend);
  workers.work(ledger, team);
  team.check_stop();
  return {ledger.release(), workers.describe()};
}

double estimate_seconds(const Job& job, const Backend& backend, const Team& team) {
  const std::vector<TaskSize> sizes = job.sizes();
  const std::vector<Chunk> chunks = sample_chunks(sizes, backend.largest_chunk() * backend.threads / 2);
  double sample_cost = 0;
  for (const Chunk& chunk : chunks)
    sample_cost += sizes[chunk.task].cost * static_cast<double>(chunk.range.count);
  Workers workers(job, backend);
  const auto time_sample = [&] {
    Ledger ledger(sizes, chunks);
    const Stopwatch watch;
    workers.work(ledger, team);
    team.check_stop();
    return watch.seconds();
  };
  // A GPU's first run also makes its buffers and plans, which a job does once however long it is.
  const double first = time_sample();
  const double steady = backend.kind == BackendKind::cuda ? time_sample() : first;
  const Workload whole = Workload::of(sizes);
  return std::max(first - steady, 0.0) + steady * (whole.fused + whole.cufft) / sample_cost;
}

}  // namespace shoal
