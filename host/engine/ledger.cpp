#include "host/engine/ledger.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

#include "kernels/cpu/engine.hpp"

namespace shoal {
namespace {

/// Replicates are reduced one to a SIMD lane, so chunks are cut in multiples of the widest vector.
constexpr std::uint64_t chunk_step = 16;

/// The limit on the summed cost of one replicate of each task in a bundle. It bounds their windows' memory.
constexpr double most_bundled_cost = 0x1p14;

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

std::deque<Chunk> in_bundles(const std::vector<TaskSize>& sizes, const std::vector<Chunk>& chunks) {
  const auto key_of = [&](const Chunk& chunk) {
    return std::tuple(sizes[chunk.task].filter_group, chunk.range.first, chunk.range.count);
  };
  std::map<decltype(key_of({})), std::vector<Chunk>> bundles;
  for (const Chunk& chunk : chunks) {
    if (sizes[chunk.task].filter_group != 0) bundles[key_of(chunk)].push_back(chunk);
  }
  std::deque<Chunk> ordered;
  for (const Chunk& chunk : chunks) {
    if (sizes[chunk.task].filter_group == 0) {
      ordered.push_back(chunk);
    } else if (const auto bundle = bundles.extract(key_of(chunk))) {
      ordered.insert(ordered.end(), bundle.mapped().begin(), bundle.mapped().end());
    }
  }
  return ordered;
}

bool fits_within(const JobState& state, const std::vector<TaskSize>& sizes) {
  return std::all_of(state.begin(), state.end(), [&](const auto& entry) {
    const auto& [task, part] = entry;
    return task < sizes.size() && part.done.end() <= sizes[task].replicates;
  });
}

Ledger::Ledger(std::vector<TaskSize> sizes, const std::vector<Chunk>& chunks, JobState state)
    : sizes_(std::move(sizes)), pending_(in_bundles(sizes_, chunks)), state_(std::move(state)) {
  for (const Chunk& chunk : chunks) total_cost_ += cost(chunk.task, chunk.range.count);
  pending_cost_ = total_cost_;
}

double Ledger::cost(std::size_t task, std::uint64_t replicates) const {
  return sizes_[task].cost * static_cast<double>(replicates);
}

std::size_t Ledger::bundle_size(const std::deque<Chunk>& chunks) const {
  const Chunk& first = chunks.front();
  const std::size_t filter_group = sizes_[first.task].filter_group;
  const std::size_t most = filter_group == 0 ? 1 : std::min(chunks.size(), kernels::cpu::most_variants);
  double replicate_cost = cost(first.task, 1);
  std::size_t size = 1;
  for (; size < most; ++size) {
    const Chunk& next = chunks[size];
    replicate_cost += cost(next.task, 1);
    const bool is_alike = sizes_[next.task].filter_group == filter_group && next.range == first.range;
    if (!is_alike || replicate_cost > most_bundled_cost) break;
  }
  return size;
}

double Ledger::bundle_cost(const std::deque<Chunk>& chunks) const {
  const std::size_t size = bundle_size(chunks);
  double total = 0;
  for (std::size_t i = 0; i < size; ++i) total += cost(chunks[i].task, chunks[i].range.count);
  return total;
}

double Ledger::cut_bundle(std::deque<Chunk>& chunks, double budget, std::vector<Chunk>& cut) const {
  const std::size_t size = bundle_size(chunks);
  const kernels::Replicates whole = chunks.front().range;
  const double replicate_cost = bundle_cost(chunks) / static_cast<double>(whole.count);
  const double steps = std::max(1.0, std::ceil(budget / (replicate_cost * chunk_step)));
  const auto count =
      static_cast<std::uint64_t>(std::min(steps * chunk_step, static_cast<double>(whole.count)));
  for (std::size_t i = 0; i < size; ++i) {
    cut.push_back({chunks[i].task, {whole.first, count}});
    chunks[i].range = {whole.first + count, whole.count - count};
  }
  while (!chunks.empty() && chunks.front().range.count == 0) chunks.pop_front();
  return replicate_cost * static_cast<double>(count);
}

void Ledger::drop_failed_tasks() {
  for (std::size_t i = 0; !pending_.empty() && i < bundle_size(pending_);) {
    const Chunk chunk = pending_[i];
    if (!has_failed(state_, chunk.task)) {
      ++i;
      continue;
    }
    done_cost_ += cost(chunk.task, chunk.range.count);
    pending_cost_ -= cost(chunk.task, chunk.range.count);
    pending_.erase(pending_.begin() + static_cast<std::ptrdiff_t>(i));
  }
}

std::vector<Chunk> Ledger::take(double least, double most, int takers) {
  SHOAL_EXPECT(least <= most && takers >= 1);
  const std::lock_guard lock(mutex_);
  const double budget = takers == 1 ? most : std::clamp(pending_cost_ / (2 * takers), least, most);
  std::vector<Chunk> taken;
  double spent = 0;
  for (drop_failed_tasks(); !pending_.empty(); drop_failed_tasks()) {
    // Splitting a task makes two threads prepare it, so that is kept for a task too large for one chunk.
    if (!taken.empty() && spent + bundle_cost(pending_) > budget && spent > budget / 2) break;
    spent += cut_bundle(pending_, budget - spent, taken);
  }
  pending_cost_ -= spent;
  return taken;
}

void Ledger::report(JobState partial) {
  const std::lock_guard lock(mutex_);
  for (const auto& [task, part] : partial) {
    for (const kernels::Replicates& range : part.done.ranges()) done_cost_ += cost(task, range.count);
  }
  // A merge that fails half way, as for lack of memory, leaves a state that must never be saved.
  const bool was_consistent = std::exchange(is_consistent_, false);
  merge_states(state_, std::move(partial));
  is_consistent_ = was_consistent;
  if (on_report && is_consistent_) on_report(state_);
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
  if (is_consistent_) action(state_);
}

}  // namespace shoal
