#include "kernels/cpu/engine.hpp"
#include "kernels/cpu/probes.hpp"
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
  for (const std::string unmeasured : {"years=96", "years=201", "filter.cv=[0.1,2]", "synthesis=mirrored"}) {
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

TEST(CpuBackEnd, AReplicateDependsOnNeitherItsRangeNorWhatRanBefore) {
  const kernels::Experiment experiment = embedded_experiment({});
  const kernels::Outcome whole = simulated(*kernels::cpu::make_engine(), experiment, {0, 50});
  const auto used = kernels::cpu::make_engine();
  simulated(*used, embedded_experiment({"preset=script", "years=300"}), {0, 3});
  const kernels::Outcome part = simulated(*used, experiment, {37, 5});
  for (int row = 0; row < experiment.row_count(); ++row) {
    for (std::size_t i = 0; i < 5; ++i) ASSERT_EQ(part.row(row)[i], whole.row(row)[37 + i]);
  }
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
