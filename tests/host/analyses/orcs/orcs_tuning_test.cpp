#include "host/analyses/orcs/cross_validation.hpp"
#include "tests/support/reading.hpp"

namespace shoal::test {
namespace {

/// A stock is overexploited only if its first three predictors all score 3, and otherwise fully exploited.
ScoredStocks three_way_stocks() {
  ScoredStocks scored;
  for (unsigned i = 0; i < 160; ++i) {
    ScoredStock& stock = scored.stocks.emplace_back(ScoredStock{.name = std::to_string(i)});
    stock.scores.fill(missing);
    for (unsigned bit = 0; bit < 3; ++bit)
      stock.scores.at(predictor_attributes.at(bit)) = 2 + (i >> bit & 1U);
    stock.status = i % 8 == 7 ? Exploitation::over : Exploitation::fully;
  }
  return scored;
}

TEST(OrcsTuning, FindsTheThirdSplitThatTheDataNeedAndStoresIt) {
  const auto settings =
      settings_with<TrainingSettings>({"orcs.tune=true", "orcs.repeats=1", "tune.iterations=2", "tune.step=1",
                                       "tune.bags=0.9", "tune.learning_rates=0.1"});
  const TrainingResult result = train_orcs(three_way_stocks(), {}, settings);
  EXPECT_EQ(result.tuning.size(), 6);
  EXPECT_EQ(result.tuned.value_or(TuningPoint()).splits, 3);
  EXPECT_EQ(result.model.skill.kappa, 1);
  EXPECT_EQ(result.tuning.front().kappa, 0);

  const Scratch scratch;
  const std::string text = file_of(output_of(result), "model.json");
  EXPECT_THAT(text, HasSubstr("\"format_version\": 2"));
  const OrcsResult applied = orcs(three_way_stocks(), {}, read_orcs_model(scratch.write("model.json", text)));
  for (std::size_t i = 0; i < 8; ++i)
    EXPECT_NEAR(applied.stocks[i].probabilities.p_over, result.stocks[i].probabilities.p_over, 1e-8);
}

TEST(OrcsTuning, APointOfTheGridScoresAsATrainingWithItsSettingsDoes) {
  const ScoredStocks scored = read_training_stocks(example("scored"));
  Folds folds{.repeats = {{}}};
  for (int i = 0; i < 60; ++i) folds.repeats[0].push_back(i % 4 + 1);
  const TrainingResult tuned =
      train_orcs(scored, folds,
                 settings_with<TrainingSettings>({"orcs.tune=true", "tune.iterations=40", "tune.step=15",
                                                  "tune.bags=0.7", "tune.learning_rates=0.05"}));
  for (const TuningPoint& point : tuned.tuning) {
    auto settings = settings_with<TrainingSettings>({"orcs.bag=0.7", "orcs.learning_rate=0.05"});
    settings.splits = point.splits;
    settings.iterations = point.iterations;
    EXPECT_EQ(train_orcs(scored, folds, settings).model.skill.kappa, point.kappa);
  }
  EXPECT_THAT(error_of([&] {
                train_orcs(scored, {}, settings_with<TrainingSettings>({"orcs.tune=true", "orcs.repeats=0"}));
              }),
              HasSubstr("needs a cross-validation"));
}

TEST(OrcsTuning, BalancedWeightsActAsCopiesOfTheRareClasses) {
  std::vector<Example> examples;
  std::vector<Example> copied;
  for (int i = 0; i < 80; ++i) {
    Example& example = examples.emplace_back(Example{.status = std::min(i % 4, 2)});
    example.predictors[0] = (i * i + i / 7) % 3 + example.status;
    example.predictors[1] = i % 5;
    copied.insert(copied.end(), example.status == 2 ? 1 : 2, example);
  }
  BoostingSettings settings{.iterations = 50, .learning_rate = 0.05, .bag = 1, .min_leaf = 1};
  const BoostedModel by_copies(copied, settings);
  settings.class_weights = ClassWeights::balanced;
  const BoostedModel by_weights(examples, settings);
  for (const Example& example : examples)
    EXPECT_THAT(by_weights.probabilities(example.predictors),
                Pointwise(DoubleNear(1e-9), by_copies.probabilities(example.predictors)));
}

TEST(OrcsTuning, MarginalEffectsAreTheMeanOverTheOtherAttributes) {
  const TrainingResult result =
      train_orcs(three_way_stocks(), {},
                 settings_with<TrainingSettings>(
                     {"orcs.splits=3", "orcs.iterations=200", "orcs.learning_rate=0.1", "orcs.repeats=0"}));
  const std::vector<MarginalEffect>& effects = result.marginal_effects;
  ASSERT_TRUE(effects.at(1).attribute == "toa1" && effects[1].value == 3);
  EXPECT_NEAR(effects[0].p_over, 0, 1e-3);
  EXPECT_NEAR(effects[1].p_over, 0.25, 1e-3);
  // An attribute that no stock has can only be missing.
  EXPECT_NEAR(row_with(effects, &MarginalEffect::attribute, "toa14").p_over, 0.125, 1e-3);
}

}  // namespace
}  // namespace shoal::test
