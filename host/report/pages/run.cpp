#include "host/report/pages/pages.hpp"

namespace shoal {
namespace {

std::string headline(const Json& minimum, double significance) {
  const double gap = 100 * (1 - number(minimum["observed"]) / number(minimum["null_mean"]));
  const char* verdict = number(minimum["p"]) <= significance
                            ? "The real stocks fell lower than natural variability explains."
                        : number(minimum["p_opposite"]) <= significance
                            ? "The real stocks fell less far than unfished ones would."
                            : "Natural variability is enough to explain how low the real stocks fell.";
  return fmt::format(
      "{} Their median minimum is {} of mean biomass, against {} without fishing: {:.0f}% {} (P = {}).",
      verdict, shown(minimum["observed"]), shown(minimum["null_mean"]), std::abs(gap),
      gap >= 0 ? "lower" : "higher", shown_p(minimum["p"]));
}

Page per_stock_page(const Json& summary) {
  const Json& rows = summary["per_stock"];
  const double significance = number(summary["config"]["significance"]);
  const auto below = [&](const char* key) {
    const Values values = numbers(rows, key);
    return std::count_if(values.begin(), values.end(), [&](double p) { return p <= significance; });
  };
  return {fmt::format("Randomization test, one stock at a time: preset {}, {}", text(summary["preset"]),
                      counted(summary["replicates"], "replicate")),
          {fmt::format("Of {} tested, {} fell lower than their own natural variability explains (P ≤ {}), "
                       "and {} after the "
                       "Benjamini-Hochberg adjustment.",
                       counted(present_values(numbers(rows, "p")).size(), "stock"), below("p"), significance,
                       below("p_adjusted"))},
          {{"",
            rows,
            {{"stock", "stock"},
             {"years", "years"},
             {"minimum", "minimum"},
             {"null_mean", "null mean"},
             {"p", "P", shown_p},
             {"p_adjusted", "adjusted P", shown_p},
             {"reason", "not tested"}},
            60}},
          {"P is nominal: it takes each stock's fitted null as the truth."}};
}

Figure curve_figure(const Json& summary, const std::string& measure, const std::string& x_label) {
  const Json& curve = summary["curves"][measure];
  const Json& points = curve["points"];
  const Values x = numbers(points, "at");
  const double level = 100 * (1 - number(summary["config"]["significance"]));
  Panel panel{"", {x.front(), x.back()}, {0, 1}};
  panel.band(x, numbers(points, "envelope_low"), numbers(points, "envelope_high"),
             {colour::pale_sky, fmt::format("{:g}% global envelope", level)});
  panel.band(x, numbers(points, "band_low"), numbers(points, "band_high"),
             {colour::sky, fmt::format("{:g}% pointwise band", level)});
  panel.line(x, numbers(points, "null_mean"), {colour::blue, "unfished mean", true});
  panel.line(x, numbers(points, "observed"), {colour::red, "real stocks", false, {}, 1.4});
  const char* purpose = measure == "minimum"
                            ? "How low the real stocks fell, against simulated unfished ones."
                            : "A check that the simulated series resemble the real ones.";
  return {"curve-" + measure,
          fmt::format("{} For the whole curve, the global envelope gives P = {}.", purpose,
                      shown_p(curve["envelope_p"])),
          {x_label, "Share of stocks at or below", {panel}}};
}

void add_histograms(Figures& figures, const Json& summary, const Json& data) {
  Chart chart{"Value: biomass over its mean, a share of stocks, years, CV or exponent",
              "Share of replicates",
              {},
              2,
              70};
  for (const auto& entry : data["histograms"].items()) {
    const Json& histogram = entry.value();
    if (histogram.is_null()) continue;
    Panel& panel = chart.panels.emplace_back(Panel{entry.key()});
    panel.bars(number(histogram["start"]), number(histogram["width"]), numbers(histogram["shares"]),
               {colour::sky, "unfished replicates"});
    panel.vertical_rule(number(summary["statistics"][entry.key()]["observed"]),
                        {colour::red, "real stocks", false, {}, 1.4});
  }
  add_paged(figures, "null-distributions", "Each statistic without fishing, with its observed value.", chart);
}

Figure density_figure(const Json& density) {
  const Values betas = numbers(density["centres"], "beta");
  const Values sigmas = numbers(density["centres"], "sigma");
  const double beta_width = number(density["beta_width"]);
  const double sigma_width = number(density["sigma_width"]);
  Panel panel;
  if (beta_width > 0 && sigma_width > 0) {
    constexpr std::size_t cells = 60;
    constexpr int shades = 5;
    panel.x = {quantile(betas, 0) - 2 * beta_width, quantile(betas, 1) + 2 * beta_width};
    panel.y = {0, quantile(sigmas, 1) + 2 * sigma_width};
    const double across = (panel.x.high - panel.x.low) / cells;
    const double up = panel.y.high / cells;
    const auto corner = [&](std::size_t cell) {
      const std::size_t row = cell / cells;
      return std::pair(panel.x.low + across * static_cast<double>(cell % cells),
                       up * static_cast<double>(row));
    };
    Values heights(cells * cells);
    for (std::size_t cell = 0; cell < heights.size(); ++cell) {
      const auto [x, y] = corner(cell);
      for (std::size_t i = 0; i < betas.size(); ++i) {
        heights[cell] += std::exp(-(std::pow((x + across / 2 - betas[i]) / beta_width, 2) +
                                    std::pow((y + up / 2 - sigmas[i]) / sigma_width, 2)) /
                                  2);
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
  panel.points(betas, sigmas,
               {colour::red,
                betas.size() == 1 ? "parameters" : "fitted stocks",
                false,
                {},
                betas.size() > 200 ? 0.5 : 1});
  return {"density",
          "The natural variability that is simulated. A negative β is drawn as 0.",
          {"Spectral exponent β", "Standard deviation σ (log units a year)", {panel}}};
}

void add_example_series(Figures& figures, const Json& summary, const Json& series) {
  Chart chart{"Year", "Biomass over its mean", {}, 2, 70};
  const auto add = [&](const std::string& title, double first_year, const Json& biomass, const Style& style) {
    Panel& panel = chart.panels.emplace_back(yearly_panel(title));
    panel.line(counting_from(first_year, biomass.size()), numbers(biomass), style);
    panel.horizontal_rule(number(summary["config"]["threshold"]), guide("collapse threshold"));
  };
  for (std::size_t i = 0; i < series["simulated"].size(); ++i) {
    const Json& simulated = series["simulated"][i];
    add(fmt::format("β = {:.2f}, σ = {:.2f}", number(simulated["beta"]), number(simulated["sigma"])), 1,
        simulated["biomass"], {colour::blue, "simulated"});
    if (i >= series["real"].size()) continue;
    const Json& real = series["real"][i];
    add(text(real["stock"]), number(real["first_year"]), real["biomass"], {colour::red, "real"});
  }
  figures.push_back({"sample-series",
                     series["real"].empty()
                         ? "The first simulated series. Real ones are shown when the input has them."
                         : "The first simulated series, beside real ones evenly spaced by name.",
                     chart});
}

}  // namespace

Page run_page(const Json& summary) {
  if (summary.contains("per_stock")) return per_stock_page(summary);
  const Json& statistics = summary["statistics"];
  const Json& collapsed = statistics["share_collapsed"];
  const double stocks = number(summary["stocks"]);
  const Json rows = named_rows(statistics, "statistic");
  Page page{fmt::format("Randomization test: {} ({} fitted), preset {}, {}",
                        counted(summary["stocks"], "stock"), text(summary["fitted_stocks"]),
                        text(summary["preset"]), counted(summary["replicates"], "replicate")),
            {headline(statistics["median_minimum"], number(summary["config"]["significance"]))},
            {{"",
              rows,
              {{"statistic", "statistic"},
               {"observed", "observed"},
               {"null_mean", "null mean"},
               {"null_sd", "null SD"},
               {"extreme", "tail"},
               {"p", "P", shown_p},
               {"p_error", "error of P", shown_p},
               {"p_opposite", "other tail", shown_p}}}}};
  if (present(number(collapsed["observed"]))) {
    const std::string definition = text(summary["config"]["definition"]);
    page.conclusion.push_back(fmt::format(
        "{:.0f} of the {:.0f} stocks collapsed ({}), where {:.1f} would without fishing (P = {}).",
        stocks * number(collapsed["observed"]), stocks,
        definition == "minimum"
            ? fmt::format("fell below {} of their mean", number(summary["config"]["threshold"]))
            : "by " + definition,
        stocks * number(collapsed["null_mean"]), shown_p(collapsed["p"])));
  }
  page.notes.emplace_back("P is nominal, and tends to be too small; `shoal calibrate` measures by how much.");
  std::map<std::string, std::vector<std::string>> unavailable;
  for (const Json& row : rows) {
    if (row.contains("not_available"))
      unavailable[text(row["not_available"])].push_back(text(row["statistic"]));
  }
  for (const auto& [reason, names] : unavailable)
    page.notes.push_back(fmt::format("Not available: {} ({}).", listing(names), reason));
  std::vector<std::string> shares;
  const double attempts = number(summary["attempts_per_series"]) * number(summary["replicates"]) * stocks;
  for (const auto& entry : summary["rejected"].items()) {
    const std::string name = entry.key() == "density" ? "the density's limits" : "filter." + entry.key();
    if (entry.value() != 0)
      shares.push_back(fmt::format("{} rejected {}", name, shown_percent(number(entry.value()) / attempts)));
  }
  page.notes.push_back(fmt::format("{} attempts for each series{}{}.", shown(summary["attempts_per_series"]),
                                   shares.empty() ? "" : ": ", listing(shares)));
  return page;
}

Figures run_figures(const Json& summary, const Json& data) {
  Figures figures;
  if (summary.contains("per_stock")) {
    Json rows = Json::array();
    std::copy_if(summary["per_stock"].begin(), summary["per_stock"].end(), std::back_inserter(rows),
                 [](const Json& row) { return !row.contains("reason"); });
    const Figure blank{"per-stock",
                       "Each stock's minimum, against its own unfished series.",
                       {"Minimum biomass over the mean", "", {Panel{"", {0, 1}}}}};
    add_row_figures(figures, blank, rows, "stock", [](Panel& panel, const Json& row, double y) {
      const double centre = number(row["null_mean"]);
      panel.segment(centre - number(row["null_sd"]), y, centre + number(row["null_sd"]), y,
                    {colour::sky, "unfished mean ± SD", false, {}, 3});
      panel.points({number(row["minimum"])}, {y}, {colour::red, "real"});
    });
    return figures;
  }
  figures.push_back(curve_figure(summary, "minimum", "Minimum biomass over the mean"));
  figures.push_back(density_figure(data["density"]));
  add_histograms(figures, summary, data);
  add_example_series(figures, summary, data["series"]);
  figures.push_back(curve_figure(summary, "cv", "Coefficient of variation of biomass"));
  figures.push_back(curve_figure(summary, "beta", "Spectral exponent of biomass"));
  figures.push_back(curve_figure(summary, "maximum", "Maximum biomass over the mean"));
  return figures;
}

}  // namespace shoal
