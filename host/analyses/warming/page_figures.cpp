#include "host/analyses/warming/page.hpp"
#include "host/report/words.hpp"

namespace shoal {
namespace {

using Effects = std::vector<Named<WarmingEffect>>;

double theta_in(const Named<WarmingEffect>& effect) { return effect.value.theta; }

template <class Row>
Effects from_lowest(const std::vector<Row>& rows, std::string Row::*name) {
  Effects effects;
  for (const Row& row : rows) effects.push_back({row.*name, row.effect});
  return sorted_by(effects, theta_in);
}

void draw_interval(Panel& panel, const WarmingEffect& effect, double y, double z, double size) {
  Style style = effect_style(effect);
  style.size = size;
  panel.segment(effect.theta - z * effect.theta_se, y, effect.theta + z * effect.theta_se, y,
                {.colour = style.colour, .size = size});
  panel.points({effect.theta}, {y}, style);
}

void add_effects(Figures& figures, const Effects& effects, const std::string& kind,
                 const WarmingSettings& settings) {
  constexpr double margin = 1.03;
  Panel panel{.x = {0, 0}};
  for (const auto& [name, effect] : effects) {
    panel.x.low = std::min(panel.x.low, margin * (effect.theta - settings.z * effect.theta_se));
    panel.x.high = std::max(panel.x.high, margin * (effect.theta + settings.z * effect.theta_se));
  }
  panel.vertical_rule(0, guide());
  const Figure blank{"effects-by-" + kind,
                     fmt::format("The effect in each {}, ± {} standard errors.", kind, settings.z),
                     {.x_label = effect_label(settings), .panels = {panel}}};
  add_row_figures(figures, blank, labels_of(effects, &Named<WarmingEffect>::name),
                  [&](Panel& page, std::size_t row, double y) {
                    draw_interval(page, effects[row].value, y, settings.z, 0.9);
                  });
}

Figure ranked_effects(const WarmingResult& result, const Effects& stocks) {
  Panel panel{.y = {.whole = true}};
  panel.vertical_rule(0, guide());
  double rank = 0;
  for (const auto& [name, effect] : stocks)
    draw_interval(panel, effect, ++rank, result.settings.z, stocks.size() > 80 ? 0.3 : 0.8);
  constexpr std::array colours{colour::orange, colour::green, colour::black};
  for (std::size_t null = 0; null < result.null_effects.size(); ++null) {
    Values effects = result.null_effects[null].value;
    std::sort(effects.begin(), effects.end());
    panel.line(effects, counting_from(1, effects.size()),
               {.colour = colours.at(null),
                .legend = "made up: " + spaced(result.null_effects[null].name),
                .dashed = null + 1 == colours.size()});
  }
  return {"effects-ranked",
          result.null_effects.empty() ? "Every stock's effect, in order."
                                      : "Every stock's effect, in order, beside the first draw of each null.",
          {.x_label = effect_label(result.settings),
           .y_label = "Rank of the stock",
           .panels = {panel},
           .panel_height = 300}};
}

Figure null_counts(const WarmingResult& result) {
  constexpr double most_bars = 50;
  Chart chart{
      .x_label = "Stocks with a significant effect", .y_label = "Number of null draws", .panel_height = 70};
  const double observed = result.positive + result.negative;
  const double most = std::max(observed, quantile(column_of(result.null_draws, &NullDraw::significant), 1));
  const double width = std::ceil((most + 1) / most_bars);
  for (const auto& draws : grouped(result.null_draws, &NullDraw::null)) {
    Values counts(static_cast<std::size_t>(most / width) + 1);
    for (const NullDraw* draw : draws) {
      if (draw->status != FitStatus::failed)
        counts.at(static_cast<std::size_t>(draw->significant / width)) += 1;
    }
    Panel& panel = chart.panels.emplace_back(Panel{.title = capitalised(spaced(name_of(draws.front()->null))),
                                                   .x = {.whole = true},
                                                   .y = {.low = 0, .whole = true}});
    panel.bars(-0.5, width, counts, {colour::sky, "null covariate"});
    panel.vertical_rule(observed, {.colour = colour::red, .legend = "real covariate", .size = 1.4});
  }
  return {"nulls", "How many stocks seem to respond when the covariate is made up.", chart};
}

}  // namespace

std::string covariate_unit(const WarmingSettings& settings) {
  return settings.covariate == "sst" ? "°C" : "unit of " + settings.covariate;
}

std::string effect_label(const WarmingSettings& settings) {
  return fmt::format("Effect θ (change in log production per {})", covariate_unit(settings));
}

Style effect_style(const WarmingEffect& effect) {
  if (effect.significant > 0)
    return {.colour = colour::blue, .legend = "positive", .symbol = Symbol::triangle};
  if (effect.significant < 0) return {.colour = colour::red, .legend = "negative", .symbol = Symbol::square};
  return {colour::grey, "not significant"};
}

Figures warming_figures(const WarmingResult& result) {
  const Effects stocks = from_lowest(result.stocks, &StockEffect::stock);
  Figures figures;
  if (stocks.size() > 1) figures.push_back(ranked_effects(result, stocks));
  if (!result.null_draws.empty()) figures.push_back(null_counts(result));
  if (result.hindcast) add_hindcast_figures(figures, *result.hindcast);
  add_trait_figures(figures, result);
  add_effects(figures, from_lowest(result.groups, &GroupEffect::group), "group", result.settings);
  const std::size_t results = figures.size();
  add_effects(figures, stocks, "stock", result.settings);
  for (Figure& figure : std::span(figures).subspan(results)) figure.is_detail = true;
  return figures;
}

}  // namespace shoal
