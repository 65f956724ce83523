#include "host/output/pages/exploitation.hpp"
#include "host/output/pages/figures.hpp"
#include "shoal/catch_msy.hpp"

namespace shoal {
namespace {

using StockYears = std::vector<const YearDepletion*>;

Chart small_panels(const char* x_label, const char* y_label) {
  return {.x_label = x_label, .y_label = y_label, .columns = 2, .panel_height = 90};
}

Panel status_panel(const StockYears& rows) {
  const Values years = column_of(rows, &YearDepletion::year);
  Panel panel = yearly_panel(rows.front()->stock);
  panel.band(years, column_of(rows, &YearDepletion::low), column_of(rows, &YearDepletion::high),
             {colour::pale_sky, "95% of viable paths"});
  panel.line(years, column_of(rows, &YearDepletion::b_over_bmsy), {colour::blue, "median"});
  panel.horizontal_rule(1, {.colour = colour::black, .legend = "Bmsy", .size = 0.6});
  panel.horizontal_rule(
      overexploited_below,
      {.colour = colour::red, .legend = "overexploited below", .dashed = true, .size = 0.7});
  return panel;
}

Panel catch_panel(const StockYears& rows, const StockYield& stock) {
  const Values ends{static_cast<double>(stock.first_year), static_cast<double>(stock.last_year)};
  Panel panel = yearly_panel(stock.stock);
  panel.band(ends, {stock.msy_low, stock.msy_low}, {stock.msy_high, stock.msy_high},
             {colour::pale_sky, "95% of viable draws"});
  panel.horizontal_rule(stock.msy, {.colour = colour::blue, .legend = "MSY", .dashed = true});
  panel.line(column_of(rows, &YearDepletion::year), column_of(rows, &YearDepletion::landed),
             {colour::black, "catch"});
  return panel;
}

/// The four quadrants, in pale tints of their usual colours.
void shade_kobe(Panel& panel) {
  constexpr const char* pale_green = "#d4efe6";
  constexpr const char* pale_yellow = "#fcf8d4";
  constexpr const char* pale_red = "#f7dccb";
  panel.box(1, 0, panel.x.high, 1, {pale_green});
  panel.box(0, 0, 1, 1, {pale_yellow});
  panel.box(1, 1, panel.x.high, panel.y.high, {pale_yellow});
  panel.box(0, 1, 1, panel.y.high, {pale_red});
}

Panel kobe_panel(const StockYears& rows) {
  constexpr double least_reach = 2;
  constexpr double margin = 1.1;
  const Values biomass = column_of(rows, &YearDepletion::b_over_bmsy);
  const Values fishing = column_of(rows, &YearDepletion::f_over_fmsy);
  const auto axis = [&](const Values& values) {
    return Axis{0, std::fmax(least_reach, margin * quantile(present_values(values), 1))};
  };
  Panel panel{.title = rows.front()->stock, .x = axis(biomass), .y = axis(fishing)};
  shade_kobe(panel);
  panel.line(biomass, fishing, {.colour = colour::grey, .legend = "year to year", .size = 0.7});
  for (const auto& [row, style] :
       {std::pair(rows.front(), Style{.legend = "first year", .symbol = Symbol::ring}),
        std::pair(rows.back(), Style{.legend = "last year", .symbol = Symbol::square})}) {
    panel.points({row->b_over_bmsy}, {row->f_over_fmsy}, style);
    panel.tag(row->b_over_bmsy, row->f_over_fmsy, std::to_string(row->year), {});
  }
  return panel;
}

}  // namespace

Figures catch_msy_figures(const CatchMsyResult& result) {
  Chart status = small_panels("Year", "Biomass over that at maximum yield (B/Bmsy)");
  Chart catches = catch_chart();
  Chart kobe = small_panels("Biomass over that at maximum yield (B/Bmsy)",
                            "Fishing rate over that at maximum yield (F/Fmsy)");
  kobe.panel_height = 140;
  for (const StockYears& rows : grouped(result.years, &YearDepletion::stock)) {
    const StockYield& stock = result.stocks.at(status.panels.size());
    status.panels.push_back(status_panel(rows));
    // Release 1.0 did not store the catches.
    if (!present(rows.front()->landed)) continue;
    catches.panels.push_back(catch_panel(rows, stock));
    kobe.panels.push_back(kobe_panel(rows));
  }
  Chart pairs = small_panels("Growth rate r (per year)", "Capacity K (the catch's unit)");
  for (const auto& rows : grouped(result.pairs, &ViablePair::stock)) {
    Panel& panel = pairs.panels.emplace_back(Panel{.title = rows.front()->stock});
    panel.points(column_of(rows, &ViablePair::r), column_of(rows, &ViablePair::capacity),
                 {.colour = colour::blue, .legend = "viable pair", .size = 0.4});
  }
  Figures figures;
  add_paged(figures, "status", "Estimated B/Bmsy through time.", std::move(status));
  add_paged(figures, "catch-and-msy", "Catch against the estimated maximum sustainable yield.",
            std::move(catches));
  add_paged(
      figures, "kobe",
      "Kobe plot of the median estimates. At the upper left a stock is below Bmsy and fished above Fmsy.",
      std::move(kobe));
  add_paged(figures, "viable-pairs", "A sample of the pairs of r and K that the catches allow.",
            std::move(pairs));
  return figures;
}

}  // namespace shoal
