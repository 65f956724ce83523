#include "host/analyses/warming/page.hpp"
#include "host/analyses/randomization/page_p_values.hpp"
#include "host/report/presentation.hpp"
#include "host/report/stock_names.hpp"
#include "host/report/words.hpp"

namespace shoal {
namespace {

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
                TextCell("minus log likelihood", row.negative_log_likelihood, shown_hundredths).if_room(),
                {"AIC", row.aic, shown_hundredths},
                {"AIC beyond the best", row.delta_aic, shown_hundredths},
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

/// The conclusion uses the null with the largest P value. For a single stock, the count of significant stocks
/// says little, so the P value from the likelihood is used.
void conclude_from_nulls(Page& page, const std::vector<NullTest>& nulls, bool is_one_stock) {
  const auto p_of = is_one_stock ? &NullTest::likelihood_p : &NullTest::p;
  const NullTest weakest =
      sorted_by(nulls, [&](const NullTest& row) { return std::fmin(row.*p_of, infinity); }).back();
  const RankedP largest{weakest.*p_of, weakest.draws, "draw"};
  const bool is_shown = largest.p <= setting::default_significance;
  const char* by_count =
      is_shown ? "More stocks have a significant effect than made-up covariates give"
               : "This does not show that there are more significant stocks than a made-up covariate gives";
  const char* by_likelihood =
      is_shown ? "The real covariate fits better than made-up ones"
               : "This does not show that the real covariate fits better than a made-up one";
  page.conclusion.push_back(fmt::format("{}: over the {} kinds, the largest P is {}.",
                                        is_one_stock ? by_likelihood : by_count, nulls.size(),
                                        largest.text()));
  if (!largest.can_reach(setting::default_significance))
    page.conclusion.push_back("Too few draws were made to show that. Raise " + option("--nulls") + ".");
}

void add_nulls(Page& page, const WarmingResult& result) {
  const std::vector<NullTest>& nulls = result.nulls;
  if (nulls.empty()) {
    page.notes.push_back(option("--nulls", "100") +
                         " tests whether a made-up covariate would give as many significant stocks.");
    return;
  }
  TextTable table{"Stocks with a significant effect, under the real and made-up covariates"};
  for (const NullTest& row : nulls) {
    table.add(
        {{"made-up covariate", row.null, spaced},
         {"draws", row.draws},
         TextCell(result.pooled ? "with no variance between stocks" : "with failed stocks", row.on_boundary)
             .if_room(),
         {"real", row.observed},
         {"made-up median", row.null_median},
         {"95th percentile", row.null_q95},
         RankedP{row.p, row.draws}.cell("P"),
         RankedP{row.likelihood_p, row.draws}.cell("P by likelihood")});
  }
  page.tables.push_back(table);
  conclude_from_nulls(page, nulls, result.stocks.size() == 1);
}

std::string counts_sentence(const WarmingResult& result) {
  return fmt::format(
      "Higher {} goes with significantly higher production in {} and with lower in {}, with no "
      "correction for multiple tests. These are associations: whatever else changed with {} "
      "could account for them.",
      result.settings.covariate, counted(result.positive, "stock"), result.negative,
      result.settings.covariate);
}

Names pooled_conclusion(const WarmingResult& result) {
  const bool is_mean_significant = std::abs(result.mu) > result.settings.z * result.mu_se;
  return {counts_sentence(result),
          fmt::format("The mean effect is {} in log production per {} (standard error {}){}.",
                      shown(result.mu), covariate_unit(result.settings), shown(result.mu_se),
                      is_mean_significant ? "" : ", which cannot be told from zero")};
}

Names unpooled_conclusion(const WarmingResult& result) {
  const std::string unit = covariate_unit(result.settings);
  const char* caveat =
      "The standard errors take the years to be independent and equally variable, and are often too small.";
  if (result.stocks.size() == 1) {
    const auto& [theta, theta_se, significant] = result.stocks[0].effect;
    return {fmt::format(
                "In {}, log production changes by {} per {} (standard error {}), which {}.",
                StockNames(result).in_full(result.stocks[0].stock), shown(theta), unit, shown(theta_se),
                significant == 0 ? "cannot be told from zero" : "is significant, but only an association"),
            caveat};
  }
  const Values thetas = column_of(result.stocks, [](const StockEffect& row) { return row.effect.theta; });
  return {counts_sentence(result),
          fmt::format(
              "Fitted stock by stock, the effects on log production run from {} to {} per {}, with a median "
              "of {}. Their errors widen that range.",
              shown(quantile(thetas, 0)), shown(quantile(thetas, 1)), unit, shown(median(thetas))),
          caveat};
}

std::string warming_method(const WarmingResult& result) {
  const WarmingSettings& settings = result.settings;
  const std::string model = fmt::format(
      "After Free (2018), each stock's surplus production was fitted as the curve of Pella and "
      "Tomlinson (1969), of shape {}, times exp(θx), where x is {} less its mean.",
      settings.shape, settings.covariate);
  if (!result.pooled) {
    return fmt::format(
        "{} Each stock was fitted alone. Its effect θ is significant if its t is as rare as {} "
        "standard errors of a normal.",
        model, settings.z);
  }
  return fmt::format(
      "{} The effects θ are random about {}, and were integrated out by Laplace's approximation. One "
      "is significant beyond {} standard errors.",
      model, result.grouping ? "means for each " + *result.grouping : "one mean", settings.z);
}

TextTable noise_table(const std::vector<ArimaNoise>& models) {
  TextTable table{"The noise of the made-up covariates", TextTable::only_in_report};
  for (const ArimaNoise& row : models) {
    table.add({{"stock", row.stock},
               {"ARIMA order", fmt::format("({}, {}, {})", row.ar.size(), row.differences, row.ma.size())},
               {"AR", row.ar},
               {"MA", row.ma},
               {"SD of a shock", row.innovation_sd}});
  }
  return table;
}

Page warming_page(const WarmingResult& result) {
  Page page{.title = fmt::format("Productivity and {}: {}", result.settings.covariate,
                                 counted(result.stocks.size(), "stock")),
            .conclusion = result.pooled ? pooled_conclusion(result) : unpooled_conclusion(result),
            .tables = effect_tables(result),
            .method = {warming_method(result)}};
  if (result.grouping) page.title += ", nested by " + *result.grouping;
  if (!result.pooled && result.stocks.size() > 1) page.title += ", each fitted alone";
  add_trait_lines(page, result);
  add_nulls(page, result);
  page.tables.push_back(noise_table(result.null_noise));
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
  const RowSource sign_changes = [&result](const TakeRow& take) {
    for (const HindcastTotal& sign : result.hindcast.value().signs) take_changes(sign, take);
  };
  const bool has_hindcast = result.hindcast.has_value();
  static const Hindcast no_hindcast;
  const Hindcast& hindcast = result.hindcast ? *result.hindcast : no_hindcast;
  return with_tables(
      presentation_of("warming", result, warming_page, warming_figures),
      {csv_file("models.csv", result.models), csv_file("stocks.csv", result.stocks),
       csv_file("groups.csv", result.groups), csv_file("nulls.csv", result.nulls),
       csv_file("null_draws.csv", result.null_draws), csv_file("hindcast.csv", has_hindcast, hindcast_years),
       csv_file("hindcast_change.csv", has_hindcast, hindcast_changes),
       csv_file("hindcast_by_sign.csv", hindcast.sign_years),
       csv_file("hindcast_change_by_sign.csv", has_hindcast, sign_changes),
       csv_file("hindcast_windows.csv", hindcast.windows),
       csv_file("trait_quantiles.csv", result.trait_quantiles),
       csv_file("within_slopes.csv", result.within_slopes), csv_file("null_noise.csv", result.null_noise),
       left_out_file(result)});
}

}  // namespace shoal
