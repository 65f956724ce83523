#include "host/engine/ledger.hpp"

namespace shoal {
namespace {

/// Replicates are reduced one to a SIMD lane, so pieces are cut in multiples of the widest vector.
constexpr std::uint64_t piece_step = 16;

bool has_failed(const Progress& progress, std::size_t task) {
  const auto found = progress.find(task);
  return found != progress.end() && !found->second.failure.empty();
}

}  // namespace

std::vector<Piece> pending_pieces(const std::vector<TaskSize>& sizes, Shard shard, const Progress& progress) {
  std::uint64_t total = 0;
  for (const TaskSize& size : sizes) total += size.replicates;
  const auto boundary = [&](std::uint64_t index) {
    return total / shard.count * index + std::min(index, total % shard.count);
  };
  std::vector<Piece> pieces;
  std::uint64_t start = 0;
  for (std::size_t task = 0; task < sizes.size(); start += sizes[task++].replicates) {
    const std::uint64_t first = std::max(start, boundary(shard.index));
    const std::uint64_t end = std::min(start + sizes[task].replicates, boundary(shard.index + 1));
    if (first >= end || has_failed(progress, task)) continue;
    const ReplicateSet done = progress.contains(task) ? progress.at(task).done : ReplicateSet();
    for (const kernels::Replicates& gap : done.missing_from({first - start, end - first}))
      pieces.push_back({task, gap});
  }
  return pieces;
}

Ledger::Ledger(std::vector<TaskSize> sizes, const std::vector<Piece>& pieces, Progress progress)
    : sizes_(std::move(sizes)), pending_(pieces.begin(), pieces.end()), progress_(std::move(progress)) {
  for (const Piece& piece : pieces) total_cost_ += cost(piece.task, piece.range.count);
  pending_cost_ = total_cost_;
}

double Ledger::cost(std::size_t task, std::uint64_t replicates) const {
  return sizes_[task].cost * static_cast<double>(replicates);
}

std::vector<Piece> Ledger::take(double least, double most, int takers) {
  const std::lock_guard lock(mutex_);
  const double budget = takers == 1 ? most : std::clamp(pending_cost_ / (2 * takers), least, most);
  std::vector<Piece> taken;
  for (double spent = 0; !pending_.empty();) {
    Piece& next = pending_.front();
    const double left = cost(next.task, next.range.count);
    std::uint64_t count = next.range.count;
    if (has_failed(progress_, next.task)) {
      done_cost_ += left;
    } else {
      // Splitting a task makes two threads prepare it, so that is kept for a task too large for one piece.
      if (!taken.empty() && spent + left > budget && spent > budget / 2) break;
      if (spent + left > budget) {
        const auto steps =
            static_cast<std::uint64_t>(std::ceil((budget - spent) / cost(next.task, piece_step)));
        count = std::min(count, std::max<std::uint64_t>(steps, 1) * piece_step);
      }
      taken.push_back({next.task, {next.range.first, count}});
      spent += cost(next.task, count);
    }
    pending_cost_ -= cost(next.task, count);
    next.range = {next.range.first + count, next.range.count - count};
    if (next.range.count == 0) pending_.pop_front();
  }
  return taken;
}

void Ledger::report(Progress partial) {
  const std::lock_guard lock(mutex_);
  for (const auto& [task, part] : partial) {
    for (const kernels::Replicates& range : part.done.ranges()) done_cost_ += cost(task, range.count);
  }
  merge_progress(progress_, std::move(partial));
  if (on_report) on_report(progress_, done_cost_ / total_cost_);
}

void Ledger::stop() {
  const std::lock_guard lock(mutex_);
  pending_.clear();
}

void Ledger::inspect(const std::function<void(const Progress&)>& action) {
  const std::lock_guard lock(mutex_);
  action(progress_);
}

}  // namespace shoal
