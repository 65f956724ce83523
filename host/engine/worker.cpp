#include "host/engine/worker.hpp"

#include "host/engine/diagnosis.hpp"

namespace shoal {
namespace {

/// Tallies an outcome. `totals` has a value if a GPU has already summed the replicates.
/// The totals of a harvest are moved out, since with many rules they take megabytes on each thread.
TaskState state_of(const Task& task, kernels::Replicates range, kernels::Outcome& outcome,
                   const std::optional<kernels::Totals>& totals) {
  SHOAL_EXPECT(totals || task.experiment.harvests() || outcome.replicates == range.count);
  TaskState state{.facts = task.facts};
  if (task.experiment.harvests()) {
    state.tally = Tally(std::move(outcome.harvest), range.count);
  } else if (totals) {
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

Worker::Shared Worker::find_prepared(std::size_t number) const {
  const auto found = std::find_if(latest_.begin(), latest_.end(),
                                  [&](const Shared& prepared) { return prepared->number == number; });
  return found == latest_.end() ? nullptr : *found;
}

void Worker::prepare(const std::vector<Chunk>& chunks, const Team& team) {
  std::vector<Shared> prepared(chunks.size());
  const Team for_each_task = chunks.size() == 1 ? team : team.silent(1);
  team.for_each(chunks.size(), [&](std::size_t i) {
    const std::size_t number = chunks[i].task;
    prepared[i] = find_prepared(number);
    if (prepared[i]) return;
    Prepared fresh{.number = number};
    try {
      fresh.task = job_.prepare(number, for_each_task);
    } catch (const InputError& error) {
      fresh.failure = message_of(error);
    }
    prepared[i] = std::make_shared<Prepared>(std::move(fresh));
  });
  latest_ = std::move(prepared);
}

std::vector<TaskState> Worker::run(const std::vector<Chunk>& chunks, const Team& team) {
  team.check_stop();
  if (!engine_) engine_ = backend_.make_engine(index_);
  engine_->stop = team.stop();
  prepare(chunks, team);

  std::vector<Shared> ready;
  std::vector<kernels::Replicates> ranges;
  for (std::size_t i = 0; i < chunks.size(); ++i) {
    if (!latest_[i]->failure.empty()) continue;
    ready.push_back(latest_[i]);
    ranges.push_back(chunks[i].range);
  }
  std::vector<TaskState> done =
      device() != nullptr ? run_on_gpu(ready, ranges, team) : run_on_cpu(ready, chunks.front().range);

  std::vector<TaskState> states;
  auto next = done.begin();
  states.reserve(latest_.size());
  for (const Shared& prepared : latest_)
    states.push_back(prepared->failure.empty() ? std::move(*next++)
                                               : TaskState{.failure = prepared->failure});
  // Only the last bundle can have been split, so only its tasks may be needed again.
  const auto kept = static_cast<std::ptrdiff_t>(std::min(latest_.size(), kernels::cpu::most_variants));
  latest_.erase(latest_.begin(), latest_.end() - kept);
  return states;
}

void Worker::load(const Prepared& prepared) {
  if (loaded_ == prepared.number) return;
  loaded_.reset();
  engine_->load(prepared.task.experiment);
  loaded_ = prepared.number;
}

TaskState Worker::run_alone(const Prepared& prepared, kernels::Replicates range) {
  load(prepared);
  try {
    engine_->simulate(range, outcomes_.front());
  } catch (const kernels::AttemptsExhausted&) {
    return {.failure = explain_exhaustion(prepared.task.experiment)};
  }
  return state_of(prepared.task, range, outcomes_.front(), std::nullopt);
}

bool Worker::simulate_together(const std::vector<Shared>& ready, kernels::Replicates range) {
  auto* lanes = dynamic_cast<kernels::cpu::LaneEngine*>(engine_.get());
  if (lanes == nullptr || ready.size() < 2) return false;
  outcomes_.resize(std::max(outcomes_.size(), ready.size()));
  std::vector<kernels::cpu::Variant> variants;
  variants.reserve(ready.size());
  for (std::size_t i = 0; i < ready.size(); ++i)
    variants.push_back({.null = &ready[i]->task.experiment.null, .outcome = &outcomes_[i]});
  load(*ready.front());
  try {
    lanes->simulate_variants(range, variants);
  } catch (const kernels::AttemptsExhausted&) {
    return false;
  }
  return true;
}

std::vector<TaskState> Worker::run_on_cpu(const std::vector<Shared>& ready, kernels::Replicates range) {
  const bool is_done = simulate_together(ready, range);
  std::vector<TaskState> states;
  states.reserve(ready.size());
  for (std::size_t i = 0; i < ready.size(); ++i) {
    states.push_back(is_done ? state_of(ready[i]->task, range, outcomes_[i], std::nullopt)
                             : run_alone(*ready[i], range));
  }
  return states;
}

std::vector<TaskState> Worker::run_on_gpu(const std::vector<Shared>& ready,
                                          const std::vector<kernels::Replicates>& ranges, const Team& team) {
  std::vector<kernels::cuda::Request> requests;
  requests.reserve(ready.size());
  for (std::size_t i = 0; i < ready.size(); ++i) requests.push_back(request_for(ready[i]->task, ranges[i]));
  static_cast<kernels::cuda::DeviceEngine&>(*engine_).fulfil(requests);

  std::vector<TaskState> states(ready.size());
  team.for_each(ready.size(), [&](std::size_t i) {
    kernels::cuda::Request& request = requests[i];
    const Task& task = ready[i]->task;
    states[i] = request.is_exhausted ? TaskState{.failure = explain_exhaustion(task.experiment)}
                                     : state_of(task, request.range, request.outcome, request.totals);
  });
  return states;
}

}  // namespace shoal
