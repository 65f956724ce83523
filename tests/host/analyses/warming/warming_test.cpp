#include "host/analyses/warming/data.hpp"
#include "host/analyses/warming/laplace.hpp"
#include "host/core/files.hpp"
#include "tests/support/json.hpp"
#include "tests/support/reading.hpp"
#include "tests/support/warming_stocks.hpp"

namespace shoal::test {
namespace {

Laplace laplace_of(const std::vector<Observations>& data, std::size_t groups, double shape = 0.2,
                   double capacity_limit = 4.999) {
  std::vector<StockModel> stocks;
  for (const Observations& stock : data)
    stocks.emplace_back(stock, shape, capacity_limit).group = groups == 0 ? 0 : stock.group;
  return {stocks, std::max<std::size_t>(groups, 1), groups > 0};
}

double& variable_of(Parameters& parameters, std::size_t index) {
  const auto within_block = static_cast<Eigen::Index>(index % 3);
  return index / 3 < parameters.stocks.size() ? parameters.stocks[index / 3][within_block]
                                              : parameters.global[within_block];
}

TEST(Warming, TheGradientAndTheNewtonStepMatchDifferences) {
  std::vector<double> thetas;
  Laplace laplace =
      laplace_of(warming_stocks(20, thetas), 2, 0.2, 1.1);  // This limit on K activates the penalty.
  Parameters at{std::vector<StockParameters>(20, {0.2, -1.25, -3.8}), {0.05, 0.25, 0.2}};
  const auto gradient_at = [&](const Parameters& parameters) {
    laplace.expand(parameters, laplace.modes(parameters));
    return laplace.gradient();
  };
  Parameters gradient = gradient_at(at);
  Parameters step = laplace.step(50).value();
  Parameters ahead = at;
  Parameters behind = at;
  constexpr double h = 1e-5;
  for (std::size_t i = 0; i < 63; ++i) {
    Parameters up = at;
    Parameters down = at;
    variable_of(up, i) += h;
    variable_of(down, i) -= h;
    EXPECT_NEAR(variable_of(gradient, i),
                (laplace.modes(up).objective - laplace.modes(down).objective) / (2 * h), 1e-5)
        << i;
    variable_of(ahead, i) += h * variable_of(step, i);
    variable_of(behind, i) -= h * variable_of(step, i);
  }
  // The step solves (Hessian + 50) step = -gradient.
  ahead = gradient_at(ahead);
  behind = gradient_at(behind);
  for (std::size_t i = 0; i < 63; ++i) {
    EXPECT_NEAR((variable_of(ahead, i) - variable_of(behind, i)) / (2 * h) + 50 * variable_of(step, i),
                -variable_of(gradient, i), 1e-3)
        << i;
  }
}

TEST(Warming, RecoversKnownParametersWithHonestErrors) {
  std::vector<double> thetas;
  const WarmingFit fit = fit_warming(warming_stocks(500, thetas), {.groups = 50});
  ASSERT_EQ(fit.failure + fit.boundary, "");
  EXPECT_NEAR(fit.mean.value, 0.1, 3 * fit.mean.error);
  EXPECT_NEAR(fit.sd_stock, 0.2, 0.02);
  EXPECT_NEAR(fit.sd_group, 0.3, 0.08);
  StockParameters average = StockParameters::Zero();
  std::vector<double> z;
  for (std::size_t i = 0; i < thetas.size(); ++i) {
    average += StockParameters(fit.stocks[i].data()) / 500;
    z.push_back((fit.effects[i].value - thetas[i]) / fit.effects[i].error);
  }
  EXPECT_NEAR(std::exp(average[0]), 1.2, 0.02);
  EXPECT_NEAR(std::exp(average[1]), 0.3, 0.01);
  EXPECT_NEAR(std::exp(average[2]), 0.02, 0.001);
  EXPECT_NEAR(standard_deviation(z), 1, 0.12);
}

TEST(Warming, ABoundaryIsNamedAndNeverShownAsAResult) {
  std::string table = read_bytes(example("series"));
  for (int t = 0; t < 30; ++t)
    table += fmt::format("dwindling,{},{},0,{},north\n", 1980 + t, 1000 - 30 * t + 9 * std::sin(t * t),
                         std::cos(t));
  EXPECT_THAT([&] { warming(read_text(table, {.covariates = {"sst"}})); },
              ::testing::ThrowsMessage<RunError>(
                  AllOf(HasSubstr("boundary"), HasSubstr("dwindling"), HasSubstr("--exclude"))));

  std::vector<double> thetas;
  std::vector<Observations> twins = warming_stocks(10, thetas);
  for (std::size_t i = 0; i < 10; ++i) twins.emplace_back(Observations(twins[i])).group = 1;
  EXPECT_EQ(fit_warming(twins, {.groups = 2}).boundary, "sd_group");
}

TEST(Warming, OnlyThePublishedPenaltyDependsOnTheOrderOfTheStocks) {
  const Dataset forward = example_series();
  Dataset reversed = forward;
  for (Stock& stock : reversed.stocks) stock.file_order = forward.stocks.size() - 1 - stock.file_order;
  const auto likelihood = [](const Dataset& data, Penalty penalty) {
    return warming(data, {.penalty = penalty, .capacity_limit = 1}).negative_log_likelihood;
  };
  EXPECT_EQ(likelihood(forward, Penalty::equal), likelihood(reversed, Penalty::equal));
  EXPECT_NE(likelihood(forward, Penalty::published), likelihood(reversed, Penalty::published));
}

TEST(Warming, NullsAndTheHindcastAreSensible) {
  const WarmingResult result =
      warming_with_hindcast(example_series(), example_series(),
                            {.groups = {"region"}, .nulls = 20, .hindcast = {.years = {1980, 2019}}});
  ASSERT_EQ(result.nulls.size(), 3);
  for (const NullTest& null : result.nulls) {
    EXPECT_EQ(null.draws, 20);
    EXPECT_LT(null.null_median, null.observed);
  }
  const Hindcast hindcast = result.hindcast.value_or(Hindcast());
  EXPECT_EQ(hindcast.total.share_outside_fitted, 0);
  ASSERT_EQ(hindcast.years.size(), 40);
  for (const HindcastYear& year : hindcast.years)
    EXPECT_TRUE(year.low < year.plug_in && year.plug_in < year.high);
}

class RamSst : public ::testing::Test {
 protected:
  void SetUp() override {
    SHOAL_NEEDS_SHARED();
    ReadOptions options;
    options.stock_table = shared_path("data/ram-sst/stocks.csv");
    options.covariates = {"sst"};
    options.attributes = {"lme", "family", "fao_area", "order", "method", "method_specific"};
    stocks = read_stocks({shared_path("data/ram-sst/series.csv")}, options).stocks;
  }

