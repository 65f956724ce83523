// ORCS, the stock-status plots and catch-MSY.
#include "host/report/pages/pages.hpp"

namespace shoal {
namespace {

Style class_style(const std::string& status) {
  if (status == "under") return {colour::blue, "underexploited", false, Symbol::circle, 0.55};
  return status == "fully" ? Style{colour::pale_grey, "fully exploited", false, Symbol::square, 0.55}
                           : Style{colour::red, "overexploited", false, Symbol::triangle, 0.55};
}

std::string class_counts(const Json& rows, const std::string& key) {
  const auto count = [&](const char* status) {
    return std::count_if(rows.begin(), rows.end(), [&](const Json& row) { return row[key] == status; });
  };
  return fmt::format("{} underexploited, {} fully exploited and {} overexploited", count("under"),
                     count("fully"), count("over"));
}

std::string skill_sentence(const Json& skill) {
  if (!present(number(skill["accuracy"])))
    return "This model was not cross-validated, so its skill is unknown.";
  return fmt::format(
      "Under cross-validation the classifier is right for {:.0f}% of stocks (kappa {:.2f}) and finds {:.0f}% "
      "of the overexploited ones; "
      "always naming the commonest class scores {:.0f}%.",
      100 * number(skill["accuracy"]), number(skill["kappa"]), 100 * number(skill["over_found"]),
      100 * number(skill["commonest_class_share"]));
}

std::string skill_phrase(const Json& skill) {
  return present(number(skill["accuracy"]))
             ? fmt::format("cross-validated accuracy {:.0f}%", 100 * number(skill["accuracy"]))
             : "not cross-validated";
}

const std::vector<Column>& class_columns() {
  static const std::vector<Column> columns{{"stock", "stock"},           {"status", "known status"},
                                           {"class", "class"},           {"p_under", "p(under)"},
                                           {"p_fully", "p(fully)"},      {"p_over", "p(over)"},
                                           {"ofl", "overfishing limit"}, {"original_class", "original rule"}};
  return columns;
}

}  // namespace

Page orcs_page(const Json& summary) {
  const Json& stocks = summary["stocks"];
  const Json& settings = summary["config"]["orcs"];
  Page page{
      fmt::format("Refined ORCS: {}", counted(stocks.size(), "stock")),
      {fmt::format("The classes are {}.", class_counts(stocks, "class")), skill_sentence(summary["skill"])},
      {{fmt::format("Classes ({})", skill_phrase(summary["skill"])), stocks, class_columns(), 40}}};
  page.notes.push_back(
      summary["catch_statistics"].empty()
          ? "Give a catch file after the attributes to get overfishing limits."
          : fmt::format(
                "Limits are in the unit of the catch, {}, with the scalars of percentile {:g}.",
                settings["weighted"] == true ? "weighted by the probabilities" : "for the likeliest class",
                number(settings["percentile"])));
  page.notes.emplace_back(
      "The original rule calls nearly every stock fully exploited; it is only a baseline.");
  if (!text(summary["credit"]).empty()) page.notes.push_back("Model: " + text(summary["credit"]));
  return page;
}

Figures orcs_figures(const Json& summary, const Json& data) {
  Figures figures;
  const Figure blank{
      "classes",
      "The probability of each class. " + skill_sentence(summary["skill"]),
      {fmt::format("Probability ({})", skill_phrase(summary["skill"])), "", {Panel{"", {0, 1}}}}};
  add_row_figures(figures, blank, summary["stocks"], "stock", [](Panel& panel, const Json& row, double y) {
    double start = 0;
    for (const std::string status : {"under", "fully", "over"}) {
      const double end = start + number(row["p_" + status]);
      panel.box(std::exchange(start, end), y - 0.4, end, y + 0.4, class_style(status));
    }
  });
  Chart chart{"Year", "Catch (the input's unit a year)", {}, 2, 70};
  for (const Json& stock : data["catches"]) {
    Panel& panel = chart.panels.emplace_back(yearly_panel(text(stock["stock"])));
    panel.line(counting_from(number(stock["first_year"]), stock["catch"].size()), numbers(stock["catch"]),
               {colour::blue, "catch"});
    panel.horizontal_rule(number(stock["ofl"]), {colour::red, "overfishing limit", true});
  }
  add_paged(figures, "catch-and-limit", "Catch, with the limit that follows from the class.", chart);
  return figures;
}

Page train_page(const Json& summary) {
  return {fmt::format("ORCS classifier trained on {}", counted(summary["stocks"].size(), "stock")),
          {skill_sentence(summary["skill"]),
           fmt::format("Its {} on the training stocks themselves overstates that.",
                       shown_percent(summary["training_skill"]["accuracy"]))},
          {{"", summary["influence"], {{"attribute", "attribute"}, {"influence", "influence, %"}}},
           {fmt::format("Training stocks ({})", skill_phrase(summary["skill"])), summary["stocks"],
            class_columns(), 0}},
          {"With --out DIR the model is DIR/model.json, which `shoal data-poor orcs --model` takes."}};
}

Figures train_figures(const Json& summary, const Json& /*data*/) {
  Figures figures;
  add_row_figures(figures,
                  {"influence",
                   "How much each attribute contributes to the classifier.",
                   {"Relative influence (%)", "", {Panel{"", {0}}}}},
                  summary["influence"], "attribute", [](Panel& panel, const Json& row, double y) {
                    panel.box(0, y - 0.4, number(row["influence"]), y + 0.4, {colour::blue});
                  });
  return figures;
}

Page status_page(const Json& summary) {
  const Json& stocks = summary["stocks"];
  return {fmt::format("Stock-status plots: {}", counted(stocks.size(), "stock")),
          {fmt::format("In their last year, the 2002 rule finds {}; the 2013 rule finds {}.",
                       class_counts(stocks, "ssp2002_class"), class_counts(stocks, "ssp2013_class"))},
          {{"",
            stocks,
            {{"stock", "stock"},
             {"year", "year"},
             {"catch", "catch"},
             {"ssp2002", "2002 rule"},
             {"ssp2013", "2013 rule"}},
            40}},
          {"These rules read a fall in catch as a fall in the stock, even where management or markets caused "
           "it."}};
}

Figures status_figures(const Json& summary, const Json& /*data*/) {
  Chart chart{"Year", "Catch (the input's unit a year)", {}, 2, 70};
  for (const auto& [stock, years] : grouped(summary["years"], "stock")) {
    Panel& panel = chart.panels.emplace_back(yearly_panel(stock));
    panel.line(numbers(years, "year"), numbers(years, "catch"), {colour::pale_grey});
    for (const auto& [status, rows] : grouped(years, "ssp2013_class")) {
      Style style = class_style(status);
      if (status == "fully") style.colour = colour::grey;
      panel.points(numbers(rows, "year"), numbers(rows, "catch"), style);
    }
  }
  Figures figures;
  add_paged(figures, "status", "Catch, with each year's class by the 2013 rule.", chart);
  return figures;
}

Page catch_msy_page(const Json& summary) {
  const Json& stocks = summary["stocks"];
  const Json& first = stocks[0];
  return {
      fmt::format("Catch-MSY: {}, {} in each pass", counted(stocks.size(), "stock"),
                  counted(summary["config"]["catch_msy"]["draws"], "draw")),
      {stocks.size() > 1
           ? fmt::format("In their last year the stocks are {}.", class_counts(stocks, "status"))
           : fmt::format(
                 "{} can yield about {} a year. In {} its biomass was about {} of that at maximum yield: {}.",
                 text(first["stock"]), clean_text(shown(first["msy"]) + " " + text(first["unit"])),
                 text(first["last_year"]), shown(first["b_over_bmsy"]),
                 class_style(text(first["status"])).legend)},
      {{"",
        stocks,
        {{"stock", "stock"},
         {"resilience", "resilience"},
         {"msy", "MSY"},
         {"msy_low", "95% from"},
         {"msy_high", "to"},
         {"last_year", "year"},
         {"b_over_bmsy", "B/Bmsy"},
         {"status", "status"},
         {"viable", "viable pairs"}},
        40}},
      {"The assumed final depletion, which follows from the last catch, largely dictates the status; "
       "catch_msy.final sets it."}};
}

Figures catch_msy_figures(const Json& summary, const Json& data) {
  Chart status{"Year", "Biomass over that at maximum yield", {}, 2, 90};
  for (const auto& [stock, rows] : grouped(summary["years"], "stock")) {
    Panel& panel = status.panels.emplace_back(yearly_panel(stock));
    panel.band(numbers(rows, "year"), numbers(rows, "low"), numbers(rows, "high"),
               {colour::pale_sky, "95% of viable paths"});
    panel.line(numbers(rows, "year"), numbers(rows, "b_over_bmsy"), {colour::blue, "median"});
    panel.horizontal_rule(0.5, {colour::red, "overexploited below", true, {}, 0.7});
  }
  Chart pairs{"Growth rate r (per year)", "Capacity K (the catch's unit)", {}, 2, 90};
  for (const auto& [stock, rows] : grouped(data["pairs"], "stock")) {
    pairs.panels.emplace_back(Panel{stock})
        .points(numbers(rows, "r"), numbers(rows, "K"), {colour::blue, "viable pair", false, {}, 0.4});
  }
  Figures figures;
  add_paged(figures, "status", "B/Bmsy through time.", status);
  add_paged(figures, "viable-pairs", "A sample of the pairs of r and K that the catches allow.", pairs);
  return figures;
}

}  // namespace shoal
