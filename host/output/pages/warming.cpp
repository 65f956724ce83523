#include "shoal/warming.hpp"

#include "host/output/pages/figures.hpp"
#include "host/output/presentation.hpp"

namespace shoal {
namespace {

std::string fixed_point(const Value& value) {
  return present(value.number()) ? fmt::format("{:.2f}", value.number()) : "n/a";
}

std::vector<TextTable> effect_tables(const WarmingResult& result) {
  TextTable models{"Models", 40};
  for (const ComparedModel& row : result.models) {
    models.add({{result.settings.covariate, row.covariate},
                {"shape", row.shape},
                {"nested by", row.grouping},
                {"NLL", row.negative_log_likelihood, fixed_point},
                {"AIC", row.aic, fixed_point},
                {"ΔAIC", row.delta_aic, fixed_point},
                {"status", row.status}});
  }
  TextTable groups{"Groups", TextTable::only_in_report};
  for (const GroupEffect& row : result.groups) {
    groups.add({{"group", row.group},
                {"stocks", row.stocks},
                {"θ", row.effect.theta},
                {"its SE", row.effect.theta_se},
                {"significant", row.effect.significant}});
  }
  TextTable stocks{"Stocks", TextTable::only_in_report};
  for (const StockEffect& row : result.stocks) {
    stocks.add({{"stock", row.stock},
                {"group", row.group},
                {"θ", row.effect.theta},
                {"its SE", row.effect.theta_se},
                {"significant", row.effect.significant},
                {"r", row.r},
                {"K", row.capacity},
                {"MSY", row.msy}});
  }
  return {models, groups, stocks};
}

void add_nulls(Page& page, const std::vector<NullTest>& nulls) {
  if (nulls.empty()) {
    page.notes.emplace_back(
        "--nulls 100 tests whether a made-up covariate would give as many significant stocks.");
    return;
  }
  TextTable table{"Significant stocks under each null"};
  for (const NullTest& row : nulls) {
    table.add({{"null", row.null},
               {"draws", row.draws},
               {"on a boundary", row.on_boundary},
               {"observed", row.observed},
               {"median", row.null_median},
               {"95th percentile", row.null_q95},
               {"P", row.p, shown_p},
               {"P by likelihood", row.likelihood_p, shown_p}});
  }
  page.tables.push_back(table);
  page.conclusion.push_back(fmt::format(
      "The chance of as many significant stocks from a made-up covariate is {} or less under each null.",
      shown_p(quantile(column_of(nulls, &NullTest::p), 1))));
}

void add_hindcast(Page& page, const Hindcast& hindcast, int period) {
  const DrawnYieldChange& total = hindcast.total.independent;
  const int first_year = hindcast.years.at(0).year;
  page.conclusion.push_back(fmt::format(
      "From the first {} to the last of {}-{}, total sustainable yield changed by {:+.1f}% (95% of draws: "
      "{:+.1f} to {:+.1f}%). {} of the stock-years lie outside the range that was fitted.",
      counted(period, "year"), first_year, hindcast.years.back().year, total.pct_of_early,
      total.pct_of_early_low, total.pct_of_early_high, shown_percent(hindcast.total.share_outside_fitted)));
  TextTable table{"Hindcast by group", TextTable::only_in_report};
  for (const HindcastTotal& row : hindcast.groups) {
    const DrawnYieldChange& change = row.independent;
    table.add({{"group", row.group},
               {"stocks", row.stocks},
               {"early MSY", change.mean_early},
               {"late MSY", change.mean_late},
               {"change, %", change.pct_of_early},
               {"95% from", change.pct_of_early_low},
               {"to", change.pct_of_early_high},
               {"slope a decade", change.theil_sen_per_decade},
               {"outside the fitted range", row.share_outside_fitted, shown_percent}});
  }
  page.tables.push_back(table);
}

Page warming_page(const WarmingResult& result) {
  const std::string& covariate = result.settings.covariate;
  Page page{
      .title = fmt::format("Productivity and {}: {}", covariate, counted(result.stocks.size(), "stock")),
      .tables = effect_tables(result)};
  if (result.grouping) page.title += ", nested by " + *result.grouping;
  page.conclusion = {fmt::format(
      "Higher {} significantly raises production in {} and lowers it in {}, with no correction for multiple "
      "tests. The mean effect is {} (standard error {}).",
      covariate, counted(result.positive, "stock"), result.negative, shown(result.mu), shown(result.mu_se))};
  add_nulls(page, result.nulls);
  if (result.hindcast) add_hindcast(page, *result.hindcast, result.settings.hindcast.period);
  return page;
}

void take_changes(const HindcastTotal& total, const TakeRow& take) {
  const auto take_method = [&](const Value& method, Field change) {
    take(row_of({cell("group", total.group), cell("method", method), change}));
  };
  take_method("plug_in", total.plug_in);
  take_method("independent", total.independent);
  take_method("joint", total.joint);
}

}  // namespace

Output output_of(const WarmingResult& result) {
  const RowSource hindcast_years = [&result](const TakeRow& take) {
    for (const auto* years : {&result.hindcast.value().years, &result.hindcast.value().group_years}) {
      for (const HindcastYear& year : *years) take(row_of({year}));
    }
  };
  const RowSource hindcast_changes = [&result](const TakeRow& take) {
    take_changes(result.hindcast.value().total, take);
    for (const HindcastTotal& group : result.hindcast.value().groups) take_changes(group, take);
  };
  const bool has_hindcast = result.hindcast.has_value();
  return with_tables(
      presentation_of("warming", result, warming_page, warming_figures),
      {csv_file("models.csv", result.models), csv_file("stocks.csv", result.stocks),
       csv_file("groups.csv", result.groups), csv_file("nulls.csv", result.nulls),
       csv_file("null_draws.csv", result.null_draws), csv_file("hindcast.csv", has_hindcast, hindcast_years),
       csv_file("hindcast_change.csv", has_hindcast, hindcast_changes), left_out_file(result)});
}

}  // namespace shoal
