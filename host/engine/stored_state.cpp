// A job's state as checkpoints and messages hold it.
#include "host/core/message.hpp"
#include "host/engine/tally.hpp"

namespace shoal {
namespace {

struct StoredRange : kernels::Replicates {
  SHOAL_ITEMS(first, count)
};

struct StoredBlock {
  std::size_t kind = 0;
  std::uint64_t first = 0;
  Bytes bytes;

  SHOAL_ITEMS(kind, first, bytes)
};

struct StoredTask {
  std::size_t task = 0;
  std::vector<StoredRange> done;
  std::vector<Moments> moments;
  std::vector<StoredBlock> records;
  std::vector<std::uint64_t> counts;
  kernels::Rejections rejected{};
  std::optional<TestFacts> facts;
  std::string failure;
  Moments sigma;
  Moments log_minimum;

  void list(Fields& fields) {
    SHOAL_LIST(fields, task, done, moments, records, counts, rejected, facts, failure);
    fields.if_stored("sigma", sigma);
    fields.if_stored("log_minimum", log_minimum);
  }
};

}  // namespace

void Codec<JobState>::write(Writer& writer, const JobState& state) {
  writer.begin_list();
  for (const auto& [task, part] : state) {
    StoredTask stored{.task = task,
                      .moments = part.tally.moments,
                      .counts = part.tally.counts,
                      .rejected = part.tally.rejected,
                      .facts = part.facts,
                      .failure = plain_text(part.failure),
                      .sigma = part.tally.sigma,
                      .log_minimum = part.tally.log_minimum};
    for (const kernels::Replicates& range : part.done.ranges()) stored.done.push_back({range});
    for (std::size_t kind = 0; kind < part.tally.records.size(); ++kind) {
      for (const auto& [first, bytes] : part.tally.records.at(kind))
        stored.records.push_back({kind, first, bytes});
    }
    Field(stored).write(writer);
  }
  writer.end_list();
}

void Codec<JobState>::read(const Value& value, JobState& state) {
  for (const Value& entry : value.list()) {
    StoredTask stored;
    Field(stored).read(entry);
    TaskState& part = state[stored.task];
    for (const StoredRange& range : stored.done) {
      if (range.first < part.done.end() || range.end() < range.first)
        throw input_error("the replicates of task {} are out of order", stored.task);
      part.done.add(range);
    }
    for (StoredBlock& block : stored.records) {
      if (block.kind >= part.tally.records.size()) throw input_error("{} is no kind of record", block.kind);
      part.tally.records.at(block.kind)[block.first] = std::move(block.bytes);
    }
    part.tally.moments = std::move(stored.moments);
    part.tally.counts = std::move(stored.counts);
    part.tally.rejected = stored.rejected;
    part.tally.sigma = stored.sigma;
    part.tally.log_minimum = stored.log_minimum;
    part.facts = std::move(stored.facts);
    part.failure = std::move(stored.failure);
  }
}

}  // namespace shoal
