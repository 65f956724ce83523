#include "host/analyses/common/page_words.hpp"
#include "host/analyses/randomization/page.hpp"
#include "host/analyses/randomization/page_p_values.hpp"

namespace shoal {
namespace {

using kernels::Measure;

/// The caption begins with the outcome, so that a failed check cannot be read as one that passed.
std::string check_caption(const NullCheck& check, const Curve& curve, double significance) {
  const RankedP ranked{curve.envelope_p, curve.envelope_replicates};
  if (!present(ranked.p) || !ranked.can_reach(significance)) {
    return fmt::format("No check could be made of the {} of the simulated series, with {}.", check.words,
                       ranked.trials());
  }
  const char* outcome = ranked.p <= significance
                            ? "Failed check: the simulated series differ from the real ones"
                            : "This check does not tell the simulated series from the real ones";
  return fmt::format("{} in their {} (nominal P = {}).", outcome, check.words, ranked.text());
}

Figure curve_figure(const RunResult& result, int measure, const std::string& x_label, std::string caption) {
  const Curve& curve = result.curves.at(measure);
  const auto column = [&](double CurvePoint::*member) { return column_of(curve.points, member); };
  const Values x = column(&CurvePoint::at);
  const double level = 100 * (1 - result.settings.scoring.significance);
  Panel panel{.x = {x.at(0), x.back()}, .y = {0, 1}};
  panel.band(x, column(&CurvePoint::envelope_low), column(&CurvePoint::envelope_high),
             {colour::pale_sky, fmt::format("{:g}% global envelope", level)});
  panel.band(x, column(&CurvePoint::band_low), column(&CurvePoint::band_high),
             {colour::sky, fmt::format("{:g}% pointwise band", level)});
  panel.line(x, column(&CurvePoint::null_mean),
             {.colour = colour::blue, .legend = "unfished mean", .dashed = true});
  panel.line(x, column(&CurvePoint::observed), real_style());
  return {"curve-" + curve.name, std::move(caption), {x_label, "Share of stocks at or below", {panel}}};
}

Figure minimum_figure(const RunResult& result) {
  const Curve& curve = result.curves.at(Measure::minimum);
  const RankedP ranked{curve.envelope_p, curve.envelope_replicates};
  std::string caption = "The real stocks' lowest biomass, against that of simulated unfished ones.";
  if (present(ranked.p)) caption += fmt::format(" For the whole curve the nominal P is {}.", ranked.text());
  return curve_figure(result, Measure::minimum, "Minimum biomass over the mean", caption);
}

void add_collapses(Figures& figures, const RunResult& result) {
  std::vector<CollapsedStock> stocks = collapses_in_order(result);
  std::erase_if(stocks, [](const CollapsedStock& stock) { return !present(stock.minimum_year); });
  const Figure blank{
      "collapses", "Which stocks collapsed, and when.", {.x_label = "Year", .panels = {{.x = year_axis()}}}};
  add_row_figures(
      figures, blank, labels_of(stocks, &CollapsedStock::stock), [&](Panel& panel, std::size_t i, double y) {
        const CollapsedStock& stock = stocks[i];
        panel.segment(stock.year, y, stock.minimum_year, y, {colour::grey});
        if (present(stock.year))
          panel.points(
              {stock.year}, {y},
              {.colour = colour::black, .legend = "first collapsed", .symbol = Symbol::ring, .size = 1.4});
        panel.points({stock.minimum_year}, {y}, {colour::red, "lowest"});
      });
}

void add_histograms(Figures& figures, const RunResult& result) {
  Chart chart{.x_label = "Value: biomass over its mean, a share of stocks, years, CV or exponent",
              .y_label = "Share of replicates",
              .columns = 2,
              .panel_height = 70};
  for (std::size_t index = 0; index < result.histograms.size(); ++index) {
    const auto& [name, histogram] = result.histograms[index];
    if (!histogram) continue;
    Panel& panel = chart.panels.emplace_back(Panel{.title = capitalised(statistic_words(name))});
    panel.bars(histogram->start, histogram->width, histogram->shares, {colour::sky, "unfished replicates"});
    panel.vertical_rule(result.statistics.at(index).observed, real_style());
  }
  add_paged(figures, "null-distributions", "Each statistic without fishing, with its observed value.",
            std::move(chart));
}

const char* colour_symbol(Noise noise) { return has_phi(noise) ? "φ" : "β"; }

Figure density_figure(const RunResult& result) {
  const FittedDensity& density = result.density;
  const Noise noise = result.settings.null.noise;
  Panel panel{.y = {.low = 0}};
  const auto add = [&](const std::vector<DensityCentre>& drawn, const Style& style) {
    if (drawn.empty()) return;
    panel.points(column_of(drawn, &DensityCentre::beta), column_of(drawn, &DensityCentre::sigma), style);
  };
  add(density.accepted, {.colour = colour::sky, .legend = "simulated series that were kept", .size = 0.6});
  add(density.centres, {.colour = colour::red,
                        .legend = result.settings.null.fixed.sigma ? "fixed parameters" : "fitted stocks",
                        .symbol = Symbol::diamond,
                        .size = density.centres.size() > 200 ? 0.5 : 0.9});
  panel.horizontal_rule(result.sigma.fitted,
                        {.colour = colour::red, .legend = "mean σ, fitted", .dashed = true, .size = 0.7});
  panel.horizontal_rule(result.sigma.simulated,
                        {.colour = colour::blue, .legend = "mean σ, kept", .size = 0.7});
  return {"density",
          fmt::format(
              "The natural variability that was fitted, and that of the first series that the filters kept. "
              "A negative {} is drawn as 0.",
              colour_symbol(noise)),
          {has_phi(noise) ? "Autocorrelation φ" : "Spectral exponent β",
           "Standard deviation σ (log units a year)",
           {panel}}};
}

Figure series_figure(const ExampleSeries& series, Noise noise, double threshold) {
  Chart chart{.x_label = "Year", .y_label = "Biomass over its mean", .columns = 2, .panel_height = 70};
  const auto add = [&](const std::string& title, double first_year, const Values& biomass,
                       const Style& style) {
    Panel& panel = chart.panels.emplace_back(yearly_panel(title));
    panel.line(counting_from(first_year, biomass.size()), biomass, style);
    panel.horizontal_rule(threshold, guide("collapse threshold"));
  };
  for (std::size_t i = 0; i < series.simulated.size(); ++i) {
    const SimulatedSeries& simulated = series.simulated[i];
    add(fmt::format("{} = {:.2f}, σ = {:.2f}", colour_symbol(noise), simulated.beta, simulated.sigma), 1,
        simulated.biomass, {colour::blue, "simulated"});
    if (i >= series.real.size()) continue;
    const RealSeries& real = series.real[i];
    add(real.stock, real.first_year, real.biomass, {colour::red, "real"});
  }
  return {"sample-series",
          series.real.empty() ? "The first simulated series. Real ones are shown when the input has them."
                              : "The first simulated series, beside real ones evenly spaced by name.",
          chart};
}

}  // namespace

Figures run_figures(const RunResult& result) {
  Figures figures{minimum_figure(result)};
  add_group_figures(figures, result);
  add_collapses(figures, result);
  figures.push_back(density_figure(result));
  for (const NullCheck& check : null_checks) {
    const std::string caption =
        check_caption(check, result.curves.at(check.measure), result.settings.scoring.significance);
    figures.push_back(curve_figure(result, check.measure, check.axis_label, caption));
  }
  add_histograms(figures, result);
  figures.push_back(
      series_figure(result.series, result.settings.null.noise, threshold_of(result.settings.scoring)));
  return figures;
}

}  // namespace shoal
