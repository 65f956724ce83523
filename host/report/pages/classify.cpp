#include "host/report/pages/pages.hpp"

namespace shoal {
namespace {

std::string spaced(const Json& name) {
  std::string result = text(name);
  std::replace(result.begin(), result.end(), '_', ' ');
  return result;
}

void add_verdict_grid(Figures& figures, const Json& summary) {
  Panel blank;
  for (const Json& row : summary["definitions"]) blank.x.categories.push_back(text(row["definition"]));
  const std::map<std::string, const char*> colours{{"collapsed", colour::red},
                                                   {"not_collapsed", colour::sky},
                                                   {"not_evaluable", colour::grey},
                                                   {"not_applicable", "#f0f0f0"}};
  add_row_figures(
      figures,
      {"definitions",
       "Whether each stock ever collapsed, under each definition.",
       {"Definition", "", {blank}}},
      summary["verdicts"], "stock", [&](Panel& panel, const Json& row, double y) {
        for (std::size_t d = 0; d < panel.x.categories.size(); ++d) {
          const Json& verdict = row[panel.x.categories[d]];
          const auto x = static_cast<double>(d);
          panel.box(x - 0.45, y - 0.45, x + 0.45, y + 0.45, {colours.at(text(verdict)), spaced(verdict)});
        }
      });
}

void add_state_series(Figures& figures, const Json& summary) {
  const std::map<std::string, std::pair<const char*, Symbol>> looks{
      {"not_collapsed", {colour::blue, Symbol::circle}},
      {"collapsed", {colour::red, Symbol::square}},
      {"potentially_recovered", {colour::green, Symbol::triangle}},
      {"temporary_fluctuation", {colour::orange, Symbol::diamond}},
      {"gradual_depletion", {colour::purple, Symbol::diamond}},
      {"not_evaluable", {colour::grey, Symbol::circle}},
      {"not_applicable", {colour::grey, Symbol::circle}}};
  Chart chart{"Year", "Biomass (the input's unit)", {}, 2, 70};
  for (const auto& [stock, years] : grouped(summary["states"], "stock")) {
    if (present_values(numbers(years, "biomass")).empty()) continue;
    Panel& panel = chart.panels.emplace_back(yearly_panel(stock));
    panel.line(numbers(years, "year"), numbers(years, "biomass"), {colour::pale_grey});
    for (const auto& [state, rows] : grouped(years, "state")) {
      panel.points(numbers(rows, "year"), numbers(rows, "biomass"),
                   {looks.at(state).first, spaced(state), false, looks.at(state).second, 0.55});
    }
  }
  add_paged(figures, "states",
            fmt::format("Each year's state under the process-based definition, for a decline of {}%.",
                        text(summary["config"]["classify"]["declines"][0])),
            chart);
}

}  // namespace

Page classify_page(const Json& summary) {
  Page page{fmt::format("Collapse under every definition: {}", counted(summary["stocks"], "stock")),
            {},
            {{"Stocks that ever collapsed",
              summary["definitions"],
              {{"definition", "definition"},
               {"collapsed", "collapsed"},
               {"not_collapsed", "did not"},
               {"not_evaluable", "not evaluable"},
               {"not_applicable", "not applicable"}},
              40},
             {"Present status by the process-based definition",
              summary["status"],
              {{"stock", "stock"},
               {"decline", "decline, %"},
               {"status", "status", spaced},
               {"status_year", "in"},
               {"collapses", "collapses"},
               {"share_collapsed", "years collapsed", shown_percent},
               {"years_not_evaluable", "not evaluable"}},
              summary["stocks"] <= 4 ? 12U : 0U},
             {"Collapses",
              summary["collapses"],
              {{"stock", "stock"},
               {"decline", "decline, %"},
               {"onset", "onset"},
               {"duration", "years"},
               {"baseline_year", "baseline year"},
               {"baseline", "baseline"}},
              0},
             {"Where the definitions agree",
              summary["agreement"],
              {{"first", "definition"},
               {"second", "and"},
               {"stocks", "stocks"},
               {"stocks_agreeing", "agree", shown_percent},
               {"years", "years"},
               {"years_agreeing", "agree", shown_percent}},
              0}}};
  std::vector<std::pair<double, std::string>> shares;
  for (const Json& row : summary["definitions"]) {
    const double judged = number(row["collapsed"]) + number(row["not_collapsed"]);
    if (judged > 0) shares.emplace_back(number(row["collapsed"]) / judged, text(row["definition"]));
  }
  if (shares.empty()) return page;
  const auto [lowest, highest] = std::minmax_element(shares.begin(), shares.end());
  page.conclusion.push_back(
      lowest->first == highest->first
          ? fmt::format("Under every definition that applies, {} of the stocks collapsed.",
                        shown_percent(lowest->first))
          : fmt::format("The share of stocks that ever collapsed depends on the definition: from {} under {} "
                        "to {} under {}.",
                        shown_percent(lowest->first), lowest->second, shown_percent(highest->first),
                        highest->second));
  const Json& first = summary["definitions"][0];
  if (first["not_applicable"] == summary["stocks"]) return page;
  const auto still = std::count_if(summary["status"].begin(), summary["status"].end(), [&](const Json& row) {
    return row["decline"] == summary["config"]["classify"]["declines"][0] && row["status"] == "collapsed";
  });
  page.conclusion.push_back(
      fmt::format("By {}, {} collapsed at some time, and {} in the last year that can be judged.",
                  text(first["definition"]), counted(first["collapsed"], "stock"), still));
  return page;
}

Figures classify_figures(const Json& summary, const Json& /*data*/) {
  Figures figures;
  add_verdict_grid(figures, summary);
  add_state_series(figures, summary);
  return figures;
}

}  // namespace shoal
