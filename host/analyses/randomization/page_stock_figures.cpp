// The figures of `shoal run --per-stock`.
#include "host/analyses/randomization/page.hpp"

namespace shoal {
namespace {

const StockTest& test_of(const RunResult& result, const std::string& stock) {
  return row_named(result.per_stock, &StockTest::stock, stock);
}

Style minimum_style() {
  return {.colour = colour::black, .legend = "its minimum", .symbol = Symbol::ring, .size = 1.6};
}

/// The unfished series have no gaps, and end with the real one.
Panel series_panel(const StockAmongNull& stock, const StockTest& test, bool is_alone) {
  const RealSeries& real = stock.real;
  const Values years = counting_from(real.first_year, real.biomass.size());
  const double first_simulated = years.back() + 1 - static_cast<double>(stock.fan.median.size());
  Panel panel = yearly_panel(real.stock);
  draw_fan(panel, first_simulated, stock.fan, "unfished series");
  if (is_alone) {
    panel.line(counting_from(first_simulated, stock.example.size()), stock.example,
               {.colour = colour::grey, .legend = "one unfished series", .size = 0.6});
  }
  panel.horizontal_rule(
      test.null_low,
      {.colour = colour::black, .legend = "2.5% of unfished minima are lower", .dashed = true, .size = 0.7});
  panel.line(years, real.biomass, real_style("real stock"));
  panel.points({test.minimum_year}, {test.minimum}, minimum_style());
  if (is_alone) panel.tag(test.minimum_year, test.minimum, shown_year(test.minimum_year), {.size = 1.8});
  return panel;
}

void add_series(Figures& figures, const RunResult& result) {
  const bool is_alone = result.among_null.size() == 1;
  Chart chart{.x_label = "Year",
              .y_label = "Biomass over its mean",
              .columns = is_alone ? 1 : 2,
              .panel_height = is_alone ? 220.0 : 80.0};
  for (const StockAmongNull& stock : result.among_null) {
    if (!stock.real.biomass.empty())
      chart.panels.push_back(series_panel(stock, test_of(result, stock.real.stock), is_alone));
  }
  if (chart.panels.empty()) return;
  const std::string whose =
      is_alone ? "The stock"
               : fmt::format("The {} with the lowest P, each", counted(chart.panels.size(), "stock"));
  const std::size_t first_page = figures.size();
  add_paged(
      figures, "series-in-fan",
      fmt::format("{} among {} simulated without fishing. The bands are for each year alone, and any one "
                  "series may leave them; the test compares the minimum with the unfished minima.",
                  whose, counted(result.among_null.front().fan.series, "series")),
      std::move(chart));
  figures[first_page].is_detail = false;  // It holds the stocks that the conclusion names.
}

void add_minima(Figures& figures, const RunResult& result) {
  if (result.among_null.size() != 1) return;
  const StockAmongNull& stock = result.among_null.front();
  if (!stock.minima) return;
  Panel panel{.title = stock.real.stock, .x = {.low = 0}};
  panel.bars(stock.minima->start, stock.minima->width, stock.minima->shares,
             {colour::sky, "unfished series"});
  panel.vertical_rule(threshold_of(result.settings.scoring), guide("collapse threshold"));
  panel.vertical_rule(test_of(result, stock.real.stock).minimum, real_style("real stock"));
  figures.push_back({"minima",
                     "The stock's minimum among those of its unfished series. The nominal P is the share of "
                     "them at or below it.",
                     {"Minimum biomass over the mean", "Share of unfished series", {panel}}});
}

void draw_test(Panel& panel, const StockTest& row, double y, double significance) {
  if (present(row.null_low)) {
    panel.segment(row.null_low, y, row.null_high, y,
                  {.colour = colour::sky, .legend = "95% of unfished minima", .size = 3});
  } else {
    panel.segment(row.null_mean - row.null_sd, y, row.null_mean + row.null_sd, y,
                  {.colour = colour::grey, .legend = "unfished mean ± SD", .size = 3});
  }
  Style style{
      .colour = colour::black, .legend = fmt::format("real, P > {}", significance), .symbol = Symbol::ring};
  if (row.best_p() <= significance) style = {colour::red, fmt::format("real, P ≤ {}", significance)};
  if (row.fall < least_fall)
    style = {.colour = colour::black, .legend = "real, with no fall before it", .symbol = Symbol::triangle};
  panel.points({row.minimum}, {y}, style);
}

void add_tests(Figures& figures, const RunResult& result) {
  const std::vector<StockTest> rows = tests_in_order(result);
  const Figure blank{
      "per-stock",
      rows.size() == 1
          ? "The stock's minimum, against those of its unfished series."
          : "Each stock's minimum, against those of its own unfished series, from the lowest P down.",
      {.x_label = "Minimum biomass over the mean", .panels = {{.x = {0, 1}}}}};
  add_row_figures(figures, blank, labels_of(rows, &StockTest::stock),
                  [&](Panel& panel, std::size_t i, double y) {
                    draw_test(panel, rows[i], y, result.settings.scoring.significance);
                  });
}

}  // namespace

Figures per_stock_figures(const RunResult& result) {
  const bool is_alone = result.among_null.size() == 1;
  Figures figures;
  if (!is_alone) add_tests(figures, result);
  add_series(figures, result);
  add_minima(figures, result);
  if (is_alone) add_tests(figures, result);
  return figures;
}

}  // namespace shoal
