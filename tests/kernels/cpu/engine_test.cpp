#include "kernels/cpu/engine.hpp"
#include "kernels/reference/attempt.hpp"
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

TEST(CpuBackEnd, FindsTheCvOfSeriesThatAreAllButFlatOrAllButOnePeak) {
  for (const Names& extreme :
       {Names{"fixed.beta=0", "fixed.sigma=0.001", "years=32", "filter.cv=[0.002,inf]"},
        {"fixed.beta=0.5", "fixed.sigma=1", "years=2048", "filter.cv=[0,20]"}}) {
    Names settings = extreme;
    settings.insert(settings.end(), {"fixed.length=32", "filter.beta=[-inf,inf]"});
    const ReferenceRun reference(embedded_experiment(settings), 40);
    expect_agreement(reference.compare_slots(*kernels::cpu::make_engine()), joined(extreme, " "));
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

/// `common` under each of `filters`, in one pass and then one at a time.
void expect_variants_equal_single_runs(const Names& common, const std::vector<Names>& filters) {
  constexpr kernels::Replicates range{5, 330};  // over one block
  std::vector<kernels::Experiment> experiments;
  for (Names own : filters) {
    own.insert(own.begin(), common.begin(), common.end());
    experiments.push_back(embedded_experiment(own));
  }
  std::vector<kernels::Outcome> outcomes(filters.size(), {.traced = true});
  std::vector<kernels::cpu::Variant> variants;
  variants.reserve(filters.size());
  for (std::size_t i = 0; i < filters.size(); ++i)
    variants.push_back({.null = &experiments[i].null, .outcome = &outcomes[i]});
  const auto engine = kernels::cpu::make_engine();
  engine->load(experiments.front());
  engine->simulate_variants(range, variants);

  for (std::size_t i = 0; i < filters.size(); ++i) {
    SCOPED_TRACE(joined(common, " ") + " " + joined(filters[i], " "));
    kernels::Outcome alone{.traced = true};
    engine->load(experiments[i]);
    engine->simulate(range, alone);
    EXPECT_TRUE(outcomes[i].values == alone.values);
    EXPECT_TRUE(outcomes[i].attempts == alone.attempts);
    EXPECT_TRUE(outcomes[i].minima == alone.minima);
    EXPECT_EQ(outcomes[i].rejected, alone.rejected);
  }
}

TEST(CpuBackEnd, FiltersThatShareAttemptsGetWhatTheyWouldAlone) {
  const std::vector<Names> filters{{"filter.cv=[0.1,1.25]"},
                                   {"filter.cv=[0.3,0.8]", "filter.beta=[1,3]"},
                                   {"filter.cv=[0,inf]", "filter.beta=[-inf,inf]"},
                                   {"filter.cv=[0.1,2]"},
                                   {"filter.noise=0.3"},
                                   {"sketch=false"}};
  for (const Names& common : {Names{"preset=paper"}, {"preset=production"}, {"filter.on=window"}})
    expect_variants_equal_single_runs(common, filters);
  expect_variants_equal_single_runs({"preset=matched"}, {filters[0], filters[3]});

  std::vector<Names> most;
  most.reserve(kernels::cpu::most_variants);
  for (std::size_t i = 0; i < kernels::cpu::most_variants; ++i)
    most.push_back({fmt::format("filter.cv=[0.1,{}e-1]", 8 + i)});
  expect_variants_equal_single_runs({}, most);
}

TEST(CpuBackEnd, AStudysWindowsAreThoseOfTheReference) {
  for (const Names& settings :
       {Names{"preset=paper"},
        {"preset=production", "filter.on=window"},
        {"fixed.beta=1.5", "fixed.sigma=5", "filter.cv=[0,inf]", "filter.beta=[-inf,inf]"}}) {
    kernels::Experiment experiment = embedded_experiment(settings);
    experiment.null.first_slot = 3;
    const auto engine = kernels::cpu::make_engine();
    engine->load(experiment);
    const std::vector<std::vector<double>> windows = engine->windows_of(2);
    ASSERT_EQ(windows.size(), experiment.null.slots);
    for (int slot = 0; slot < experiment.null.slots; ++slot) {
      kernels::Rejections rejected{};
      const std::vector<double> expected = kernels::reference::last_years(
          kernels::reference::first_accepted(experiment, 2, slot, rejected, {}).trajectory,
          kernels::reference::window_length(experiment, 2, slot));
      ASSERT_EQ(windows[slot].size(), expected.size());
      for (std::size_t t = 0; t < expected.size(); ++t) {
        const double log_expected = std::log(expected[t]);
        ASSERT_NEAR(std::log(windows[slot][t]), log_expected, 1e-3 + 1e-4 * std::abs(log_expected));
      }
    }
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
