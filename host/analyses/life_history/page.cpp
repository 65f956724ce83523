// The reports of the yield from life history, the catch curve and the trend test.
#include "shoal/life_history.hpp"

#include "host/report/presentation.hpp"

namespace shoal {
namespace {

std::string estimator_words(const std::string& estimator) {
  if (estimator == "max_age") return "maximum age";
  if (estimator == "weight") return "growth in weight";
  return estimator == "gsi" ? "gonad weight" : estimator;
}

Page life_history_page(const LifeHistoryResult& result) {
  const auto span = [&](double YieldEstimate::*member) {
    const Values values = present_values(column_of(result.estimates, member));
    return values.size() > 1 ? shown(quantile(values, 0)) + " to " + shown(quantile(values, 1))
                             : shown(mean(values));
  };
  std::string yield = "Set life.biomass to get the yield.";
  if (present(result.estimates.at(0).msy_kg))
    yield = fmt::format("That suggests a maximum sustainable yield of {} kg a year.",
                        span(&YieldEstimate::msy_kg));
  TextTable table;
  for (const YieldEstimate& row : result.estimates) {
    table.add({{"estimated from", estimator_words(row.estimator)},
               {"natural mortality", row.natural_mortality},
               {"fishing mortality", row.fishing_mortality},
               {"Fmsy", row.f_msy},
               {"MSY, kg", row.msy_kg},
               {"Baranov yield, kg", row.baranov_yield_kg},
               {"units of effort", row.effort},
               {"fishers", row.fishers},
               {"share of households", row.share_of_households, shown_percent}});
  }
  Page page{
      .title = "Yield from life history",
      .conclusion = {fmt::format("Natural mortality is estimated as {} a year. {}",
                                 span(&YieldEstimate::natural_mortality), yield),
                     "These are rules of thumb from other species, and their own errors are not included."},
      .tables = {table},
      .notes = {"MSY takes the present biomass for that at maximum yield, and ignores natural deaths "
                "within the year; the Baranov yield counts them."},
      .method = {fmt::format(
          "As in Free et al. (2015), natural mortality M was estimated from maximum age or from growth "
          "(Then et al. 2015), or from gonad weight (Gunderson 1997). Fmsy was taken as {} M, and MSY as the "
          "share 1 − exp(−Fmsy) of the biomass.",
          result.settings.fmsy_ratio)}};
  if (result.settings.max_weight)
    page.method.emplace_back("The estimate from growth in weight is that of Pauly (1980).");
  return page;
}

Page catch_curve_page(const CatchCurveResult& result) {
  TextTable table;
  for (const AgedClass& row : result.classes) {
    table.add({{"from, mm", row.lengths.lower_mm},
               {"to", row.lengths.upper_mm},
               {"fish", row.lengths.count},
               {"age", row.age},
               {"years in class", row.years_in_class},
               {"used", row.used}});
  }
  return {
      .title = "Length-converted catch curve",
      .conclusion =
          {fmt::format("Total mortality Z is estimated as {} a year (standard error {}), from {} classes.",
                       shown(result.total_mortality), shown(result.total_mortality_se), result.classes_used),
           result.total_mortality > 0
               ? "That assumes steady recruitment and mortality, and gear that catches those classes alike."
               : "Numbers do not fall with age, so this is no mortality. Check where the descending limb "
                 "starts."},
      .tables = {table},
      .method = {fmt::format(
          "As in Free et al. (2015), lengths were turned into relative ages by von Bertalanffy's curve. Z "
          "is minus the slope of log numbers on age along the descending limb{}.",
          result.settings.per_time ? ", with each count divided by the time spent in its class" : "")}};
}

Figures catch_curve_figures(const CatchCurveResult& result) {
  const Line line{result.intercept, -result.total_mortality};
  Panel panel;
  for (const auto& rows : grouped(result.classes, &AgedClass::used)) {
    const Values ages = column_of(rows, &AgedClass::age);
    const Values counts = column_of(rows, &AgedClass::log_count);
    if (!rows.front()->used) {
      panel.points(ages, counts, {.colour = colour::grey, .legend = "not used", .symbol = Symbol::ring});
      continue;
    }
    panel.points(ages, counts, {colour::blue, "descending limb"});
    panel.line({ages.front(), ages.back()}, {line.at(ages.front()), line.at(ages.back())},
               {colour::red, "slope −Z"});
  }
  const char* y_label = result.settings.per_time ? "ln of fish per year of age" : "ln of fish";
  return {{"catch-curve", "The decline in numbers with age.", {"Relative age (years)", y_label, {panel}}}};
}

std::string trend_label(const TrendTest& test) { return clean_text(test.species + " " + test.response); }

std::string trend_sentence(const TrendTest& test) {
  const std::string evidence =
      fmt::format("standard error {}, P = {}", shown(test.slope_se), shown_p(test.p));
  if (test.p <= setting::default_significance) {
    return fmt::format("{} {} by {} a year ({}).", trend_label(test), test.slope > 0 ? "rose" : "fell",
                       shown(std::abs(test.slope)), evidence);
  }
  return fmt::format("This does not show a trend in {}, nor that there is none: the slope is {} a year ({}).",
                     trend_label(test), shown(test.slope), evidence);
}

Page trend_page(const TrendResult& result) {
  Page page{.title = "Trends, with a random intercept for each site"};
  TextTable table{.terminal_rows = 40};
  for (const TrendTest& row : result.trends) {
    table.add({{"species", row.species},
               {"response", row.response},
               {"samples", row.samples},
               {"sites", row.sites},
               {"change a year", row.slope},
               {"standard error", row.slope_se},
               {"P", row.p, shown_p}});
    page.conclusion.push_back(trend_sentence(row));
  }
  if (result.trends.size() > 1) page.conclusion.emplace_back("No P is adjusted for the number of tests.");
  page.method = {
      "As in Free et al. (2015), a line with a random intercept for each site was fitted to each response "
      "by maximum likelihood. P is from the likelihood ratio against no slope."};
  page.tables = {table};
  return page;
}

Figures trend_figures(const TrendResult& result) {
  Chart chart{.x_label = "Year", .y_label = "Response (the input's unit)", .columns = 2, .panel_height = 100};
  for (std::size_t i = 0; i < result.trends.size(); ++i) {
    const TrendSample& sample = result.samples.at(i);
    const double first = quantile(sample.years, 0);
    const double last = quantile(sample.years, 1);
    const Line line{result.trends[i].intercept, result.trends[i].slope};
    Panel& panel = chart.panels.emplace_back(Panel{.title = trend_label(result.trends[i]), .x = year_axis()});
    panel.points(sample.years, sample.values,
                 {.colour = colour::blue, .legend = "sample", .symbol = Symbol::ring, .size = 0.7});
    panel.line({first, last}, {line.at(0), line.at(last - first)}, {colour::red, "trend"});
  }
  Figures figures;
  add_paged(figures, "trends", "The samples, with the fitted trend.", std::move(chart));
  return figures;
}

}  // namespace

Output output_of(const LifeHistoryResult& result) {
  return with_tables(presentation_of("data-poor life-history", result, life_history_page),
                     {csv_file("estimates.csv", result.estimates)});
}

Output output_of(const CatchCurveResult& result) {
  return with_tables(presentation_of("data-poor catch-curve", result, catch_curve_page, catch_curve_figures),
                     {csv_file("classes.csv", result.classes)});
}

Output output_of(const TrendResult& result) {
  return with_tables(presentation_of("data-poor trend", result, trend_page, trend_figures),
                     {csv_file("trends.csv", result.trends)});
}

}  // namespace shoal