  /// Prepares the data and the model that a name such as "lme_p0.2_null1" describes.
  std::pair<WarmingData, WarmingModel> prepared(const std::string& name) {
    const std::size_t shape = name.rfind("_p");
    const std::string structure = name.substr(0, shape);
    std::vector<LeftOut> left_out;
    WarmingData data = warming_data(stocks, {.penalty = Penalty::published}, left_out);
    data.group_by(structure == "sst" || structure == "nosst" ? "" : structure);
    if (contains(name, "null")) {
      ReadOptions options;
      options.covariates = {name.substr(name.size() - 5)};
      const std::vector<Stock> nulls =
          read_stocks({shared_path("data/ram-sst/sst_null.csv")}, options).stocks;
      for (std::size_t i = 0; i < nulls.size(); ++i) {
        std::vector<double>& covariate = data.observations[i].covariate =
            present_values(nulls[i].covariates.begin()->second);
        const double centre = mean(covariate);
        for (double& value : covariate) value -= centre;
      }
    }
    return {data, {std::stod(name.substr(shape + 2)), 4.999, structure != "nosst", data.groups.size()}};
  }

  std::vector<Stock> stocks;
};

TEST_F(RamSst, AllSixModelsMatchTmb) {
  const Json estimates = csv_rows(shared_path("reference/warming/stock_estimates.csv"));
  for (const Json& expected : csv_rows(shared_path("reference/warming/models.csv"))) {
    SCOPED_TRACE(text(expected["model"]));
    const auto [data, model] = prepared(text(expected["model"]));
    const WarmingFit fit = fit_warming(data.observations, model);
    ASSERT_EQ(fit.failure + fit.boundary, "");
    EXPECT_NEAR(fit.negative_log_likelihood, number(expected["nll"]), 1e-3);
    EXPECT_NEAR(fit.aic(), number(expected["aic"]), 2e-3);
    const double start = model.has_covariate ? std::exp(-1.25) : 0;
    const Parameters at_start{std::vector<StockParameters>(235, {std::log(1.5), std::log(0.4), -2.5}),
                              {0, start, model.groups > 0 ? start : 0}};
    EXPECT_NEAR(laplace_of(data.observations, model.groups, model.shape).modes(at_start).objective,
                number(expected["nll_at_start"]), 1e-4);
    for (const Json& row : estimates) {
      if (row["model"] != expected["model"]) continue;
      const auto i = std::find_if(stocks.begin(), stocks.end(),
                                  [&](const Stock& stock) { return row["stock"] == stock.name; }) -
                     stocks.begin();
      EXPECT_THAT(std::exp(fit.stocks[i][0]), within(0.005, number(row["K"])));
      EXPECT_THAT(std::exp(fit.stocks[i][1]), within(0.005, number(row["r"])));
      EXPECT_THAT(std::exp(fit.stocks[i][2]), within(0.001, number(row["sigma"])));
      if (!model.has_covariate) continue;
      EXPECT_NEAR(fit.effects[i].value, number(row["theta"]), 1e-4);
      EXPECT_THAT(fit.effects[i].error, within(0.003, number(row["se_theta"])));
    }
    if (!model.has_covariate) continue;
    EXPECT_NEAR(fit.mean.value, number(expected["mu"]), 1e-4);
    EXPECT_THAT(fit.mean.error, within(0.003, number(expected["se_mu"])));
    EXPECT_THAT(fit.sd_stock, within(0.001, number(expected["sd_stock"])));
    EXPECT_EQ(fit.significant(1, 1.96), expected["n_positive"]);
    EXPECT_EQ(fit.significant(-1, 1.96), expected["n_negative"]);
  }
}

TEST_F(RamSst, EveryOtherGroupingAndNullHasTheReferenceLikelihood) {
  for (const Json& expected : csv_rows(shared_path("reference/warming/model_comparison.csv"))) {
    const auto [data, model] = prepared(text(expected["model"]));
    EXPECT_NEAR(fit_warming(data.observations, model).negative_log_likelihood, number(expected["refit_nll"]),
                1e-3)
        << expected["model"];
  }
}

TEST_F(RamSst, TheGroupMeansAndTheHindcastMatch) {
  const Dataset climate = read_stocks({shared_path("data/ram-sst/sst.csv")}, {.covariates = {"sst"}});
  const Json result =
      json_of(warming_with_hindcast({stocks}, climate, {.penalty = Penalty::published, .groups = {"lme"}}));
  EXPECT_THAT(number(result["sd_group"]), within(0.001, 0.1745441334));
  const auto groups = by_key(result["groups"], "group");
  for (const Json& row : csv_rows(shared_path("reference/warming/lme_means.csv"))) {
    EXPECT_NEAR(number(groups.at(text(row["lme"]))["theta"]), number(row["mean"]), 1e-4);
    EXPECT_THAT(number(groups.at(text(row["lme"]))["theta_se"]), within(0.003, number(row["se"])));
  }
  const Json& hindcast = result["hindcast"];
  const Json years = csv_rows(shared_path("reference/warming/hindcast_total.csv"));
  for (std::size_t i = 0; i < years.size(); ++i) {
    for (const auto& [key, column, share] : {std::tuple("plug_in", "plug_in", 5e-4),
                                             {"median", "boot_median", 0.004},
                                             {"low", "boot_q025", 0.01},
                                             {"high", "boot_q975", 0.01}}) {
      EXPECT_THAT(number(hindcast["years"][i][key]), within(share, number(years[i][column])));
    }
  }
  const Json expected = json_file(shared_path("reference/warming/hindcast.json"));
  for (const auto& [key, name, points] : {std::tuple("plug_in", "plug_in", 0.02),
                                          {"independent", "bootstrap_independent_100000", 0.15},
                                          {"joint", "bootstrap_joint_100000", 0.15}}) {
    EXPECT_NEAR(number(hindcast[key]["pct_of_late"]), number(expected[name]["pct_of_late"]), points);
    EXPECT_THAT(number(hindcast[key]["theil_sen_per_decade"]),
                within(0.03, number(expected[name]["theil_sen_t_per_decade"])));
  }
  EXPECT_NEAR(number(hindcast["joint"]["share_declining"]), 0.948, 0.008);
  const auto by_group = by_key(hindcast["groups"], "group");
  for (const Json& row : csv_rows(shared_path("reference/warming/hindcast_lme.csv"))) {
    EXPECT_NEAR(number(by_group.at(text(row["lme"]))["plug_in"]["pct_of_early"]), number(row["pct_of_early"]),
                0.02);
  }
}

}  // namespace
}  // namespace shoal::test
