#include "host/engine/ledger.hpp"

#include "host/core/rows.hpp"
#include "tests/support/support.hpp"

namespace shoal::test {
namespace {

TEST(Ledger, ShardsAndChunksCoverEveryReplicateOnce) {
  const std::vector<TaskSize> sizes{{.replicates = 1000, .cost = 55, .filter_group = 1},
                                    {1, 5000},
                                    {333, 1},
                                    {.replicates = 1000, .cost = 55, .filter_group = 1}};
  for (const std::uint64_t count : {1, 3, 2000}) {
    std::map<std::size_t, ReplicateSet> seen;
    for (std::uint64_t index = 0; index < count; ++index) {
      Ledger ledger(sizes, pending_chunks(sizes, {index, count}, {}));
      for (auto chunks = ledger.take(100, 4000, 3); !chunks.empty(); chunks = ledger.take(100, 4000, 3)) {
        for (const Chunk& chunk : chunks) seen[chunk.task].add(chunk.range);
      }
    }
    for (std::size_t task = 0; task < sizes.size(); ++task) {
      EXPECT_THAT(seen[task].missing_from({0, sizes[task].replicates}), IsEmpty());
      EXPECT_EQ(seen[task].end(), sizes[task].replicates);
    }
  }
}

std::vector<double> tasks_of(const std::vector<Chunk>& chunks) { return column_of(chunks, &Chunk::task); }

TEST(Ledger, AFilterGroupIsHandedOutTogetherAndWithoutThoseThatFailed) {
  std::vector<TaskSize> sizes(6, {.replicates = 160, .cost = 10});
  sizes[0].filter_group = sizes[2].filter_group = sizes[4].filter_group = 1;
  sizes[1].filter_group = sizes[5].filter_group = 2;
  Ledger ledger(sizes, pending_chunks(sizes, {}, {}));
  const std::vector<Chunk> first = ledger.take(2400, 2400, 1);
  EXPECT_THAT(tasks_of(first), ElementsAre(0, 2, 4));
  for (const Chunk& chunk : first) EXPECT_EQ(chunk.range, (kernels::Replicates{0, 80}));

  JobState failed;
  failed[2].failure = "no series passed";
  ledger.report(std::move(failed));
  EXPECT_THAT(tasks_of(ledger.take(1600, 1600, 1)), ElementsAre(0, 4));
  EXPECT_THAT(tasks_of(ledger.take(1e9, 1e9, 1)), ElementsAre(1, 5, 3));
}

TEST(Ledger, ABundleIsNoLargerThanAnEngineAndItsMemoryAllow) {
  for (const auto& [cost, size] : {std::pair(1.0, 16), {5000.0, 3}, {1e6, 1}}) {
    const std::vector<TaskSize> sizes(40, {.replicates = 1000, .cost = cost, .filter_group = 1});
    Ledger ledger(sizes, pending_chunks(sizes, {}, {}));
    EXPECT_EQ(ledger.take(1, 1, 1).size(), size) << cost;
  }
}

}  // namespace
}  // namespace shoal::test
