#include "shoal/warming.hpp"

#include "host/output/pages/figures.hpp"
#include "host/output/pages/p_wording.hpp"
#include "host/output/pages/words.hpp"
#include "host/output/presentation.hpp"

namespace shoal {
namespace {

std::string fixed_point(const Value& value) {
  return present(value.number()) ? fmt::format("{:.2f}", value.number()) : "n/a";
}

const char* sign_words(const WarmingEffect& effect) {
  if (effect.significant == 0) return "no";
  return effect.significant > 0 ? "positive" : "negative";
}

std::vector<TextTable> effect_tables(const WarmingResult& result) {
  TextTable models{"Models", 40};
  for (const ComparedModel& row : result.models) {
    models.add({{"with " + result.settings.covariate, row.covariate},
                {"shape", row.shape},
                {"nested by", row.grouping},
                TextCell("minus log likelihood", row.negative_log_likelihood, fixed_point).if_room(),
                {"AIC", row.aic, fixed_point},
                {"AIC beyond the best", row.delta_aic, fixed_point},
                {"status", row.status}});
  }
  TextTable groups{"Groups", TextTable::only_in_report};
  for (const GroupEffect& row : result.groups) {
    groups.add({{"group", row.group},
                {"stocks", row.stocks},
                {"effect θ", row.effect.theta},
                {"standard error", row.effect.theta_se},
                {"significant", Value(sign_words(row.effect))}});
  }
  TextTable stocks{"Stocks", TextTable::only_in_report};
  for (const StockEffect& row : result.stocks) {
    stocks.add({{"stock", row.stock},
                {"group", row.group},
                {"effect θ", row.effect.theta},
                {"standard error", row.effect.theta_se},
                {"significant", Value(sign_words(row.effect))},
                {"growth rate r", row.r},
                {"capacity K, over the highest biomass", row.capacity},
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
  TextTable table{"Stocks with a significant effect, under the real and made-up covariates"};
  for (const NullTest& row : nulls) {
    table.add({{"made-up covariate", row.null, spaced},
               {"draws", row.draws},
               TextCell("with no variance between stocks", row.on_boundary).if_room(),
               {"real", row.observed},
               {"made-up median", row.null_median},
               {"95th percentile", row.null_q95},
               RankedP{row.p, row.draws}.cell("P"),
               RankedP{row.likelihood_p, row.draws}.cell("P by likelihood")});
  }
  page.tables.push_back(table);
  const NullTest weakest =
      sorted_by(nulls, [](const NullTest& row) { return std::fmin(row.p, infinity); }).back();
  const RankedP largest{weakest.p, weakest.draws, "draw"};
  const char* verdict =
      largest.p <= setting::default_significance
          ? "More stocks have a significant effect than made-up covariates give"
          : "This does not show that there are more significant stocks than a made-up covariate gives";
  page.conclusion.push_back(
      fmt::format("{}: over the {} kinds, the largest P is {}.", verdict, nulls.size(), largest.text()));
  if (!largest.can_reach(setting::default_significance))
    page.conclusion.emplace_back("Too few draws were made to show that. Raise --nulls.");
}

void add_hindcast(Page& page, const Hindcast& hindcast, int period) {
  const DrawnYieldChange& total = hindcast.total.independent;
  const bool allows_no_change = total.pct_of_early_low <= 0 && total.pct_of_early_high >= 0;
  const int first_year = hindcast.years.at(0).year;
  page.conclusion.push_back(fmt::format(
      "If these associations are causal, then from the first {} to the last of {}-{} total sustainable "
      "yield changed by {:+.1f}% (95% of draws: {:+.1f} to {:+.1f}%{}). {} of the stock-years lie outside "
      "the range that was fitted.",
      counted(period, "year"), first_year, hindcast.years.back().year, total.pct_of_early,
      total.pct_of_early_low, total.pct_of_early_high, allows_no_change ? ", which includes no change" : "",
      shown_percent(hindcast.total.share_outside_fitted)));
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
  const bool is_mean_significant = std::abs(result.mu) > result.settings.z * result.mu_se;
  page.conclusion = {
      fmt::format("Higher {} goes with significantly higher production in {} and with lower in {}, with no "
                  "correction for multiple tests. These are associations: whatever else changed with {} "
                  "could account for them.",
                  covariate, counted(result.positive, "stock"), result.negative, covariate),
      fmt::format("The mean effect is {} in log production per {} (standard error {}){}.", shown(result.mu),
                  covariate_unit(result.settings), shown(result.mu_se),
                  is_mean_significant ? "" : ", which cannot be told from zero")};
  page.method = {
      fmt::format("After Free (2018), each stock's surplus production was fitted as the curve of Pella and "
                  "Tomlinson (1969), of shape {}, times exp(θx), where x is {} less its mean. The effects "
                  "θ are random about {}, and were integrated out by Laplace's approximation. One is "
                  "significant beyond {} standard errors.",
                  result.settings.shape, covariate,
                  result.grouping ? "means for each " + *result.grouping : "one mean", result.settings.z)};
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
