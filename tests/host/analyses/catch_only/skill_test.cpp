#include "shoal/skill.hpp"

#include "host/analyses/common/scoring.hpp"
#include "tests/support/assessed_stocks.hpp"
#include "tests/support/reading.hpp"

namespace shoal::test {
namespace {

TEST(Skill, ScoresAColumnOfEstimatesInTheLastAssessedYear) {
  const auto settings = settings_with<SkillSettings>({R"(skill.methods=["mine", "theirs"])"});
  ReadOptions options;
  settings.add_columns(options);
  const Dataset data = read_text(
      "stock,year,catch,bbmsy,mine,theirs\n"
      "a,2000,1,0.4,0.2,0.4\na,2001,1,,9,9\nb,2000,1,0.4,0.6,0.4\nc,2000,1,1,1.1,1\nd,2000,1,2,1,\ne,2000,1,,"
      "1,1\n",
      options);
  const SkillResult result = skill(data, {}, settings);
  const StatusSkill& mine = result.methods.at(0).own;
  EXPECT_THAT((std::array{mine.accuracy, mine.over_found, mine.too_optimistic, mine.too_pessimistic,
                          mine.bias, mine.error}),
              Pointwise(DoubleNear(1e-12), {0.5, 0.5, 0.25, 0.25, -0.2, 0.5}));
  EXPECT_NEAR(mine.kappa, (0.5 - 5.0 / 16) / (1 - 5.0 / 16), 1e-12);
  EXPECT_EQ(result.methods.at(0).common.stocks, 3);
  EXPECT_EQ(result.methods.at(1).own.kappa, 1);
  EXPECT_EQ(result.methods.at(2).own.accuracy, 0.25);
  EXPECT_THAT(result.warnings, AllOf(has_text("theirs is scored without d"), has_text("left out: e")));
  EXPECT_THAT(conclusion_of(output_of(result)), HasSubstr("does not show that any method does better"));
}

TEST(Skill, ScoresWhatEachCommandGives) {
  const Dataset data = read_example<SkillSettings>("assessed");
  const ScoredStocks scored = read_scored_stocks(example("scored"));
  const SkillResult result =
      skill(data, {.orcs = {scored, read_orcs_model()}},
            settings_with<SkillSettings>({R"(skill.methods=["MPRM", "ssp2013"])", "sscom.chains=2"}));
  const auto last_of = [&](std::size_t method) { return result.estimates.at(24 * method + 23); };
  EXPECT_EQ(last_of(0).b_over_bmsy, mprm(data).stocks.back().b_over_bmsy);
  EXPECT_EQ(last_of(1).status, status_plots(data).stocks.back().ssp2013_class);
  EXPECT_EQ(last_of(2).status, orcs(scored).stocks.at(23).probabilities.likeliest);
  EXPECT_EQ(last_of(3).status, orcs(scored).stocks.at(23).original_class);
  EXPECT_THAT(result.warnings, has_text("no effect unless sscom is scored"));
  const auto refused = [&](const char* method) {
    return error_of(
        [&] { skill(data, {}, settings_with<SkillSettings>({fmt::format("skill.methods={}", method)})); });
  };
  EXPECT_THAT(refused("zbrt"), HasSubstr("neither a method nor a column"));
  EXPECT_THAT(refused("orcs"), HasSubstr("--attributes"));
}

TEST(Skill, MatchesTheReferenceOnTheStoredEstimates) {
  SHOAL_NEEDS_SHARED();
  const Json stored = csv_rows(catch_only_reference("stored_estimates.csv"));
  int methods = 0;
  for (const Json& expected : csv_rows(catch_only_reference("skill.csv"))) {
    const std::string method = text(expected["method"]);
    if (!stored[0].contains(method)) continue;
    ++methods;
    std::vector<ScoredEstimate> estimates;
    for (const Json& row : stored) {
      const double ratio = number(row[method]);
      if (present(ratio))
        estimates.push_back(
            {.assessed = number(row["assessed"]), .b_over_bmsy = ratio, .status = class_of_ratio(ratio)});
    }
    Json got = json_of(status_skill(estimates));
    got["overexploited_found"] = got["over_found"];
    for (const char* field :
         {"stocks", "accuracy", "kappa", "overexploited_found", "bias", "error", "rank_correlation"})
      EXPECT_NEAR(number(got[field]), number(expected[field]), 5.1e-5) << method << " " << field;
  }
  EXPECT_EQ(methods, 9);
}

}  // namespace
}  // namespace shoal::test
