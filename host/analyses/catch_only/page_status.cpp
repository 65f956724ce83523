#include "host/analyses/common/page_exploitation.hpp"
#include "host/report/presentation.hpp"

namespace shoal {
namespace {

Page status_page(const StatusPlotsResult& result) {
  TextTable table{.terminal_rows = 40};
  for (const YearStatus& row : result.stocks)
    table.add({{"stock", row.stock},
               {"year", row.year},
               {"catch", row.landed},
               {"2002 rule", row.ssp2002},
               {"2013 rule", row.ssp2013}});
  return {
      .title = fmt::format("Stock-status plots: {}", counted(result.stocks.size(), "stock")),
      .conclusion = {fmt::format("By catch in the last year, the 2002 rule finds {}; the 2013 rule finds {}.",
                                 class_counts(result.stocks, &YearStatus::ssp2002_class),
                                 class_counts(result.stocks, &YearStatus::ssp2013_class)),
                     "These rules read a fall in catch as a fall in the stock, even where management or "
                     "markets caused it."},
      .tables = {table},
      .method = {"Each year's catch was compared with the stock's highest, and classed by whether it is "
                 "over a half or under a tenth of that, and before or after it. The rules are those of "
                 "Froese and Kesner-Reyes (2002) and of Kleisner et al. (2013)."}};
}

using StatusColours = std::vector<std::pair<const char*, const char*>>;

/// Draws a stacked bar for each year: the share of the stocks with a catch that have each label of the rule.
Panel stacked_shares(const std::vector<YearStatus>& years, std::string YearStatus::*rule,
                     const StatusColours& labels) {
  Panel panel{.x = year_axis(), .y = {0, 1}};
  const auto by_year = grouped(years, &YearStatus::year);
  Values below(by_year.size());
  for (const auto& [label, paint] : labels) {
    for (std::size_t i = 0; i < by_year.size(); ++i) {
      const auto& stocks = by_year[i];
      const double count =
          count_where(stocks, [&, wanted = label](const YearStatus* row) { return row->*rule == wanted; });
      const double above = below[i] + count / static_cast<double>(stocks.size());
      const double year = stocks.front()->year;
      if (count > 0) panel.box(year - 0.5, below[i], year + 0.5, above, {paint, label});
      below[i] = above;
    }
  }
  return panel;
}

Figure shares_figure(const StatusPlotsResult& result, const char* name, const char* source,
                     std::string YearStatus::*rule, const StatusColours& labels) {
  return {name,
          fmt::format("The stock-status plot by the rule of {}: the share of the stocks in each class, among "
                      "those with a catch in the year.",
                      source),
          {.x_label = "Year",
           .y_label = "Share of stocks",
           .panels = {stacked_shares(result.years, rule, labels)}}};
}

Figures status_figures(const StatusPlotsResult& result) {
  Chart chart = catch_chart();
  for (const auto& years : grouped(result.years, &YearStatus::stock)) {
    Panel& panel = chart.panels.emplace_back(yearly_panel(years.front()->stock));
    panel.line(column_of(years, &YearStatus::year), column_of(years, &YearStatus::landed),
               {colour::pale_grey});
    for (const auto& rows : grouped(years, &YearStatus::ssp2013_class)) {
      Style style = class_style(rows.front()->ssp2013_class);
      if (rows.front()->ssp2013_class == Exploitation::fully) style.colour = colour::grey;
      panel.points(column_of(rows, &YearStatus::year), column_of(rows, &YearStatus::landed), style);
    }
  }
  Figures figures{
      shares_figure(result, "shares-by-2013-rule", "Kleisner et al. (2013)", &YearStatus::ssp2013,
                    {{"collapsed", colour::red},
                     {"overexploited", colour::orange},
                     {"rebuilding", colour::green},
                     {"exploited", colour::pale_grey},
                     {"developing", colour::sky}}),
      shares_figure(result, "shares-by-2002-rule", "Froese and Kesner-Reyes (2002)", &YearStatus::ssp2002,
                    {{"collapsed", colour::red},
                     {"overfished", colour::orange},
                     {"fully exploited", colour::pale_grey},
                     {"developing", colour::sky},
                     {"undeveloped", colour::blue}})};
  add_paged(figures, "status", "Catch, with each year's class by the 2013 rule.", std::move(chart));
  return figures;
}

}  // namespace

Output output_of(const StatusPlotsResult& result) {
  return with_tables(
      presentation_of("data-poor status", result, status_page, status_figures),
      {csv_file("stocks.csv", result.stocks), csv_file("years.csv", result.years), left_out_file(result)});
}

}  // namespace shoal
