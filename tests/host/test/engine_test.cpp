#include "host/analyses/randomization/jobs.hpp"
#include "host/engine/shards.hpp"
#include "host/engine/workers.hpp"
#include "tests/support/support.hpp"

namespace shoal::test {
namespace {

TEST(Tally, SumsDoNotDependOnOrderAndSurviveStorage) {
  std::vector<double> terms;
  terms.reserve(1000);
  for (int i = 0; i < 1000; ++i) terms.push_back(std::sin(i) * std::pow(10, i % 7) - 2e4);
  ExactSum forward;
  ExactSum backward;
  for (std::size_t i = 0; i < terms.size(); ++i) {
    forward.add(terms[i]);
    backward.add(terms[terms.size() - 1 - i]);
  }
  EXPECT_EQ(forward.to_json(), backward.to_json());
  EXPECT_NEAR(ExactSum::from_json(forward.to_json()).value(), sum(terms), 1e-5);
}

TEST(Tally, AReplicateCannotBeCountedTwice) {
  ReplicateSet set;
  for (const kernels::Replicates range : {kernels::Replicates{20, 10}, {0, 5}, {10, 10}}) set.add(range);
  EXPECT_EQ(set.ranges().size(), 2);
  const auto gaps = set.missing_from({0, 40});
  ASSERT_EQ(gaps.size(), 2);
  EXPECT_EQ(gaps[0].count + gaps[1].count, 15);
  EXPECT_THROW(set.add({4, 2}), RunError);
  EXPECT_THROW(set.add({8, 3}), RunError);
}

TEST(Ledger, ShardsAndPiecesCoverEveryReplicateOnce) {
  const std::vector<TaskSize> sizes{{1000, 55}, {1, 5000}, {333, 1}};
  for (const std::uint64_t count : {1, 3, 2000}) {
    std::map<std::size_t, ReplicateSet> seen;
    for (std::uint64_t index = 0; index < count; ++index) {
      Ledger ledger(sizes, pending_pieces(sizes, {index, count}, {}));
      for (auto pieces = ledger.take(100, 4000, 3); !pieces.empty(); pieces = ledger.take(100, 4000, 3)) {
        for (const Piece& piece : pieces) seen[piece.task].add(piece.range);
      }
    }
    for (std::size_t task = 0; task < sizes.size(); ++task) {
      EXPECT_THAT(seen[task].missing_from({0, sizes[task].replicates}), ::testing::IsEmpty());
      EXPECT_EQ(seen[task].end(), sizes[task].replicates);
    }
  }
}

TEST(Crew, ResultsAreIdenticalAtOneTwoAndThreeThreads) {
  for (const std::string job :
       {"run --set density.resample=true", "run --per-stock", "risk --replicates 3000",
        "run --backend reference --replicates 50", "calibrate --studies 12 --replicates 99"}) {
    const Json one = shoal_json(job + " --threads 1");
    EXPECT_EQ(shoal_json(job + " --threads 2"), one) << job;
    EXPECT_EQ(shoal_json(job + " --threads 3"), one) << job;
  }
  EXPECT_NE(shoal_json("run --seed 2")["statistics"], shoal_json("run")["statistics"]);
}

}  // namespace
}  // namespace shoal::test
