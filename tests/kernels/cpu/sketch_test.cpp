// The bounds of kernels/model/sketch.hpp, and its switch.
#include "kernels/cpu/engine.hpp"
#include "kernels/cpu/probes.hpp"
#include "kernels/reference/attempt.hpp"
#include "tests/support/support.hpp"

namespace shoal::test {
namespace {

/// Where the benchmark sketch_worst_case finds it wrong most often at 200 years.
const Names hardest_to_sketch{"years=200",       "filter.cv=[0.1,1.5]",    "fixed.beta=0.5",
                              "fixed.sigma=0.5", "filter.beta=[-inf,inf]", "fixed.length=50"};

TEST(Sketch, CatchesMostFailuresAndSparesWhatPasses) {
  std::int64_t mistaken = 0;
  std::int64_t inside = 0;
  for (const std::string years : {"100", "200", "500"}) {
    for (const std::string filter : {"[0.1,0.5]", "[0.1,1.5]", "[0.3,1.25]"}) {
      // A wide density, to reach flat and steep spectra at every size of σ.
      const kernels::cpu::SketchRecord record =
          kernels::cpu::sketch_record(embedded_experiment({"years=" + years, "filter.cv=" + filter,
                                                           "density.bandwidth=2", "fixed.length=50"}),
                                      200'000);
      EXPECT_GT(record.caught, record.outside / 2) << years << ' ' << filter;
      mistaken += record.mistaken;
      inside += record.inside;
    }
  }
  EXPECT_LE(mistaken, inside / 100'000);
}

TEST(Sketch, KeepsItsBoundWhereItIsWorst) {
  Names shortest = hardest_to_sketch;
  shortest.insert(shortest.end(), {"years=100", "fixed.beta=1", "fixed.sigma=0.8"});
  for (const Names& settings : {hardest_to_sketch, shortest}) {
    const kernels::cpu::SketchRecord record =
        kernels::cpu::sketch_record(embedded_experiment(settings), 4'000'000);
    EXPECT_GT(record.inside, 5'000);
    EXPECT_LE(record.mistaken, record.inside / 2'000);
  }
}

TEST(Sketch, CatchesSeriesThatVaryTooLittleAndSparesTheOthers) {
  kernels::cpu::SketchRecord all;
  for (const std::string beta : {"0", "1", "3"}) {
    for (const std::string sigma : {"0.001", "0.003", "0.01"}) {
      // None of these comes near the upper limit.
      const kernels::cpu::SketchRecord record = kernels::cpu::sketch_record(
          embedded_experiment({"fixed.beta=" + beta, "fixed.sigma=" + sigma, "filter.cv=[0.1,1.5]"}),
          100'000);
      all.outside += record.outside;
      all.inside += record.inside;
      all.caught += record.caught;
      all.mistaken += record.mistaken;
    }
  }
  EXPECT_GT(all.caught, all.outside / 2);
  EXPECT_GT(all.inside, 100'000);
  EXPECT_EQ(all.mistaken, 0);
}

TEST(Sketch, IsNotUsedWhereItWasNotMeasured) {
  for (const std::string unmeasured : {"years=96", "years=201", "filter.cv=[0.1,2]", "synthesis=mirrored",
                                       "noise=ar1", "filter.on=window", "filter.noise=0.3", "sketch=false"}) {
    const kernels::Experiment experiment = embedded_experiment({unmeasured, "fixed.length=50"});
    EXPECT_EQ(kernels::cpu::sketch_record(experiment, 100).inside, 0) << unmeasured;
  }
}

TEST(Sketch, TurnedOffItLeavesTheAttemptsThatItDroppedWrongly) {
  constexpr kernels::Replicates range{0, 600};
  const kernels::Experiment sketched = embedded_experiment(hardest_to_sketch);
  Names settings = hardest_to_sketch;
  settings.emplace_back("sketch=false");
  const kernels::Experiment exact = embedded_experiment(settings);
  const auto accepted_attempts = [&](const kernels::Experiment& experiment) {
    kernels::Outcome outcome{.traced = true};
    const auto engine = kernels::cpu::make_engine();
    engine->load(experiment);
    engine->simulate(range, outcome);
    return outcome.attempts;
  };
  const std::vector<std::uint32_t> with = accepted_attempts(sketched);
  const std::vector<std::uint32_t> without = accepted_attempts(exact);
  int differences = 0;
  for (std::size_t i = 0; i < with.size(); ++i) {
    if (with[i] == without[i]) continue;
    ++differences;
    kernels::Rejections rejected{};
    const auto slot = static_cast<int>(i / range.count);
    EXPECT_EQ(without[i],
              kernels::reference::first_accepted(exact, i % range.count, slot, rejected, {}).number);
  }
  EXPECT_GT(differences, 0);
}

}  // namespace
}  // namespace shoal::test
