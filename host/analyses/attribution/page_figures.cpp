#include "host/analyses/attribution/page.hpp"
#include "host/report/stock_names.hpp"

namespace shoal {
namespace {

using StockYears = std::vector<const AttributedYear*>;

Values bound_of(const StockYears& years, PriorInterval AttributedYear::*history,
                double PriorInterval::*bound) {
  return column_of(years, [=](const AttributedYear* year) { return year->*history.*bound; });
}

/// A panel that spans the stock's years, so that those above and below it line up.
Panel record_panel(std::string title, const StockYears& years) {
  return {.title = std::move(title),
          .x = {.low = years.front()->year - 0.5, .high = years.back()->year + 0.5, .whole = true},
          .y = {.low = 0}};
}

void draw_catch(Panel& panel, const StockYears& years) {
  panel.bars(years.front()->year - 0.5, 1, column_of(years, &AttributedYear::catches),
             {colour::grey, "catch"});
}

bool has_assessment(const StockYears& years) {
  return !present_values(column_of(years, &AttributedYear::assessment_unfished)).empty();
}

/// Whether the assessment's series is of spawners. It then has another unit, and needs a panel of its own.
/// The years are examined because a stock has no row in `assessments` if its series with fishing is missing.
bool has_assessed_spawners(const StockYears& years) {
  return has_assessment(years) && count_where(years, [](const AttributedYear* year) {
                                    return year->assessment_fished != year->biomass;
                                  }) > 0;
}

void draw_assessment(Panel& panel, const StockYears& years) {
  panel.line(column_of(years, &AttributedYear::year), column_of(years, &AttributedYear::assessment_unfished),
             {.colour = colour::red, .legend = "the assessment's own, without fishing", .size = 1.3});
}

Panel spawners_panel(std::string title, const StockYears& years) {
  Panel panel = record_panel(std::move(title), years);
  draw_assessment(panel, years);
  panel.line(column_of(years, &AttributedYear::year), column_of(years, &AttributedYear::assessment_fished),
             {.colour = colour::black, .legend = "real", .size = 1.3});
  return panel;
}

/// Draws the real history against the band without fishing. If `has_catch`, the catch is drawn as bars in
/// the same panel.
Panel biomass_panel(std::string title, const StockYears& years, double collapse_level, bool has_catch) {
  Panel panel = record_panel(std::move(title), years);
  const Values dates = column_of(years, &AttributedYear::year);
  const Values upper = bound_of(years, &AttributedYear::unfished, &PriorInterval::upper);
  const Values medians = bound_of(years, &AttributedYear::unfished, &PriorInterval::median);
  panel.band(dates, bound_of(years, &AttributedYear::unfished, &PriorInterval::lower), upper,
             {colour::pale_sky, "90% interval"});
  if (has_catch) draw_catch(panel, years);
  panel.line(dates, medians, {colour::blue, "shoal's replay without fishing"});
  double highest_line = std::ranges::max(medians);
  if (has_assessment(years) && !has_assessed_spawners(years)) {
    draw_assessment(panel, years);
    highest_line = std::max(highest_line, std::ranges::max(present_values(panel.marks.back().y)));
  }
  if (present(years.front()->scenario.median)) {
    panel.line(dates, bound_of(years, &AttributedYear::scenario, &PriorInterval::median),
               {.colour = colour::green, .legend = "the scenario", .dashed = true, .size = 1.2});
  }
  panel.horizontal_rule(collapse_level, guide("collapse threshold"));
  panel.line(dates, column_of(years, &AttributedYear::biomass),
             {.colour = colour::black, .legend = "real", .size = 1.3});
  // The band has a long upper tail, which would flatten the lines.
  if (std::ranges::max(upper) > 2 * highest_line) panel.y.high = 2 * highest_line;
  return panel;
}

std::string cut_band_note(const std::vector<Panel>& panels) {
  const bool is_cut = count_where(panels, [](const Panel& panel) { return present(panel.y.high); }) > 0;
  return is_cut ? " A band is cut off at twice the height of the highest line." : "";
}

Figure history_figure(const AttributionResult& result, const StockAttribution& stock,
                      const StockYears& years) {
  const std::string unit = stock.unit.empty() ? "the input's unit" : stock.unit;
  Chart chart{.x_label = "Year", .panel_height = 140};
  if (has_assessed_spawners(years))
    chart.panels.push_back(spawners_panel("Spawning biomass (the assessment's unit)", years));
  chart.panels.push_back(biomass_panel(fmt::format("Total biomass ({})", unit), years,
                                       result.settings.threshold * stock.mean_biomass, false));
  draw_catch(chart.panels.emplace_back(record_panel(fmt::format("Catch ({})", unit), years)), years);
  // A figure that is shown without its caption must still say which of several stocks it is.
  if (result.pooled) chart.panels.front().title += ": " + StockNames(result).label(stock.stock);
  return {"history",
          fmt::format("The real history of {} against that without fishing, with the catch beneath.{}",
                      StockNames(result).in_full(stock.stock), cut_band_note(chart.panels)),
          chart};
}

void add_assumptions_figure(Figures& figures, const AttributionResult& result,
                            const StockAttribution& stock) {
  const bool has_share = present(stock.fishing_share.median);
  Panel panel;
  panel.vertical_rule(100 * (has_share ? stock.fishing_share : stock.depletion).median, guide("all draws"));
  for (const AssumptionEffect& effect : result.assumptions) {
    if (effect.stock != stock.stock) continue;
    const auto y = static_cast<double>(panel.y.categories.size());
    const double low = 100 * effect.answer_if_low();
    const double high = 100 * effect.answer_if_high();
    panel.y.categories.push_back(fmt::format("{} ({:.2f}, {:.2f})", assumption_words(effect.assumption),
                                             effect.low_value, effect.high_value));
    panel.segment(low, y, high, y, {.colour = colour::grey});
    panel.points({low}, {y}, {.colour = colour::blue, .legend = "low value", .symbol = Symbol::ring});
    panel.points({high}, {y}, {.colour = colour::blue, .legend = "high value"});
  }
  if (panel.y.categories.empty()) return;
  figures.push_back(
      {"assumptions",
       fmt::format("How each assumption moves the answer for {}: the median in the lowest and the highest "
                   "fifth of its draws, whose middle values are in brackets.",
                   StockNames(result).in_full(stock.stock)),
       {has_share ? "Fishing's share of the fall (%)" : "Depletion at the low (%)", "", {panel}}});
}

void add_ranking_figures(Figures& figures, const AttributionResult& result) {
  // A small fall can have a share of any size.
  constexpr Interval shown_percents{-50, 250};
  // A longer ranking takes many figures, so it goes to the end of the report.
  constexpr std::size_t most_ranked_in_front = 120;
  std::vector<const StockAttribution*> stocks = ranked_stocks(result);
  std::erase_if(stocks, [](const StockAttribution* row) { return !row->rank; });
  std::map<std::string_view, double> assessed;
  for (const AssessmentAttribution& row : result.assessments) assessed[row.stock] = row.fishing_share;
  Panel blank{.x = {shown_percents.low, shown_percents.high}};
  blank.vertical_rule(0, guide());
  blank.vertical_rule(100, guide());
  const Figure figure{"ranking",
                      "The stocks by fishing's share of their fall, with 90% intervals. Above 100%, the "
                      "stock would have risen without fishing. Values beyond the axis are drawn at its end.",
                      {"Fishing's share of the fall (%)", "", {blank}, 1, 120},
                      stocks.size() > most_ranked_in_front};
  add_row_figures(
      figures, figure, labels_of(stocks, &StockAttribution::stock),
      [&](Panel& panel, std::size_t i, double y) {
        const StockAttribution& stock = *stocks[i];
        const Style style =
            stock.collapsed
                ? Style{colour::blue, "collapsed"}
                : Style{.colour = colour::grey, .legend = "did not collapse", .symbol = Symbol::square};
        panel.segment(100 * stock.fishing_share.lower, y, 100 * stock.fishing_share.upper, y,
                      {.colour = style.colour});
        panel.points({100 * stock.fishing_share.median}, {y}, style);
        if (assessed.contains(stock.stock)) {
          panel.points({100 * assessed.at(stock.stock)}, {y},
                       {.colour = colour::red, .legend = "the assessment's own", .symbol = Symbol::diamond});
        }
      });
}

void add_pooled_figures(Figures& figures, const AttributionResult& result, const PooledAttribution& all) {
  std::vector<PooledAttribution> rows{all};
  rows.front().group = "all stocks";
  rows.insert(rows.end(), result.groups.begin(), result.groups.end());
  const Figure figure{
      "pooled",
      "The median minimum of the stocks, as it was and without fishing, with its 90% interval.",
      {"Median minimum (biomass over its mean)", "", {Panel{.x = {.low = 0}}}}};
  add_row_figures(figures, figure, labels_of(rows, &PooledAttribution::group),
                  [&](Panel& panel, std::size_t i, double y) {
                    const PriorInterval& unfished = rows[i].unfished_median_minimum;
                    panel.segment(unfished.lower, y, unfished.upper, y, {.colour = colour::blue});
                    panel.points({unfished.median}, {y}, {colour::blue, "without fishing"});
                    panel.points({rows[i].median_minimum}, {y}, {.legend = "real", .symbol = Symbol::square});
                  });
}

void add_stock_pages(Figures& figures, const AttributionResult& result,
                     const std::vector<StockYears>& records) {
  const StockNames names(result);
  Chart chart{.x_label = "Year",
              .y_label = "Biomass and catch (each stock's unit)",
              .columns = 2,
              .panel_height = 80};
  for (std::size_t i = 0; i < records.size(); ++i) {
    const StockAttribution& stock = result.stocks.at(i);
    if (has_assessed_spawners(records[i]))
      chart.panels.push_back(spawners_panel(names.label(stock.stock) + ": spawners", records[i]));
    chart.panels.push_back(
        biomass_panel(stock.stock, records[i], result.settings.threshold * stock.mean_biomass, true));
  }
  const std::string caption = "Every stock's real history against that without fishing, with its catch." +
                              cut_band_note(chart.panels);
  add_paged(figures, "stocks", caption, std::move(chart));
}

}  // namespace

Figures attribution_figures(const AttributionResult& result) {
  const std::vector<StockYears> records = grouped(result.years, &AttributedYear::stock);
  const StockAttribution& stock = leading_stock(result);
  Figures figures{history_figure(result, stock, records.at(&stock - result.stocks.data()))};
  add_assumptions_figure(figures, result, stock);
  if (!result.pooled) return figures;
  add_ranking_figures(figures, result);
  if (!result.groups.empty()) add_pooled_figures(figures, result, *result.pooled);
  add_stock_pages(figures, result, records);
  return figures;
}

}  // namespace shoal
