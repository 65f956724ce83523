#include "host/engine/ledger.hpp"

#include "tests/support/support.hpp"

namespace shoal::test {
namespace {

TEST(Ledger, ShardsAndChunksCoverEveryReplicateOnce) {
  const std::vector<TaskSize> sizes{{1000, 55}, {1, 5000}, {333, 1}};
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

}  // namespace
}  // namespace shoal::test
