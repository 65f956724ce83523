#include "host/analyses/catch_only/page_depletion.hpp"
#include "host/report/presentation.hpp"
#include "host/stats/distributions.hpp"
#include "shoal/skill.hpp"

namespace shoal {
namespace {

TextTable class_skill_table(std::string title, const std::vector<MethodSkill>& methods,
                            StatusSkill MethodSkill::*stocks) {
  TextTable table{std::move(title), 40};
  for (const MethodSkill& row : methods) {
    const StatusSkill& skill = row.*stocks;
    table.add({{"method", row.method},
               {"stocks", skill.stocks},
               {"right", skill.accuracy, shown_percent},
               {"kappa", skill.kappa, shown_hundredths},
               {"status overestimated", skill.too_optimistic, shown_percent},
               {"underestimated", skill.too_pessimistic, shown_percent},
               {"overexploited found", skill.over_found, shown_percent}});
  }
  return table;
}

TextTable ratio_skill_table(const std::vector<MethodSkill>& methods) {
  TextTable table{"B/Bmsy, on each method's own stocks", 40};
  for (const auto& [method, skill, common] : methods) {
    if (!present(skill.error)) continue;
    table.add({{"method", method},
               {"bias", skill.bias, shown_percent},
               {"error", skill.error, shown_percent},
               {"rank correlation", skill.rank_correlation, shown_hundredths},
               {"95% interval holds the assessed value", skill.coverage, shown_percent}});
  }
  return table;
}

Names skill_conclusion(const std::vector<MethodSkill>& methods) {
  const StatusSkill& baseline = methods.at(methods.size() - 1).common;
  if (baseline.stocks == 0)
    return {"No stock has an estimate by every method, so the methods cannot be compared."};
  const std::vector<MethodSkill> rivals(methods.begin(), methods.end() - 1);
  const MethodSkill best =
      sorted_by(rivals, [](const MethodSkill& row) { return -row.common.accuracy; }).at(0);
  const auto right =
      static_cast<std::size_t>(std::lround(best.common.accuracy * static_cast<double>(baseline.stocks)));
  const auto [low, high] = clopper_pearson_interval(right, baseline.stocks);
  const bool has_rivals = rivals.size() > 1;
  Names conclusion{
      fmt::format("On {}{}, {}{} is right for {} (95% interval: {} to {}; kappa {}).",
                  counted(baseline.stocks, "assessed stock"),
                  has_rivals ? " with an estimate by every method" : "", best.method,
                  has_rivals ? " does best, and" : "", shown_percent(best.common.accuracy),
                  shown_percent(low), shown_percent(high), shown_hundredths(best.common.kappa)),
      fmt::format(
          "Always naming the commonest class scores {}{}.", shown_percent(baseline.commonest_class_share),
          low > baseline.commonest_class_share ? "" : ", so this does not show that any method does better")};
  if (has_rivals)
    conclusion.emplace_back("The best of several methods looks better than it would on new stocks.");
  return conclusion;
}

Page skill_page(const SkillResult& result) {
  const MethodSkill& baseline = result.methods.at(result.methods.size() - 1);
  Page page{
      .title = fmt::format("Skill against {}", counted(baseline.own.stocks, "assessed stock")),
      .conclusion = skill_conclusion(result.methods),
      .tables = {class_skill_table("Classes, on each method's own stocks", result.methods,
                                   &MethodSkill::own)},
      .notes = {fmt::format("{} calls every stock fully exploited, at a B/Bmsy of 1.", baseline_method)},
      .method = {
          "As in Free (2018), each method's estimate was set against the assessment, in the stock's last "
          "year with both catch and an assessed B/Bmsy. " +
              class_limits_sentence(),
          skill_method}};
  if (baseline.common.stocks > 0 && baseline.common.stocks < baseline.own.stocks)
    page.tables.push_back(
        class_skill_table("Classes, on the stocks common to all", result.methods, &MethodSkill::common));
  page.tables.push_back(ratio_skill_table(result.methods));
  const Names methods = labels_of(result.methods, &MethodSkill::method);
  if (is_among(methods, "mprm") || is_among(methods, "ensemble") || is_among(methods, "orcs")) {
    page.notes.emplace_back(
        "mPRM and refined ORCS are trained on assessed stocks, by default those of RAM Legacy. On those "
        "stocks their skill is overstated.");
  }
  return page;
}

Panel scatter_panel(const std::vector<const ScoredEstimate*>& rows) {
  constexpr double margin = 1.05;
  const Values assessed = column_of(rows, &ScoredEstimate::assessed);
  const Values estimated = column_of(rows, &ScoredEstimate::b_over_bmsy);
  const auto reach = [&](const Values& values) {
    return margin * std::max(quantile(values, 1), underexploited_above);
  };
  Panel panel{.title = rows.front()->method, .x = {0, reach(assessed)}, .y = {0, reach(estimated)}};
  for (const double limit : {overexploited_below, underexploited_above}) {
    panel.vertical_rule(limit, guide("limits of the classes"));
    panel.horizontal_rule(limit, guide("limits of the classes"));
  }
  const double corner = std::min(panel.x.high, panel.y.high);
  panel.line({0, corner}, {0, corner}, {.colour = colour::black, .legend = "agreement", .size = 0.6});
  panel.points(assessed, estimated,
               {.colour = colour::blue, .legend = "stock", .symbol = Symbol::ring, .size = 0.6});
  return panel;
}

Figures skill_figures(const SkillResult& result) {
  Figures figures;
  const Figure blank{"classes",
                     "How each method's classes compare with the assessed ones, on its own stocks.",
                     {.x_label = "Share of the stocks", .panels = {{.x = {0, 1}}}}};
  add_row_figures(
      figures, blank, labels_of(result.methods, &MethodSkill::method),
      [&](Panel& panel, std::size_t row, double y) {
        const StatusSkill& skill = result.methods[row].own;
        const double optimistic_end = skill.accuracy + skill.too_optimistic;
        panel.box(0, y - 0.4, skill.accuracy, y + 0.4, {colour::blue, "right"});
        panel.box(skill.accuracy, y - 0.4, optimistic_end, y + 0.4, {colour::orange, "too hopeful"});
        panel.box(optimistic_end, y - 0.4, 1, y + 0.4, {colour::pale_grey, "too gloomy"});
      });
  add_scatters(figures, result.estimates);
  return figures;
}

}  // namespace

void add_scatters(Figures& figures, const std::vector<ScoredEstimate>& estimates) {
  Chart chart{.x_label = "Assessed B/Bmsy", .y_label = "Estimated B/Bmsy", .panel_height = 150};
  for (const auto& rows : grouped(estimates, &ScoredEstimate::method)) {
    if (present(rows.front()->b_over_bmsy) && rows.front()->method != baseline_method)
      chart.panels.push_back(scatter_panel(rows));
  }
  if (chart.panels.size() > 1) chart.columns = 2;
  add_paged(figures, "against-assessed", "Each stock's estimate against its assessment.", std::move(chart));
}

Output output_of(const SkillResult& result) {
  const RowSource skills = [&result](const TakeRow& take) {
    for (const MethodSkill& row : result.methods) {
      take(row_of({cell("method", row.method), cell("on", Value("own")), row.own}));
      take(row_of({cell("method", row.method), cell("on", Value("common")), row.common}));
    }
  };
  return with_tables(presentation_of("data-poor skill", result, skill_page, skill_figures),
                     {csv_file("methods.csv", true, skills), csv_file("estimates.csv", result.estimates),
                      left_out_file(result)});
}

}  // namespace shoal
