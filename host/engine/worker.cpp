#include "host/engine/worker.hpp"

#include "host/engine/diagnosis.hpp"

namespace shoal {
namespace {

/// `totals` are those that a GPU has made, if it has.
TaskState state_of(const Task& task, kernels::Replicates range, const kernels::Outcome& outcome,
                   const std::optional<kernels::Totals>& totals) {
  SHOAL_EXPECT(totals || outcome.replicates == range.count);
  TaskState state{.facts = task.facts};
  if (totals) {
    state.tally = Tally(*totals);
  } else if (!task.observed.empty()) {
    state.tally = Tally(kernels::totals_of(task.experiment, task.observed, outcome));
  }
  if (range.first < task.kept) task.keep(outcome, range.first, state.tally);
  state.tally.rejected = outcome.rejected;
  state.done.add(range);
  return state;
}

kernels::cuda::Request request_for(const Task& task, kernels::Replicates range) {
  return {.experiment = &task.experiment,
          .range = range,
          .observed = task.observed,
          .kept = range.first < task.kept ? std::min(range.count, task.kept - range.first) : 0};
}

}  // namespace

const kernels::cuda::DeviceEngine* Worker::device() const {
  return dynamic_cast<const kernels::cuda::DeviceEngine*>(engine_.get());
}

Worker::Shared Worker::prepare(std::size_t number, const Team& team) const {
  if (has_prepared(number)) return latest_;
  try {
    return std::make_shared<Prepared>(Prepared{.number = number, .task = job_.prepare(number, team)});
  } catch (const InputError& error) {
    return std::make_shared<Prepared>(Prepared{.number = number, .failure = error.what()});
  }
}

std::vector<TaskState> Worker::run(const std::vector<Chunk>& chunks, const Team& team) {
  team.check_stop();
  if (!engine_) engine_ = backend_.make_engine();
  engine_->stop = team.stop();
  if (device() != nullptr) return run_on_gpu(chunks, team);
  std::vector<TaskState> states;
  states.reserve(chunks.size());
  for (const Chunk& chunk : chunks) states.push_back(run_on_cpu(chunk, team));
  return states;
}

TaskState Worker::run_on_cpu(const Chunk& chunk, const Team& team) {
  if (!has_prepared(chunk.task)) {
    latest_.reset();
    const Shared next = prepare(chunk.task, team);
    if (!next->failure.empty()) return {.failure = next->failure};
    engine_->load(next->task.experiment);
    latest_ = next;
  }
  const Task& task = latest_->task;
  try {
    engine_->simulate(chunk.range, outcome_);
  } catch (const kernels::AttemptsExhausted&) {
    return {.failure = explain_exhaustion(task.experiment)};
  }
  return state_of(task, chunk.range, outcome_, std::nullopt);
}

std::vector<TaskState> Worker::run_on_gpu(const std::vector<Chunk>& chunks, const Team& team) {
  std::vector<Shared> prepared(chunks.size());
  const Team for_each_task = chunks.size() == 1 ? team : team.silent(1);
  team.for_each(chunks.size(), [&](std::size_t i) { prepared[i] = prepare(chunks[i].task, for_each_task); });
  latest_ = prepared.back();

  std::vector<TaskState> states(chunks.size());
  std::vector<kernels::cuda::Request> requests;
  std::vector<std::size_t> chunk_of_request;
  for (std::size_t i = 0; i < chunks.size(); ++i) {
    states[i].failure = prepared[i]->failure;
    if (!states[i].failure.empty()) continue;
    requests.push_back(request_for(prepared[i]->task, chunks[i].range));
    chunk_of_request.push_back(i);
  }
  static_cast<kernels::cuda::DeviceEngine&>(*engine_).fulfil(requests);

  team.for_each(requests.size(), [&](std::size_t index) {
    const kernels::cuda::Request& request = requests[index];
    const std::size_t i = chunk_of_request[index];
    const Task& task = prepared[i]->task;
    states[i] = request.is_exhausted ? TaskState{.failure = explain_exhaustion(task.experiment)}
                                     : state_of(task, request.range, request.outcome, request.totals);
  });
  return states;
}

}  // namespace shoal
