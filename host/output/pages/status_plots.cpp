#include "host/output/pages/exploitation.hpp"
#include "host/output/presentation.hpp"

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
  return {.title = fmt::format("Stock-status plots: {}", counted(result.stocks.size(), "stock")),
          .conclusion = {fmt::format("In their last year, the 2002 rule finds {}; the 2013 rule finds {}.",
                                     class_counts(result.stocks, &YearStatus::ssp2002_class),
                                     class_counts(result.stocks, &YearStatus::ssp2013_class))},
          .tables = {table},
          .notes = {"These rules read a fall in catch as a fall in the stock, even where management or "
                    "markets caused it."}};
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
  Figures figures;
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
