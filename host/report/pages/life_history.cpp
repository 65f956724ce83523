// Life-history yield, the catch curve and the trend test.
#include "host/report/pages/pages.hpp"

namespace shoal {

Page life_history_page(const Json& summary) {
  const auto span = [&](const std::string& key) {
    const Values values = present_values(numbers(summary["estimates"], key));
    return values.size() > 1 ? shown(quantile(values, 0)) + " to " + shown(quantile(values, 1))
                             : shown(mean(values));
  };
  const bool has_yield = present(number(summary["estimates"][0]["msy_kg"]));
  return {
      "Yield from life history",
      {fmt::format("Natural mortality is {} a year. {}", span("M"),
                   has_yield ? fmt::format("The maximum sustainable yield is {} kg a year.", span("msy_kg"))
                             : "Set life.biomass to get the yield.")},
      {{"",
        summary["estimates"],
        {{"estimator", "estimator"},
         {"M", "M"},
         {"F", "F"},
         {"F_msy", "Fmsy"},
         {"msy_kg", "MSY, kg"},
         {"baranov_yield_kg", "Baranov, kg"},
         {"effort", "effort"},
         {"fishers", "fishers"},
         {"share_of_households", "households", shown_percent}}}},
      {"MSY takes the present biomass for that at maximum yield, and ignores natural deaths within the year; "
       "the Baranov yield counts them."}};
}

Page catch_curve_page(const Json& summary) {
  return {"Length-converted catch curve",
          {fmt::format("Total mortality Z is {} a year (standard error {}), from {} classes.",
                       shown(summary["Z"]), shown(summary["Z_se"]), text(summary["classes_used"]))},
          {{"",
            summary["classes"],
            {{"lower_mm", "from, mm"},
             {"upper_mm", "to"},
             {"count", "fish"},
             {"age", "age"},
             {"years_in_class", "years in class"},
             {"used", "used"}}}}};
}

Figures catch_curve_figures(const Json& summary, const Json& /*data*/) {
  Panel panel;
  for (const auto& [used, rows] : grouped(summary["classes"], "used")) {
    const Values ages = numbers(rows, "age");
    panel.points(ages, numbers(rows, "log_count"),
                 used == "true" ? Style{colour::blue, "descending limb"}
                                : Style{colour::grey, "not used", false, Symbol::ring});
    const Line line{number(summary["intercept"]), -number(summary["Z"])};
    if (used == "true")
      panel.line({ages.front(), ages.back()}, {line.at(ages.front()), line.at(ages.back())},
                 {colour::red, "slope −Z"});
  }
  const bool per_time = summary["config"]["catch_curve"]["per_time"] == true;
  return {{"catch-curve",
           "The decline in numbers with age.",
           {"Relative age (years)", per_time ? "ln of fish per year of age" : "ln of fish", {panel}}}};
}

Page trend_page(const Json& summary) {
  Page page{"Trends, with a random intercept for each site",
            {},
            {{"",
              summary["trends"],
              {{"species", "species"},
               {"response", "response"},
               {"samples", "samples"},
               {"sites", "sites"},
               {"slope", "slope a year"},
               {"slope_se", "its SE"},
               {"p", "P", shown_p}},
              40}}};
  for (const Json& row : summary["trends"]) {
    page.conclusion.push_back(fmt::format("{} changes by {} a year (P = {}).",
                                          clean_text(text(row["species"]) + " " + text(row["response"])),
                                          shown(row["slope"]), shown_p(row["p"])));
  }
  return page;
}

Figures trend_figures(const Json& summary, const Json& data) {
  Chart chart{"Year", "Response (the input's unit)", {}, 2, 100};
  for (std::size_t i = 0; i < summary["trends"].size(); ++i) {
    const Json& row = summary["trends"][i];
    const Values years = numbers(data["samples"].at(i)["years"]);
    const double first = quantile(years, 0);
    const double last = quantile(years, 1);
    const Line line{number(row["intercept"]), number(row["slope"])};
    Panel& panel = chart.panels.emplace_back(
        Panel{clean_text(text(row["species"]) + " " + text(row["response"])), {missing, missing, true}});
    panel.points(years, numbers(data["samples"][i]["values"]),
                 {colour::blue, "sample", false, Symbol::ring, 0.7});
    panel.line({first, last}, {line.at(0), line.at(last - first)}, {colour::red, "trend"});
  }
  Figures figures;
  add_paged(figures, "trends", "The samples, with the fitted trend.", chart);
  return figures;
}

}  // namespace shoal
