// Tables and figures of the effects against traits of the stocks.
#include "host/analyses/warming/page.hpp"

namespace shoal {
namespace {

/// Draws the line over the range of `x`.
void draw_line(Panel& panel, const Line& line, const Values& x, const Style& style) {
  const double low = quantile(x, 0);
  const double high = quantile(x, 1);
  panel.line({low, high}, {line.at(low), line.at(high)}, style);
}

/// A stock's effect, with its value of a column.
struct PlottedStock : WarmingEffect {
  Value value;
};

Panel against_numbers(const std::vector<PlottedStock>& stocks) {
  Panel panel;
  panel.horizontal_rule(0, guide());
  for (const auto& rows : grouped(stocks, &PlottedStock::significant)) {
    const Values x = column_of(rows, [](const PlottedStock* stock) { return stock->value.number(); });
    panel.points(x, column_of(rows, &PlottedStock::theta), effect_style(*rows.front()));
  }
  return panel;
}

void add_against_categories(Figures& figures, Figure blank, const std::vector<PlottedStock>& stocks) {
  using Category = std::vector<const PlottedStock*>;
  const auto mean_theta = [](const Category& rows) { return mean(column_of(rows, &PlottedStock::theta)); };
  const std::vector<Category> categories = sorted_by(grouped(stocks, &PlottedStock::value), mean_theta);
  const Names labels = labels_of(categories, [](const Category& rows) {
    return rows.front()->value.is_none() ? Value("(none)") : rows.front()->value;
  });
  blank.chart.panels.emplace_back().vertical_rule(0, guide());
  add_row_figures(figures, blank, labels, [&](Panel& panel, std::size_t row, double y) {
    for (const PlottedStock* stock : categories[row]) panel.points({stock->theta}, {y}, effect_style(*stock));
  });
}

void add_against(Figures& figures, const WarmingResult& result, std::size_t index) {
  const auto& [column, values] = result.against[index];
  std::vector<PlottedStock> stocks;
  stocks.reserve(result.stocks.size());
  for (const StockEffect& stock : result.stocks) stocks.push_back({stock.effect, values.at(stocks.size())});
  Figure figure{fmt::format("effects-against-{}", index + 1),
                fmt::format("Each stock's effect against {}.", column)};
  if (count_where(values, std::mem_fn(&Value::is_text)) > 0) {
    figure.chart.x_label = effect_label(result.settings);
    return add_against_categories(figures, figure, stocks);
  }
  Panel panel = against_numbers(stocks);
  const Values x = present_values(column_of(values, std::mem_fn(&Value::number)));
  for (const TraitQuantile& row : result.trait_quantiles) {
    if (row.trait != column) continue;
    const bool is_median = row.quantile == 0.5;
    draw_line(panel, {row.intercept, row.slope}, x,
              {.legend = is_median ? "median" : "other quantiles", .dashed = !is_median, .size = 0.8});
  }
  figure.chart = {column, effect_label(result.settings), {panel}};
  figures.push_back(figure);
}

Chart within_chart(const WarmingResult& result, const std::vector<const WithinSlope*>& slopes) {
  Chart chart{.x_label = slopes.front()->trait,
              .y_label = effect_label(result.settings),
              .columns = 2,
              .panel_height = 100};
  for (const WithinSlope* row : slopes) {
    Panel& panel = chart.panels.emplace_back(Panel{.title = row->group});
    panel.horizontal_rule(0, guide());
    draw_line(panel, {row->intercept, row->slope}, row->values, {colour::red, "Theil-Sen line"});
    panel.points(row->values, row->thetas, {.colour = colour::blue, .legend = "stock", .size = 0.7});
  }
  return chart;
}

}  // namespace

void add_trait_lines(Page& page, const WarmingResult& result) {
  TextTable quantiles{"Quantile regression of the effects"};
  for (const TraitQuantile& row : result.trait_quantiles) {
    quantiles.add({{"on", row.trait},
                   {"stocks", row.stocks},
                   {"quantile", row.quantile},
                   {"intercept", row.intercept},
                   {"slope", row.slope}});
  }
  TextTable within{"Theil-Sen slope of the effects within each " + result.settings.within.value_or("group")};
  for (const WithinSlope& row : result.within_slopes) {
    within.add({{"on", row.trait},
                {"within", row.group},
                {"stocks", row.values.size()},
                {"slope", row.slope},
                {"nominal P", row.p, shown_p}});
  }
  page.tables.insert(page.tables.end(), {quantiles, within});
  if (quantiles.rows.empty() && within.rows.empty()) return;
  page.notes.emplace_back(
      result.pooled ? "Pooled effects are shrunk together and are not independent, so lines through them "
                      "describe, and test nothing."
                    : "Lines through the effects count each stock alike, however uncertain its effect, and "
                      "no P is adjusted for the number of tests.");
}

void add_trait_figures(Figures& figures, const WarmingResult& result) {
  for (std::size_t index = 0; index < result.against.size(); ++index) add_against(figures, result, index);
  Figures within;
  for (const auto& slopes : grouped(result.within_slopes, &WithinSlope::trait)) {
    add_paged(within, "",
              fmt::format("The effects against {}, within each {}.", slopes.front()->trait,
                          result.settings.within.value_or("group")),
              within_chart(result, slopes));
  }
  for (std::size_t i = 0; i < within.size(); ++i) {
    within[i].name = fmt::format("effects-within-{}", i + 1);
    figures.push_back(std::move(within[i]));
  }
}

}  // namespace shoal
