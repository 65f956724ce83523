#include "host/engine/ledger.hpp"

#include <algorithm>
#include <utility>

namespace shoal {
namespace {

/// Replicates are reduced one to a SIMD lane, so chunks are cut in multiples of the widest vector.
constexpr std::uint64_t chunk_step = 16;

bool has_failed(const JobState& state, std::size_t task) {
  const auto found = state.find(task);
  return found != state.end() && !found->second.failure.empty();
}

}  // namespace

std::vector<Chunk> pending_chunks(const std::vector<TaskSize>& sizes, Shard shard, const JobState& state) {
  std::uint64_t total = 0;
  for (const TaskSize& size : sizes) total += size.replicates;
  const auto boundary = [&](std::uint64_t index) {
    return total / shard.count * index + std::min(index, total % shard.count);
  };
  std::vector<Chunk> chunks;
  std::uint64_t next_start = 0;
  for (std::size_t task = 0; task < sizes.size(); ++task) {
    const std::uint64_t start = next_start;
    next_start += sizes[task].replicates;
    const std::uint64_t first = std::max(start, boundary(shard.index));
    const std::uint64_t end = std::min(next_start, boundary(shard.index + 1));
    if (first >= end || has_failed(state, task)) continue;
    const ReplicateSet done = state.contains(task) ? state.at(task).done : ReplicateSet();
    for (const kernels::Replicates& gap : done.missing_from({first - start, end - first}))
      chunks.push_back({task, gap});
  }
  return chunks;
}

bool fits_within(const JobState& state, const std::vector<TaskSize>& sizes) {
  return std::all_of(state.begin(), state.end(), [&](const auto& entry) {
    const auto& [task, part] = entry;
    return task < sizes.size() && part.done.end() <= sizes[task].replicates;
  });
}

Ledger::Ledger(std::vector<TaskSize> sizes, const std::vector<Chunk>& chunks, JobState state)
    : sizes_(std::move(sizes)), pending_(chunks.begin(), chunks.end()), state_(std::move(state)) {
  for (const Chunk& chunk : chunks) total_cost_ += cost(chunk.task, chunk.range.count);
  pending_cost_ = total_cost_;
}

double Ledger::cost(std::size_t task, std::uint64_t replicates) const {
  return sizes_[task].cost * static_cast<double>(replicates);
}

std::uint64_t Ledger::replicates_for(const Chunk& chunk, double budget) const {
  if (cost(chunk.task, chunk.range.count) <= budget) return chunk.range.count;
  const double steps = std::max(1.0, std::ceil(budget / cost(chunk.task, chunk_step)));
  return std::min(chunk.range.count, static_cast<std::uint64_t>(steps) * chunk_step);
}

std::vector<Chunk> Ledger::take(double least, double most, int takers) {
  SHOAL_EXPECT(least <= most && takers >= 1);
  const std::lock_guard lock(mutex_);
  const double budget = takers == 1 ? most : std::clamp(pending_cost_ / (2 * takers), least, most);
  std::vector<Chunk> taken;
  for (double spent = 0; !pending_.empty();) {
    Chunk& next = pending_.front();
    const double left = cost(next.task, next.range.count);
    std::uint64_t count = next.range.count;
    if (has_failed(state_, next.task)) {
      done_cost_ += left;
    } else {
      // Splitting a task makes two threads prepare it, so that is kept for a task too large for one chunk.
      if (!taken.empty() && spent + left > budget && spent > budget / 2) break;
      count = replicates_for(next, budget - spent);
      taken.push_back({next.task, {next.range.first, count}});
      spent += cost(next.task, count);
    }
    pending_cost_ -= cost(next.task, count);
    next.range = {next.range.first + count, next.range.count - count};
    if (next.range.count == 0) pending_.pop_front();
  }
  return taken;
}

void Ledger::report(JobState partial) {
  const std::lock_guard lock(mutex_);
  for (const auto& [task, part] : partial) {
    for (const kernels::Replicates& range : part.done.ranges()) done_cost_ += cost(task, range.count);
  }
  // A merge that fails half way, as for lack of memory, leaves a state that must never be saved.
  const bool was_whole = std::exchange(is_whole_, false);
  merge_states(state_, std::move(partial));
  is_whole_ = was_whole;
  if (on_report && is_whole_) on_report(state_);
}

double Ledger::share_done() {
  const std::lock_guard lock(mutex_);
  return done_cost_ < total_cost_ ? done_cost_ / total_cost_ : 1;
}

void Ledger::stop() {
  const std::lock_guard lock(mutex_);
  pending_.clear();
}

void Ledger::inspect(const std::function<void(const JobState&)>& action) {
  const std::lock_guard lock(mutex_);
  if (is_whole_) action(state_);
}

}  // namespace shoal
