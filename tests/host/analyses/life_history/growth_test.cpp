#include "shoal/growth.hpp"

#include "tests/support/reading.hpp"
#include "tests/support/shell.hpp"

namespace shoal::test {
namespace {

/// Fish of ages 1 to 10, whose lengths deviate from the curve by amounts that sum to zero.
FishSamples fish_on(const GrowthCurve& curve, const std::string& species = "") {
  FishSamples samples;
  for (int age = 1; age <= 10; ++age) {
    for (const double wobble : {-1, 1}) {
      const double length = curve.length_at(age) + wobble;
      const double weight = 0.008 * std::pow(length / 10, 3.1);
      samples.fish.push_back(
          {species, static_cast<double>(age), length, weight, wobble > 0 ? 0.15 * weight : missing});
    }
  }
  return samples;
}

TEST(Growth, RecoversKnownValuesAndWarnsOfAWrongOrigin) {
  const FishSamples samples = fish_on({.max_length_mm = 307, .growth = 0.32, .t0 = -0.8});
  const GrowthResult result = growth(samples, {.fit_t0 = true});
  const LifeTraits& traits = result.species.at(0);
  EXPECT_THAT((std::array{traits.max_length_mm, traits.growth, result.curves.at(1).t0, traits.max_age,
                          traits.gsi, result.weights.at(0).a, result.weights.at(0).b}),
              Pointwise(DoubleNear(1e-6), {307.0, 0.32, -0.8, 10.0, 0.15, 0.008, 3.1}));
  EXPECT_THAT(traits.max_weight_g, within(1e-6, 0.008 * std::pow(30.7, 3.1)));
  EXPECT_THAT(result.warnings, IsEmpty());
  EXPECT_THAT(growth(samples).warnings, has_text("growth.fit_t0 = true"));
}

TEST(Growth, AgreesWithRsNlsAndLm) {
  const GrowthResult result = growth(read_fish_samples(example("fish")));
  const auto expect_close = [](std::vector<double> got, std::vector<double> expected) {
    for (std::size_t i = 0; i < got.size(); ++i) EXPECT_THAT(got[i], within(1e-5, expected[i])) << i;
  };
  const GrowthCurve& origin = result.curves.at(0);
  expect_close(
      {origin.max_length_mm, origin.max_length_se, origin.growth, origin.growth_se, origin.residual_sd},
      {501.2018814, 4.522523185, 0.2994138384, 0.008155256604, 15.87974327});
  const GrowthCurve& free = result.curves.at(1);
  expect_close({free.max_length_mm, free.max_length_se, free.growth, free.growth_se, free.t0, free.t0_se},
               {503.105207, 5.916790019, 0.2925775258, 0.01503530744, -0.04793661851, 0.08945944599});
  const LengthWeight& weights = result.weights.at(0);
  expect_close({std::log(weights.a), weights.log_a_se, weights.b, weights.b_se, weights.residual_sd},
               {-4.476460181, 0.08762027854, 2.963251331, 0.02415300876, 0.07555804094});
}

TEST(Growth, ASpeciesWithoutACurveIsExplainedAndTheOthersAreFitted) {
  FishSamples samples = fish_on({.max_length_mm = 300, .growth = 0.3}, "sound");
  for (const double age : {1, 2, 3, 4, 5, 6, 7, 8}) {
    samples.fish.push_back({"linear", age, 30 * age});
    samples.fish.push_back({"flat", age, 100});
  }
  samples.fish.push_back({"rare", 2, 100, 9});
  const GrowthResult result = growth(samples);
  EXPECT_THAT(result.warnings,
              AllOf(has_text("linear: length does not rise"), has_text("flat: length does not rise"),
                    has_text("rare: a growth curve needs 5")));
  EXPECT_NEAR(row_with(result.species, &LifeTraits::species, "sound").growth, 0.3, 1e-6);
  EXPECT_THAT(error_of([&] { growth(samples, {.species = "flat"}); }), HasSubstr("nothing can be fitted"));
  EXPECT_THAT(error_of([&] { growth(samples, {.species = "cod"}); }), HasSubstr("flat, linear, rare, sound"));
}

TEST(Growth, ItsTableIsNeverGuessedAt) {
  const Scratch scratch;
  const auto read = [&](const std::string& table, const GrowthSettings& settings = {},
                        const ReadOptions& options = {}) {
    return read_fish_samples(scratch.write("fish.csv", table), settings, options).fish.at(0);
  };
  const Fish fish = read("Age;TL (cm);Weight (kg)\n3;25,5;0,2\n");
  EXPECT_THAT((std::array{fish.age, fish.length_mm, fish.weight_g}),
              Pointwise(DoubleNear(1e-9), {3, 255, 200}));
  EXPECT_EQ(
      read("rings,big\n3,2\n", {.length_unit = LengthUnit::cm}, {.columns = {"age=rings", "length=big"}})
          .length_mm,
      20);
  EXPECT_THAT(read_fish_samples(scratch.write("w.csv", "age,length_mm,wgt_g\n3,20,7\n")).source.warnings,
              has_text("--column weight=NAME"));
  for (const auto& [table, remedy] : {std::pair("age,length\n1,2\n", "growth.length_unit=mm"),
                                      {"length_mm,weight\n1,2\n", "growth.weight_unit=g"},
                                      {"length_mm,site\n1,2\n", "--column age=NAME"},
                                      {"age (days),length_mm\n1,2\n", "not in years"},
                                      {"age,length_mm,count\n1,2,30\n", "one row for each fish"},
                                      {"age,length_mm\n1,20\n-9,30\n", "line 3"},
                                      {"length_mm,weight_g,ovary_kg\n10,20,1\n", "their units"}})
    EXPECT_THAT(error_of([&, text = table] { read(text); }), HasSubstr(remedy));
}

TEST(Growth, FeedsTheEstimatorsWhateverWasNotGiven) {
  const LifeTraits traits = growth(read_fish_samples(example("fish"))).species.at(0);
  const Json estimates = shoal_json(
      "data-poor life-history --set life.estimator_unit=cm --set life.temperature=10 --set life.max_age=20 "
      "--samples " +
      example("fish"))["estimates"];
  const double by_weight =
      -0.2107 - 0.0824 * std::log10(traits.max_weight_g) + 0.6757 * std::log10(traits.growth) + 0.4627;
  EXPECT_THAT(numbers(estimates, "M"),
              Pointwise(DoubleNear(1e-9),
                        {4.899 * std::pow(20, -0.916),
                         4.118 * std::pow(traits.growth, 0.73) * std::pow(traits.max_length_mm / 10, -0.33),
                         std::pow(10, by_weight)}));
  // The examples share their curve, and Z is 0.6.
  EXPECT_NEAR(number(shoal_json(fmt::format("data-poor catch-curve {} --samples {}", example("lengths"),
                                            example("fish")))["Z"]),
              0.6, 0.03);
}

}  // namespace
}  // namespace shoal::test
