// Life-history yield, the catch curve and the trend test.
#include "shoal/life_history.hpp"

#include "host/output/presentation.hpp"

namespace shoal {
namespace {

Page life_history_page(const LifeHistoryResult& result) {
  const auto span = [&](double YieldEstimate::*member) {
    const Values values = present_values(column_of(result.estimates, member));
    return values.size() > 1 ? shown(quantile(values, 0)) + " to " + shown(quantile(values, 1))
                             : shown(mean(values));
  };
  std::string yield = "Set life.biomass to get the yield.";
  if (present(result.estimates.at(0).msy_kg))
    yield = fmt::format("The maximum sustainable yield is {} kg a year.", span(&YieldEstimate::msy_kg));
  TextTable table;
  for (const YieldEstimate& row : result.estimates) {
    table.add({{"estimator", row.estimator},
               {"M", row.natural_mortality},
               {"F", row.fishing_mortality},
               {"Fmsy", row.f_msy},
               {"MSY, kg", row.msy_kg},
               {"Baranov, kg", row.baranov_yield_kg},
               {"effort", row.effort},
               {"fishers", row.fishers},
               {"households", row.share_of_households, shown_percent}});
  }
  return {.title = "Yield from life history",
          .conclusion = {fmt::format("Natural mortality is {} a year. {}",
                                     span(&YieldEstimate::natural_mortality), yield)},
          .tables = {table},
          .notes = {"MSY takes the present biomass for that at maximum yield, and ignores natural deaths "
                    "within the year; the Baranov yield counts them."}};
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
  return {.title = "Length-converted catch curve",
          .conclusion = {fmt::format("Total mortality Z is {} a year (standard error {}), from {} classes.",
                                     shown(result.total_mortality), shown(result.total_mortality_se),
                                     result.classes_used)},
          .tables = {table}};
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

Page trend_page(const TrendResult& result) {
  Page page{.title = "Trends, with a random intercept for each site"};
  TextTable table{.terminal_rows = 40};
  for (const TrendTest& row : result.trends) {
    table.add({{"species", row.species},
               {"response", row.response},
               {"samples", row.samples},
               {"sites", row.sites},
               {"slope a year", row.slope},
               {"its SE", row.slope_se},
               {"P", row.p, shown_p}});
    page.conclusion.push_back(
        fmt::format("{} changes by {} a year (P = {}).", trend_label(row), shown(row.slope), shown_p(row.p)));
  }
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
