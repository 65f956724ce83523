#include "host/analyses/catch_only/mprm.hpp"

#include "tests/support/assessed_stocks.hpp"
#include "tests/support/reading.hpp"

namespace shoal::test {
namespace {

TEST(Mprm, ItsTermsAreThoseOfTheCatch) {
  const std::vector<MprmTerms> terms = mprm_terms_of({1, 2, 5, 3, 4, 10, 10});
  ASSERT_EQ(terms.size(), 3);
  EXPECT_THAT(terms[0], Pointwise(DoubleNear(1e-12), {0.4, 0.3, 0.5, 0.2, 0.1, 0.8, 3.0, 0.5, 6.0, 0.14}));
}

TEST(Mprm, TrainingRecoversKnownCoefficients) {
  const MprmTerms truth{-0.2, 0.2, 0.1, -0.1, -0.3, 1.2, 0.003, 0.5, 0.01, 0.4};
  Dataset data = read_example<MprmTrainingSettings>("assessed");
  for (Stock& stock : data.stocks) {
    const double intercept = stock.attributes.at("species_group").starts_with("Cods") ? -1.5 : -0.5;
    std::size_t t = mprm_lags;
    for (const MprmTerms& terms : mprm_terms_of(stock.catches))
      stock.covariates.at("bbmsy")[t++] =
          std::exp(std::inner_product(terms.begin(), terms.end(), truth.begin(), intercept));
  }
  const MprmModel model = train_mprm(data).model;
  EXPECT_THAT(model.by_group.coefficients, Pointwise(DoubleNear(1e-7), truth));
  EXPECT_THAT(column_of(model.by_group.intercepts, &GroupIntercept::intercept),
              Pointwise(DoubleNear(1e-7), {-1.5, -0.5, -0.5}));
  EXPECT_EQ(model.skill.accuracy, 1);
  EXPECT_THAT(mprm(data, model).stocks.at(3).b_over_bmsy,
              within(1e-7, data.stocks[3].covariates.at("bbmsy").back()));

  EXPECT_THAT(mprm(read_stocks({example("catch")}), model).warnings, has_text("trained on 30 at most"));

  data.stocks.resize(2);
  EXPECT_THAT(error_of([&] { train_mprm(data); }), HasSubstr("Add stocks"));
  data.stocks[0].covariates.at("bbmsy").assign(30, 1);
  data.stocks.pop_back();
  EXPECT_THAT(error_of([&] { train_mprm(data); }), HasSubstr("the same in every year"));
  EXPECT_THAT(error_of([] { train_mprm(read_stocks({example("catch")})); }), HasSubstr("column bbmsy"));
}

TEST(Mprm, AnUnknownOrThinSpeciesGroupIsNamedAndTheStockStillRuns) {
  Dataset data = read_stocks({example("catch")});
  data.stocks[0].attributes["species_group"] = "Dragons";
  data.stocks[1].attributes["species_group"] = "shads";
  const MprmResult result = mprm(data, read_mprm_model(), {.species_group = "cods hakes haddocks"});
  EXPECT_EQ(result.stocks[0].b_over_bmsy, mprm(read_stocks({example("catch")})).stocks[0].b_over_bmsy);
  EXPECT_EQ(result.stocks[2].species_group, "Cods, hakes, haddocks");
  EXPECT_THAT(result.warnings, Contains(AllOf(HasSubstr("synthetic grunt (\"Dragons\")"),
                                              HasSubstr("\"Tunas, bonitos, billfishes\""))));
  EXPECT_THAT(result.warnings, has_text("one or two assessed stocks for synthetic mullet (Shads)"));
}

void expect_coefficients(const MprmRegression& regression, const std::string& column) {
  const auto expected = by_key(csv_rows(catch_only_reference("mprm_coefficients.csv")), "term");
  const auto close_to = [&](const std::string& term) {
    return within(1e-8, number(expected.at(term)[column]));
  };
  for (std::size_t i = 0; i < mprm_terms.size(); ++i)
    EXPECT_THAT(regression.coefficients[i], close_to(mprm_terms[i]));
  for (const GroupIntercept& group : regression.intercepts)
    EXPECT_THAT(group.intercept,
                close_to(group.species_group.empty() ? "intercept" : "group: " + group.species_group));
  EXPECT_THAT(regression.residual_sd, close_to("residual_sd"));
}

TEST(Mprm, TheTrainedAndTheShippedModelMatchTheReference) {
  SHOAL_NEEDS_SHARED();
  ReadOptions options{.stock_table = shared_path("data/ram-status/stocks.csv")};
  MprmTrainingSettings().add_columns(options);
  const MprmModel trained =
      train_mprm(read_stocks({shared_path("data/ram-status/series.csv")}, options)).model;
  for (const MprmModel& model : {trained, read_mprm_model()}) {
    EXPECT_EQ(model.rows, 13986);
    EXPECT_EQ(model.by_group.intercepts.size(), 18);
    expect_coefficients(model.by_group, "no_max_catch");
    expect_coefficients(model.no_group, "no_group");
    EXPECT_NEAR(model.skill.kappa, 0.1077, 5e-5);
    EXPECT_NEAR(model.skill.error, 0.5185, 5e-5);
  }
}

TEST(Mprm, PredictsEachYearOfTheReferenceStocks) {
  SHOAL_NEEDS_SHARED();
  Dataset data = three_reference_stocks();
  const Json expected = csv_rows(catch_only_reference("mprm_predictions.csv"));
  for (const char* column : {"no_max_catch", "no_group"}) {
    const MprmResult result = mprm(data);
    ASSERT_EQ(result.years.size(), expected.size());
    for (const Json& row : expected) {
      const auto is_it = [&](const YearDepletion& year) {
        return row["assessid"] == year.stock && year.year == row["year"];
      };
      EXPECT_THAT(std::find_if(result.years.begin(), result.years.end(), is_it)->b_over_bmsy,
                  within(1e-8, number(row[column])));
    }
    for (Stock& stock : data.stocks) stock.attributes.clear();
  }
}

}  // namespace
}  // namespace shoal::test
