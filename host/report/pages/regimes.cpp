#include "host/report/pages/pages.hpp"

namespace shoal {

Page regimes_page(const Json& summary) {
  const Json& models = summary["models"];
  const Values sizes = present_values(numbers(summary["shifts"], "size"));
  const auto rises = std::count_if(sizes.begin(), sizes.end(), [](double size) { return size > 0; });
  Page page{fmt::format("Productivity regimes: {}", counted(summary["stocks"].size(), "stock")),
            {fmt::format("Production shifts between regimes in {} of the stocks (the regimes and mixed "
                         "models). It follows biomass alone in {}, "
                         "and looks random in {}.",
                         shown_percent(number(models.at(1)["share"]) + number(models.at(2)["share"])),
                         shown_percent(models[0]["share"]), shown_percent(models.at(3)["share"])),
             fmt::format("Of {}, {} went up and {} down.", counted(sizes.size(), "shift"), rises,
                         std::ssize(sizes) - rises)},
            {{"",
              models,
              {{"model", "model"},
               {"stocks", "best for"},
               {"share", "share", shown_percent},
               {"mean_weight", "mean weight", shown_percent},
               {"corrected_share", "corrected share", shown_percent}}},
             {"Stocks",
              summary["stocks"],
              {{"stock", "stock"},
               {"first_year", "from"},
               {"last_year", "to"},
               {"best", "best"},
               {"margin", "AICc margin"},
               {"breakpoints", "breakpoints"}},
              summary["stocks"].size() <= 12 ? 12U : 0U}}};
  if (!summary.contains("classification")) {
    page.notes.emplace_back(
        "The classifier makes mistakes; --replicates 100 measures how often, and corrects the shares.");
    return page;
  }
  page.tables.push_back({"Simulation test: how each true model was classified",
                         summary["classification"],
                         {{"true", "true model"},
                          {"abundance", "abundance", shown_percent},
                          {"regimes", "regimes", shown_percent},
                          {"mixed", "mixed", shown_percent},
                          {"random", "random", shown_percent},
                          {"floored", "floored", shown_percent}}});
  return page;
}

Figures regimes_figures(const Json& summary, const Json& data) {
  Figures figures;
  const Values sizes = present_values(numbers(summary["shifts"], "size"));
  if (!sizes.empty()) {
    constexpr double reach = 5;
    constexpr double width = 0.5;
    Values counts(static_cast<std::size_t>(2 * reach / width));
    for (const double size : sizes)
      counts[static_cast<std::size_t>((std::clamp(size, -reach, reach - 1e-9) + reach) / width)] += 1;
    Panel panel{"", {}, {0, missing, true}};
    panel.bars(-reach, width, counts, {colour::sky, "shifts"});
    panel.vertical_rule(0, guide());
    figures.push_back(
        {"shift-sizes",
         "The sizes of the shifts. The end bars also hold those beyond them.",
         {"Change in production (multiples of the stock's mean production)", "Number of shifts", {panel}}});
  }
  Chart chart{"Year", "Surplus production (the input's unit a year)", {}, 2, 80};
  for (std::size_t i = 0; i < summary["stocks"].size(); ++i) {
    const Json& stock = summary["stocks"][i];
    const Json& series = data["series"].at(i);
    const Values years = counting_from(number(stock["first_year"]), series["production"].size());
    Panel& panel = chart.panels.emplace_back(Panel{text(stock["stock"]), {missing, missing, true}});
    for (const double year : numbers(stock["breakpoints"]))
      panel.vertical_rule(year - 0.5, guide("breakpoint"));
    panel.points(years, numbers(series["production"]), {colour::grey, "observed", false, {}, 0.5});
    for (const auto& [model, paint] :
         {std::pair("random", colour::black), std::pair("abundance", colour::blue),
          std::pair("regimes", colour::orange), std::pair("mixed", colour::green)}) {
      if (series.contains(model))
        panel.line(years, numbers(series[model]),
                   {paint, model, false, {}, stock["best"] == model ? 1.4 : 0.5});
    }
  }
  add_paged(figures, "models", "Each stock's production, with the fitted models. The best is drawn thicker.",
            chart);
  return figures;
}

}  // namespace shoal
