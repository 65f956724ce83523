#include "kernels/series/periodogram.hpp"

#include "tests/support/json.hpp"

namespace shoal::test {
namespace {

TEST(Periodogram, AStraightLineHasNoExponent) {
  std::vector<double> line(40);
  std::iota(line.begin(), line.end(), 0.3);
  EXPECT_FALSE(present(kernels::periodogram_exponent(line)));
  line[7] += 1e-6;
  EXPECT_TRUE(present(kernels::periodogram_exponent(line)));
}

TEST(Periodogram, GivesSciPysExponentAtEveryLength) {
  const std::vector<double> biomass = example_series().stocks.at(0).biomass;
  const Json answers = json_file(source_path("tests/answers/answers.json"))["exponent_by_length"];
  ASSERT_GT(answers.size(), 30);
  for (const auto& answer : answers.items()) {
    EXPECT_NEAR(kernels::periodogram_exponent(std::span(biomass).first(std::stoi(answer.key()))),
                number(answer.value()), 1e-9)
        << answer.key();
  }
}

}  // namespace
}  // namespace shoal::test
