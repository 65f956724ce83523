#include "host/analyses/catch_only/page_depletion.hpp"

#include "host/analyses/common/page_exploitation.hpp"

namespace shoal {
namespace {

using StockYears = std::vector<const YearDepletion*>;

Panel status_panel(const StockYears& rows, const DepletionLegends& legends) {
  const Values years = column_of(rows, &YearDepletion::year);
  Panel panel = yearly_panel(rows.front()->stock);
  panel.band(years, column_of(rows, &YearDepletion::low), column_of(rows, &YearDepletion::high),
             {colour::pale_sky, legends.paths});
  panel.line(years, column_of(rows, &YearDepletion::b_over_bmsy), {colour::blue, legends.estimate});
  mark_reference_ratios(panel);
  return panel;
}

Panel catch_panel(const StockYears& rows, const YieldRange& yield, const DepletionLegends& legends) {
  const Values years = column_of(rows, &YearDepletion::year);
  Panel panel = yearly_panel(rows.front()->stock);
  panel.band({years.front(), years.back()}, {yield.low, yield.low}, {yield.high, yield.high},
             {colour::pale_sky, legends.draws});
  panel.horizontal_rule(yield.msy, {.colour = colour::blue, .legend = "MSY", .dashed = true});
  panel.line(years, column_of(rows, &YearDepletion::landed), {colour::black, "catch"});
  return panel;
}

/// Shades the four quadrants of a Kobe plot, in pale tints of their usual colours.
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

std::string class_in_range(double estimate, double low, double high, std::string_view by) {
  const auto words = [](double ratio) { return class_style(class_of_ratio(ratio)).legend; };
  if (!spans_classes(low, high)) return words(estimate);
  return fmt::format("{} by the {}, but anything from {} to {} within that range", words(estimate), by,
                     words(low), words(high));
}

std::string class_limits_sentence() {
  return fmt::format("A stock is overexploited below a B/Bmsy of {}, and underexploited above {}.",
                     overexploited_below, underexploited_above);
}

Chart small_panels(const char* x_label, const char* y_label) {
  return {.x_label = x_label, .y_label = y_label, .columns = 2, .panel_height = 90};
}

void mark_reference_ratios(Panel& panel) {
  panel.horizontal_rule(1, {.colour = colour::black, .legend = "Bmsy", .size = 0.6});
  panel.horizontal_rule(
      overexploited_below,
      {.colour = colour::red, .legend = "overexploited below", .dashed = true, .size = 0.7});
}

Figures depletion_figures(const std::vector<YearDepletion>& years, const std::vector<YieldRange>& yields,
                          const DepletionLegends& legends) {
  Chart status = small_panels("Year", ratio_label);
  Chart catches = catch_chart();
  Chart kobe = small_panels(ratio_label, "Fishing rate over that at maximum yield (F/Fmsy)");
  kobe.panel_height = 140;
  for (const StockYears& rows : grouped(years, &YearDepletion::stock)) {
    const YieldRange& yield = yields.at(status.panels.size());
    status.panels.push_back(status_panel(rows, legends));
    // Release 1.0 did not store the catches.
    if (!present(rows.front()->landed) || !present(yield.msy)) continue;
    catches.panels.push_back(catch_panel(rows, yield, legends));
    kobe.panels.push_back(kobe_panel(rows));
  }
  Figures figures;
  add_paged(figures, "status", "Estimated B/Bmsy through time.", std::move(status));
  add_paged(figures, "catch-and-msy", "Catch against the estimated maximum sustainable yield.",
            std::move(catches));
  add_paged(
      figures, "kobe",
      fmt::format(
          "Kobe plot of the {} estimates. At the upper left a stock is below Bmsy and fished above Fmsy.",
          legends.estimate),
      std::move(kobe));
  return figures;
}

}  // namespace shoal
