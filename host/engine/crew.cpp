#include "host/engine/crew.hpp"

#include <chrono>

#include "host/engine/diagnosis.hpp"
#include "host/engine/parallel.hpp"
#include "kernels/cuda/engine.hpp"

namespace shoal {

TaskProgress Crew::run_piece(Worker& worker, const Piece& piece) const {
  TaskProgress progress;
  if (!worker.engine) worker.engine = backend_.make_engine();
  if (worker.loaded != piece.task) {
    worker.loaded.reset();
    try {
      worker.task = job_.prepare(piece.task);
    } catch (const InputError& error) {
      progress.failure = error.what();
      return progress;
    }
    worker.engine->load(worker.task.experiment);
    worker.loaded = piece.task;
  }
  try {
    worker.engine->simulate(piece.range, worker.outcome);
  } catch (const kernels::AttemptsExhausted&) {
    progress.failure = explain_exhaustion(worker.task.experiment);
    return progress;
  }
  worker.task.tally(worker.outcome, piece.range.first, progress.tally);
  progress.tally.rejected = worker.outcome.rejected;
  progress.done.add(piece.range);
  progress.facts = worker.task.facts;
  return progress;
}

void Crew::work(Ledger& ledger, const std::function<bool()>& interrupted, int ranks) {
  // On a CPU a small piece wastes only its last few part-filled vectors; a GPU needs long ones.
  const double least = backend_.piece_cost / (backend_.name == "cuda" ? 4 : 32);
  parallel_for(workers_.size(), backend_.threads, [&](std::size_t index) {
    try {
      while (!interrupted || !interrupted()) {
        const std::vector<Piece> pieces = ledger.take(least, backend_.piece_cost, backend_.threads * ranks);
        if (pieces.empty()) return;
        Progress partial;
        for (const Piece& piece : pieces) {
          TaskProgress progress = run_piece(workers_[index], piece);
          if (!progress.failure.empty() && !job_.survives_failure(piece.task))
            throw InputError(progress.failure);
          Progress one;
          one.emplace(piece.task, std::move(progress));
          merge_progress(partial, std::move(one));
        }
        ledger.report(std::move(partial));
      }
    } catch (...) {
      ledger.stop();
      throw;
    }
  });
}

Json Crew::describe() const {
  Json description = backend_.describe();
  if (const auto* device = dynamic_cast<const kernels::cuda::DeviceEngine*>(workers_.front().engine.get())) {
    description["batch"] = device->batch();
  }
  return description;
}

Result run_job(const Job& job, const Backend& backend) {
  Ledger ledger(job.sizes(), pending_pieces(job.sizes(), {}, {}));
  Crew(job, backend).work(ledger);
  return job.finish(ledger.release());
}

double estimate_seconds(const Job& job, const Backend& backend) {
  const std::vector<TaskSize> sizes = job.sizes();
  double total_cost = 0;
  for (const TaskSize& size : sizes) total_cost += size.cost * static_cast<double>(size.replicates);
  const std::size_t samples = std::min<std::size_t>(sizes.size(), 12);
  std::vector<Piece> pieces;
  double sample_cost = 0;
  for (std::size_t sample = 0; sample < samples; ++sample) {
    // Steps of the golden ratio do not fall in with the period of any axis.
    const auto task =
        samples == sizes.size()
            ? sample
            : static_cast<std::size_t>(std::fmod(0.6180339887 * static_cast<double>(sample), 1.0) *
                                       static_cast<double>(sizes.size()));
    if (std::any_of(pieces.begin(), pieces.end(), [&](const Piece& piece) { return piece.task == task; }))
      continue;
    const double wanted = std::ceil(backend.piece_cost * backend.threads / 2 / sizes[task].cost);
    pieces.push_back({task, {0, std::min(sizes[task].replicates, static_cast<std::uint64_t>(wanted))}});
    sample_cost += sizes[task].cost * static_cast<double>(pieces.back().range.count);
  }
  Ledger ledger(sizes, pieces);
  const auto start = std::chrono::steady_clock::now();
  Crew(job, backend).work(ledger);
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count() * total_cost /
         sample_cost;
}

}  // namespace shoal
