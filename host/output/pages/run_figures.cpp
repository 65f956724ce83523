#include "host/output/pages/figures.hpp"
#include "host/output/pages/run_parts.hpp"
#include "kernels/experiment.hpp"
#include "shoal/run.hpp"

namespace shoal {
namespace {

using kernels::Measure;

Style real_style() { return {.colour = colour::red, .legend = "real stocks", .size = 1.4}; }

Figure curve_figure(const RunResult& result, int measure, const std::string& x_label) {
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
  const char* purpose = measure == Measure::minimum
                            ? "How low the real stocks fell, against simulated unfished ones."
                            : "A check that the simulated series resemble the real ones.";
  return {"curve-" + curve.name,
          fmt::format("{} For the whole curve, the global envelope gives a nominal P of {}.", purpose,
                      shown_p(curve.envelope_p)),
          {x_label, "Share of stocks at or below", {panel}}};
}

void add_histograms(Figures& figures, const RunResult& result) {
  Chart chart{.x_label = "Value: biomass over its mean, a share of stocks, years, CV or exponent",
              .y_label = "Share of replicates",
              .columns = 2,
              .panel_height = 70};
  for (std::size_t index = 0; index < result.histograms.size(); ++index) {
    const auto& [name, histogram] = result.histograms[index];
    if (!histogram) continue;
    Panel& panel = chart.panels.emplace_back(Panel{.title = name});
    panel.bars(histogram->start, histogram->width, histogram->shares, {colour::sky, "unfished replicates"});
    panel.vertical_rule(result.statistics.at(index).observed, real_style());
  }
  add_paged(figures, "null-distributions", "Each statistic without fishing, with its observed value.",
            std::move(chart));
}

/// The density on a grid of cells, in five shades.
void shade_density(Panel& panel, const FittedDensity& density) {
  constexpr std::size_t cells = 60;
  constexpr int shades = 5;
  const double across = (panel.x.high - panel.x.low) / cells;
  const double up = panel.y.high / cells;
  const auto corner = [&](std::size_t cell) {
    const std::size_t row = cell / cells;
    return std::pair(panel.x.low + across * static_cast<double>(cell % cells), up * static_cast<double>(row));
  };
  Values heights(cells * cells);
  for (std::size_t cell = 0; cell < heights.size(); ++cell) {
    const auto [x, y] = corner(cell);
    for (const DensityCentre& centre : density.centres) {
      const double beta_gap = (x + across / 2 - centre.beta) / density.beta_width;
      const double sigma_gap = (y + up / 2 - centre.sigma) / density.sigma_width;
      heights[cell] += std::exp(-(beta_gap * beta_gap + sigma_gap * sigma_gap) / 2);
    }
  }
  const double peak = quantile(heights, 1);
  for (int shade = 0; shade < shades; ++shade) {
    const double least = (shade + 0.5) / shades;
    const Style style{colour::shade(0.1 + 0.17 * shade),
                      fmt::format("over {:.0f}% of the peak", 100 * least)};
    for (std::size_t cell = 0; cell < heights.size(); ++cell) {
      const auto [x, y] = corner(cell);
      if (heights[cell] > least * peak) panel.box(x, y, x + across, y + up, style);
    }
  }
}

const char* colour_symbol(Noise noise) { return has_phi(noise) ? "φ" : "β"; }

Figure density_figure(const FittedDensity& density, Noise noise) {
  const Values betas = column_of(density.centres, &DensityCentre::beta);
  const Values sigmas = column_of(density.centres, &DensityCentre::sigma);
  Panel panel;
  if (density.beta_width > 0 && density.sigma_width > 0) {
    panel.x = {quantile(betas, 0) - 2 * density.beta_width, quantile(betas, 1) + 2 * density.beta_width};
    panel.y = {0, quantile(sigmas, 1) + 2 * density.sigma_width};
    shade_density(panel, density);
  }
  panel.points(betas, sigmas,
               {.colour = colour::red,
                .legend = betas.size() == 1 ? "parameters" : "fitted stocks",
                .size = betas.size() > 200 ? 0.5 : 1});
  return {"density",
          fmt::format("The natural variability that is simulated. A negative {} is drawn as 0{}.",
                      colour_symbol(noise), has_phi(noise) ? ", and one of 0.98 or more is drawn again" : ""),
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

Figures per_stock_figures(std::vector<StockTest> rows) {
  std::erase_if(rows, [](const StockTest& row) { return !row.reason.empty(); });
  const Figure blank{"per-stock",
                     "Each stock's minimum, against its own unfished series.",
                     {.x_label = "Minimum biomass over the mean", .panels = {{.x = {0, 1}}}}};
  Figures figures;
  add_row_figures(figures, blank, labels_of(rows, &StockTest::stock),
                  [&](Panel& panel, std::size_t i, double y) {
                    const StockTest& row = rows[i];
                    panel.segment(row.null_mean - row.null_sd, y, row.null_mean + row.null_sd, y,
                                  {.colour = colour::sky, .legend = "unfished mean ± SD", .size = 3});
                    panel.points({row.minimum}, {y}, {colour::red, "real"});
                  });
  return figures;
}

}  // namespace

Figures run_figures(const RunResult& result) {
  if (result.settings.per_stock) return per_stock_figures(result.per_stock);
  const Noise noise = result.settings.null.noise;
  Figures figures{curve_figure(result, Measure::minimum, "Minimum biomass over the mean")};
  add_group_figures(figures, result);
  figures.push_back(density_figure(result.density, noise));
  add_histograms(figures, result);
  figures.push_back(series_figure(result.series, noise, result.settings.scoring.threshold));
  figures.push_back(curve_figure(result, Measure::cv, "Coefficient of variation of biomass"));
  figures.push_back(curve_figure(result, Measure::beta, "Spectral exponent of biomass"));
  figures.push_back(curve_figure(result, Measure::maximum, "Maximum biomass over the mean"));
  return figures;
}

}  // namespace shoal
