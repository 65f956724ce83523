#include "kernels/cpu/com_sir.hpp"

#include "tests/support/json.hpp"

namespace shoal::test {
namespace {

using kernels::cpu::EffortDraw;

/// The method as docs/catch-only.md states it. Returns the squared errors, and sets the last B/K.
double plain_com_sir(const std::vector<double>& catches, const EffortDraw& draw, double& depletion) {
  double squares = 0;
  for (const bool is_scored : {false, true}) {
    double b = draw.k;
    double u = catches[0] / draw.k;
    for (std::size_t t = 1; t < catches.size() + (is_scored ? 0 : 1); ++t) {
      std::tie(b, u) = std::pair(b + draw.r * b * (1 - b / draw.k) - u * b,
                                 u * (1 + draw.x * (b / (draw.a * draw.k) - 1)));
      const double y = 1 - u / 1e-5;
      if (is_scored) u = u < 1e-5 ? 1e-5 / (1 + y + y * y) : std::min(u, 0.99);
      if (b <= 0 || u < 0) return infinity;
      if (is_scored) squares += std::pow(std::log(catches[t] / (u * b)), 2);
    }
    depletion = b / draw.k;
  }
  return squares;
}

TEST(ComSirKernel, AgreesWithPlainCodeOnEveryInstructionSet) {
  // The first catch is so small that many harvest rates start below their floor.
  const std::vector<double> catches{0.02, 30, 55, 80, 100, 90, 70, 60, 40, 45, 30, 20};
  std::vector<std::uint32_t> numbers(1003);
  std::iota(numbers.begin(), numbers.end(), 0);
  for (const auto& set : kernels::cpu::instruction_sets()) {
    SCOPED_TRACE(set.name);
    const std::vector<EffortDraw> draws = kernels::cpu::effort_draws({1, {0.2, 1}, 100}, numbers, set);
    const std::vector<double> errors = kernels::cpu::squared_catch_errors(catches, draws, set);
    const std::vector<double> last = kernels::cpu::scored_depletions(catches, draws, set).back();
    int rejected = 0;
    for (std::size_t i = 0; i < draws.size(); ++i) {
      double depletion = missing;
      const double expected = plain_com_sir(catches, draws[i], depletion);
      if (std::isinf(expected)) {
        EXPECT_EQ(errors[i], infinity) << i;
        ++rejected;
        continue;
      }
      EXPECT_THAT(errors[i], within(1e-9, expected)) << i;
      EXPECT_THAT(last[i], within(1e-9, depletion)) << i;
    }
    EXPECT_GT(rejected, 20);
    EXPECT_THAT(median(column_of(draws, &EffortDraw::k)), within(0.2, 1000));
    EXPECT_NEAR(mean(column_of(draws, &EffortDraw::r)), 0.6, 0.03);
  }
}

TEST(ComSirKernel, MatchesTheAuthorsAtFixedPoints) {
  SHOAL_NEEDS_SHARED();
  const auto set = kernels::cpu::find_instruction_set();
  const Dataset data = read_stocks({shared_path("data/orcs/catch.csv")});
  for (const Json& point : csv_rows(shared_path("reference/catch-only/comsir_points.csv"))) {
    const std::vector<double>& catches = row_with(data.stocks, &Stock::name, text(point["assessid"])).catches;
    const std::vector<EffortDraw> draw{
        {number(point["K"]), number(point["r"]), number(point["a"]), number(point["x"])}};
    const double squares = kernels::cpu::squared_catch_errors(catches, draw, set)[0];
    ASSERT_EQ(std::isfinite(squares), point["passes"] == 1);
    if (std::isinf(squares)) continue;
    EXPECT_NEAR(-squares / (2 * 0.4 * 0.4), number(point["score"]), 1e-6);
    EXPECT_NEAR(2 * kernels::cpu::scored_depletions(catches, draw, set).back()[0],
                number(point["bbmsy_scored_path"]), 1e-6);
  }
}

}  // namespace
}  // namespace shoal::test
