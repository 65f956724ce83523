#include "host/analyses/warming/page.hpp"
#include "host/report/words.hpp"

namespace shoal {
namespace {

TextTable totals_table(TextTable table, const char* heading, const std::vector<HindcastTotal>& totals) {
  for (const HindcastTotal& row : totals) {
    const DrawnYieldChange& change = row.independent;
    table.add({{heading, row.group},
               {"stocks", row.stocks},
               TextCell("early MSY", change.mean_early).if_room(),
               TextCell("late MSY", change.mean_late).if_room(),
               {"change, %", change.pct_of_early},
               {"95% from", change.pct_of_early_low},
               {"to", change.pct_of_early_high},
               TextCell("slope a decade", change.theil_sen_per_decade).if_room(),
               TextCell("outside the fitted range", row.share_outside_fitted, shown_percent).if_room()});
  }
  return table;
}

double window_change(const HindcastWindow& window) { return window.change.pct_of_early; }

std::string windows_sentence(const std::vector<HindcastWindow>& windows) {
  const std::vector<HindcastWindow> rising = sorted_by(windows, window_change);
  return fmt::format(
      "With any first year from {} to {}, that change runs from {:+.1f}% (from {}) to {:+.1f}% (from {}).",
      windows.front().first_year, windows.back().first_year, window_change(rising.front()),
      rising.front().first_year, window_change(rising.back()), rising.back().first_year);
}

Figure hindcast_figure(const Hindcast& hindcast) {
  const auto column = [&](double HindcastYear::*member) { return column_of(hindcast.years, member); };
  const Values years = column_of(hindcast.years, &HindcastYear::year);
  Panel total{.title = "Maximum sustainable yield (the input's unit a year)",
              .x = {.low = years.at(0), .high = years.back(), .whole = true}};
  total.band(years, column(&HindcastYear::low), column(&HindcastYear::high),
             {colour::pale_sky, "95%, independent draws"});
  for (const auto edge : {&HindcastYear::joint_low, &HindcastYear::joint_high})
    total.line(years, column(edge), {.colour = colour::blue, .legend = "95%, joint draws", .size = 0.4});
  total.line(years, column(&HindcastYear::median),
             {.colour = colour::black, .legend = "median", .size = 0.8});
  total.horizontal_rule(hindcast.total.msy_at_mean, guide("at the mean covariate"));
  Panel outside{.title = "Share of stocks outside the range that was fitted", .x = total.x, .y = {.low = 0}};
  outside.line(years, column(&HindcastYear::share_outside_fitted), {colour::red});
  return {"hindcast",
          "The hindcast for all the stocks. Where many are outside the fitted range, it is an extrapolation.",
          {.x_label = "Year", .panels = {total, outside}, .panel_height = 150}};
}

Figure signs_figure(const Hindcast& hindcast) {
  Chart chart{.x_label = "Year",
              .y_label = "Maximum sustainable yield (the input's unit a year)",
              .panel_height = 90};
  for (const auto& rows : grouped(hindcast.sign_years, &HindcastYear::group)) {
    const HindcastTotal& total = hindcast.signs.at(chart.panels.size());
    const Values years = column_of(rows, &HindcastYear::year);
    Panel& panel = chart.panels.emplace_back(Panel{
        .title = fmt::format("{}: {}", capitalised(total.group.value_or("")), counted(total.stocks, "stock")),
        .x = {.low = years.front(), .high = years.back(), .whole = true}});
    panel.band(years, column_of(rows, &HindcastYear::low), column_of(rows, &HindcastYear::high),
               {colour::pale_sky, "95%, independent draws"});
    panel.line(years, column_of(rows, &HindcastYear::median),
               {.colour = colour::black, .legend = "median", .size = 0.8});
    panel.horizontal_rule(total.msy_at_mean, guide("at the mean covariate"));
  }
  return {"hindcast-by-sign", "The hindcast, by the sign of each stock's effect.", chart};
}

Figure windows_figure(const Hindcast& hindcast) {
  const std::vector<HindcastWindow>& windows = hindcast.windows;
  const Values years = column_of(windows, &HindcastWindow::first_year);
  const auto column = [&](auto member) {
    return column_of(windows, [&](const HindcastWindow& row) { return row.change.*member; });
  };
  const Style median{.colour = colour::black, .legend = "of the median", .size = 0.8};
  Panel change{.title = "Change from the first period to the last (%)", .x = year_axis()};
  change.band(years, column(&DrawnYieldChange::pct_of_early_low),
              column(&DrawnYieldChange::pct_of_early_high), {colour::pale_sky, "95%, independent draws"});
  change.line(years, column(&DrawnYieldChange::pct_of_early), median);
  Panel slope{.title = "Theil-Sen slope (the input's unit a decade)", .x = year_axis()};
  slope.line(years, column(&DrawnYieldChange::theil_sen_per_decade), median);
  Panel outside{
      .title = "Share of the first period outside the fitted range", .x = year_axis(), .y = {.low = 0}};
  outside.line(years, column_of(windows, &HindcastWindow::share_outside_fitted), {colour::red});
  Chart chart{
      .x_label = "First year of the hindcast", .panels = {change, slope, outside}, .panel_height = 90};
  for (Panel& panel : chart.panels) {
    panel.horizontal_rule(0, guide());
    panel.vertical_rule(hindcast.years.at(0).year,
                        {.colour = colour::blue, .legend = "as reported", .dashed = true, .size = 0.7});
  }
  return {"hindcast-windows",
          "How the change in total yield depends on the year in which the hindcast begins.", chart};
}

}  // namespace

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
  if (hindcast.windows.size() > 1) page.conclusion.push_back(windows_sentence(hindcast.windows));
  if (hindcast.signs.size() > 1) {
    page.tables.push_back(totals_table({"Hindcast by the sign of the effect"}, "effect", hindcast.signs));
    page.notes.emplace_back(
        "The stocks of each sign were picked for their effects, so their changes are overstated.");
  }
  page.tables.push_back(
      totals_table({"Hindcast by group", TextTable::only_in_report}, "group", hindcast.groups));
}

void add_hindcast_figures(Figures& figures, const Hindcast& hindcast) {
  figures.push_back(hindcast_figure(hindcast));
  if (hindcast.signs.size() > 1) figures.push_back(signs_figure(hindcast));
  if (hindcast.windows.size() > 1) figures.push_back(windows_figure(hindcast));
}

}  // namespace shoal
