#include "shoal/orcs_scalars.hpp"

#include "host/analyses/common/page_exploitation.hpp"
#include "host/core/message.hpp"
#include "host/report/presentation.hpp"
#include "host/report/settings_text.hpp"
#include "host/report/words.hpp"

namespace shoal {
namespace {

constexpr double tolerable_overfishing = 0.5;
/// Statistics within two units of AIC have about the same support.
constexpr double same_support = 2;

using Rates = std::vector<const OverfishingRate*>;

std::string rule_label(const OverfishingRate& row) {
  return fmt::format("{}{}", row.percentile, row.weighted ? ", weighted" : "");
}

std::string overfishing_sentence(const ScalarsResult& result) {
  std::optional<int> highest_safe;
  for (const Rates& rule : grouped(result.overfishing, rule_label)) {
    const auto is_unsafe = [](const OverfishingRate* row) {
      return row->share_overfished >= tolerable_overfishing;
    };
    if (!rule.front()->weighted && count_where(rule, is_unsafe) == 0) highest_safe = rule.front()->percentile;
  }
  const char* classes =
      result.classes_are_predicted ? "With the predicted classes" : "If each stock's class is known";
  if (!highest_safe)
    return fmt::format("{}, every percentile overfishes half or more of the stocks of some class.", classes);
  return fmt::format(
      "{}, {} is the highest percentile that overfishes fewer than half the stocks of every class.", classes,
      *highest_safe);
}

std::string statistics_sentence(const ScalarsResult& result) {
  Names parts;
  for (const ClassScalars& row : result.classes) {
    parts.push_back(fmt::format("{} times {} for {} stocks{}",
                                shown(row.scalars.at(scalar_percentiles.size() - 1)), row.statistic,
                                class_style(row.status).legend, row.is_published ? " (as published)" : ""));
  }
  return fmt::format("The median overfishing limit is {}.", in_words(parts));
}

TextTable statistics_table(const ScalarsResult& result) {
  TextTable table{"Catch statistics"};
  for (const ClassScalars& row : result.classes) {
    const int rivals = count_where(result.ranking, [&](const RankedStatistic& other) {
      return other.status == row.status && other.statistic != row.statistic && other.delta_aic < same_support;
    });
    table.add({{"class", row.status},
               {"stocks", row.stocks},
               {"statistic", row.statistic},
               {"r²", row.r_squared},
               TextCell("others within 2 of the best AIC", rivals).only_if(!row.is_published)});
  }
  return table;
}

TextTable scalars_table(const std::vector<ClassScalars>& classes) {
  TextTable table{"Scalars"};
  for (std::size_t i = scalar_percentiles.size(); i-- > 0;) {
    std::vector<TextCell> cells{{"percentile", scalar_percentiles[i]}};
    for (const ClassScalars& row : classes) cells.emplace_back(name_of(row.status), row.scalars.at(i));
    table.add(cells);
  }
  return table;
}

TextTable overfishing_table(const std::vector<OverfishingRate>& rates) {
  TextTable table{"Stocks given more than their assessed limit, and in brackets the highest multiple"};
  const std::vector<Rates> rules = grouped(rates, rule_label);
  for (auto rule = rules.rbegin(); rule != rules.rend(); ++rule) {
    std::vector<TextCell> cells{{"percentile", rule_label(*rule->front())}};
    for (const OverfishingRate* row : *rule) {
      if (!row->status) continue;
      cells.emplace_back(
          name_of(*row->status),
          fmt::format("{} ({:.1f})", shown_percent(row->share_overfished), row->highest_ratio));
    }
    cells.push_back(TextCell("r²", rule->front()->r_squared).if_room());
    cells.push_back(TextCell("RMSE", rule->front()->rmse).if_room());
    table.add(cells);
  }
  return table;
}

Page scalars_page(const ScalarsResult& result) {
  TextTable ranking{"Every statistic", TextTable::only_in_report};
  for (const RankedStatistic& row : result.ranking) {
    ranking.add({{"class", row.status},
                 {"statistic", row.statistic},
                 {"r²", row.r_squared},
                 {"AIC beyond the best", row.delta_aic},
                 {"AIC weight", row.aic_weight, shown_percent}});
  }
  Page page{
      .title = fmt::format("ORCS scalars from {}", counted(result.stocks.size(), "assessed stock")),
      .conclusion =
          {statistics_sentence(result), overfishing_sentence(result),
           "Those rates are of the stocks that gave the scalars; new stocks may be overfished more often."},
      .tables = {statistics_table(result), scalars_table(result.classes),
                 overfishing_table(result.overfishing), ranking},
      .notes = {fmt::format("With {}, {} uses these scalars.", option("--out", placeholder("DIR")),
                            command_line("data-poor orcs", {option("--config", "DIR/scalars.toml")}))},
      .method = {
          "As in Free et al. (2017), the assessed overfishing limits of each class were regressed on each of "
          "24 statistics of the catch, which were ranked by AIC. The regression is on untransformed values, "
          "so the largest stocks decide it. The scalars are percentiles of the limit over the statistic."}};
  if (!result.classes_are_predicted)
    page.notes.push_back(option("--attributes") +
                         " gives the rates under predicted classes, which is how ORCS is used.");
  return page;
}

Figure overfishing_figure(const std::vector<OverfishingRate>& rates) {
  Panel panel{.x = {.whole = true}, .y = {0, 1}};
  panel.horizontal_rule(tolerable_overfishing, guide("half"));
  for (const Exploitation status : exploitation_classes) {
    std::vector<OverfishingRate> rows = rates;
    std::erase_if(rows, [&](const OverfishingRate& row) { return row.weighted || row.status != status; });
    if (rows.empty()) continue;
    const Values percentiles = column_of(rows, &OverfishingRate::percentile);
    const Values shares = column_of(rows, &OverfishingRate::share_overfished);
    draw_class_line(panel, percentiles, shares, status);
  }
  return {"overfishing",
          "How often the limit is above the assessed one, by assessed class.",
          {"Percentile of the scalars", "Share of stocks overfished", {panel}}};
}

Figure limits_figure(const ScalarsResult& result) {
  const std::string unit = result.unit.empty() ? "the input's unit" : result.unit;
  Chart chart{.x_label = fmt::format("Catch statistic ({})", unit),
              .y_label = fmt::format("Assessed overfishing limit ({})", unit),
              .panel_height = 110};
  for (const ClassScalars& own : result.classes) {
    std::vector<AssessedLimit> stocks = result.stocks;
    std::erase_if(stocks, [&](const AssessedLimit& row) { return row.status != own.status; });
    if (stocks.empty()) continue;
    const Values typical = column_of(stocks, &AssessedLimit::typical_catch);
    const double largest = quantile(typical, 1);
    Panel& panel = chart.panels.emplace_back(
        Panel{.title = fmt::format("{}: {}", capitalised(class_style(own.status).legend), own.statistic),
              .x = {.low = 0},
              .y = {.low = 0}});
    panel.line({0, largest}, {0, largest * own.scalars.back()}, {colour::red, "median scalar"});
    panel.line({0, largest}, {0, largest * own.scalars.front()}, guide("10th percentile"));
    panel.points(typical, column_of(stocks, &AssessedLimit::ofl),
                 {.colour = colour::blue, .legend = "stock", .symbol = Symbol::ring, .size = 0.7});
  }
  return {
      "limits",
      "The assessed limits against the statistic of their class. A stock below a line is overfished by it.",
      chart};
}

Figures scalars_figures(const ScalarsResult& result) {
  return {overfishing_figure(result.overfishing), limits_figure(result)};
}

}  // namespace

Output output_of(const ScalarsResult& result) {
  const CatchScalars scalars = result.catch_scalars();
  return with_tables(
      presentation_of("data-poor scalars", result, scalars_page, scalars_figures),
      {csv_file("classes.csv", result.classes), csv_file("overfishing.csv", result.overfishing),
       csv_file("ranking.csv", result.ranking), csv_file("stocks.csv", result.stocks), left_out_file(result),
       text_file("scalars.toml", settings_toml(SettingList(scalars).values()))});
}

}  // namespace shoal
