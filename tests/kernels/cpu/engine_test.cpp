#include "kernels/cpu/engine.hpp"
#include "kernels/cpu/probes.hpp"
#include "kernels/reference/engine.hpp"
#include "tests/support/every_option.hpp"

namespace shoal::test {
namespace {

void expect_agreement_on_every_instruction_set(const Case& each) {
  const ReferenceRun reference(each.experiment, each.replicates);
  for (const auto& set : kernels::cpu::instruction_sets()) {
    expect_agreement(reference.compare_slots(*kernels::cpu::make_engine(set)), each.name + " on " + set.name);
  }
}

TEST(CpuBackEnd, FollowsTheReferenceUnderEachPreset) {
  for (const std::string preset : {"paper", "script", "production"}) {
    expect_agreement_on_every_instruction_set({preset, embedded_experiment({"preset=" + preset}), 101});
  }
}

TEST(CpuBackEnd, FollowsTheReferenceUnderEachOption) {
  for (const Case& each : option_cases()) expect_agreement_on_every_instruction_set(each);
}

TEST(CpuBackEnd, FollowsTheReferenceAtAnyNumberOfStocks) {
  for (const int slots : {1, 2, 3, 16, 17, 300}) {
    kernels::Experiment experiment = embedded_experiment({});
    experiment.null.slots = slots;
    expect_agreement(ReferenceRun(experiment, 1 + 1200 / slots).compare_slots(*kernels::cpu::make_engine()),
                     std::to_string(slots));
  }
}

TEST(CpuBackEnd, TheSketchCatchesManyFailuresAndSparesWhatPasses) {
  std::int64_t mistaken = 0;
  std::int64_t under = 0;
  for (const std::string years : {"100", "200", "500"}) {
    for (const std::string limit : {"0.5", "1.5"}) {
      // A wide density, to reach flat and steep spectra at every size of σ.
      const kernels::cpu::SketchRecord record =
          kernels::cpu::sketch_record(embedded_experiment({"years=" + years, "filter.cv=[0.1," + limit + "]",
                                                           "density.bandwidth=2", "fixed.length=50"}),
                                      200'000);
      EXPECT_GT(record.caught, record.over / 3) << years << ' ' << limit;
      mistaken += record.mistaken;
      under += record.under;
    }
  }
  EXPECT_LE(mistaken, under / 100'000);
  for (const std::string unmeasured : {"years=96", "years=201", "filter.cv=[0.1,2]", "synthesis=mirrored",
                                       "noise=ar1", "filter.on=window"}) {
    EXPECT_EQ(kernels::cpu::sketch_record(embedded_experiment({unmeasured, "fixed.length=50"}), 100).under, 0)
        << unmeasured;
  }
}

kernels::Outcome simulated(kernels::Engine& engine, const kernels::Experiment& experiment,
                           kernels::Replicates range) {
  kernels::Outcome outcome;
  engine.load(experiment);
  engine.simulate(range, outcome);
  return outcome;
}

void expect_independence_of_range(const kernels::Experiment& experiment) {
  const kernels::Outcome whole = simulated(*kernels::cpu::make_engine(), experiment, {0, 50});
  const auto used = kernels::cpu::make_engine();
  simulated(*used, embedded_experiment({"preset=script", "years=300"}), {0, 3});
  const kernels::Outcome part = simulated(*used, experiment, {37, 5});
  for (int row = 0; row < experiment.row_count(); ++row) {
    for (std::size_t i = 0; i < 5; ++i) ASSERT_EQ(part.row(row)[i], whole.row(row)[37 + i]);
  }
}

TEST(CpuBackEnd, AReplicateDependsOnNeitherItsRangeNorWhatRanBefore) {
  expect_independence_of_range(embedded_experiment({}));
  expect_independence_of_range(embedded_experiment({"noise=regime", "redraw=colour", "filter.on=window"}));
}

TEST(CpuBackEnd, CountsTheReferencesRejectionsWhenWindowsOfEveryLengthWait) {
  kernels::Experiment experiment = embedded_experiment({"filter.on=window", "filter.cv=[0.3,0.4]"});
  experiment.pool.resize(150);
  std::iota(experiment.pool.begin(), experiment.pool.end(), 20);
  const kernels::Rejections expected =
      simulated(*kernels::reference::make_engine(), experiment, {0, 40}).rejected;
  const kernels::Rejections counted = simulated(*kernels::cpu::make_engine(), experiment, {0, 40}).rejected;
  for (const int verdict : {kernels::Verdict::cv, kernels::Verdict::beta})
    EXPECT_THAT(static_cast<double>(counted[verdict]), within(0.005, static_cast<double>(expected[verdict])));
}

TEST(CpuBackEnd, InstructionSetsThatFuseAlikeGiveTheSameBits) {
  std::map<bool, std::vector<float>> first_of_kind;
  for (const auto& set : kernels::cpu::instruction_sets()) {
    const std::vector<float> values =
        simulated(*kernels::cpu::make_engine(set), embedded_experiment({}), {0, 40}).values;
    EXPECT_EQ(first_of_kind.try_emplace(kernels::cpu::fuses_multiply_add(set), values).first->second, values)
        << set.name;
  }
}

}  // namespace
}  // namespace shoal::test
