#include "shoal/orcs.hpp"

#include "host/analyses/common/page_exploitation.hpp"
#include "host/analyses/orcs/page.hpp"
#include "host/report/presentation.hpp"

namespace shoal {
namespace {

std::string limits_note(const OrcsResult& result) {
  if (result.catch_statistics.empty())
    return "Give a catch file after the attributes to get overfishing limits.";
  return fmt::format("Limits are in the unit of the catch, {}, with the scalars of percentile {:g}.",
                     result.settings.weighted ? "weighted by the probabilities" : "for the likeliest class",
                     result.settings.percentile);
}

Page orcs_page(const OrcsResult& result) {
  TextTable table{fmt::format("Classes ({})", skill_phrase(result.skill)), 40};
  for (const OrcsStock& row : result.stocks) {
    const ClassProbabilities& p = row.probabilities;
    table.add({{"stock", row.stock},
               {"likeliest class", p.likeliest},
               {"chance of under", p.p_under},
               {"of fully", p.p_fully},
               {"of over", p.p_over},
               {"overfishing limit", row.ofl},
               {"class by the original rule", row.original_class}});
  }
  const auto class_of = [](const OrcsStock& row) { return row.probabilities.likeliest; };
  Page page{
      .title = fmt::format("Refined ORCS: {}", counted(result.stocks.size(), "stock")),
      .conclusion = {fmt::format("The likeliest classes are {}.", class_counts(result.stocks, class_of)),
                     skill_sentence(result.skill)},
      .tables = {table},
      .notes = {limits_note(result),
                "The original rule calls nearly every stock fully exploited; it is only a baseline."},
      .method = {
          classifier_method,
          "The overfishing limit is a statistic of the past catches times a scalar, both of which depend on "
          "the class. The original rule is that of Berkson et al. (2011), which averages the scores."}};
  if (!result.credit.empty()) page.notes.push_back("Model: " + result.credit);
  return page;
}

Figures orcs_figures(const OrcsResult& result) {
  Figures figures;
  const Figure blank{
      "classes",
      "The probability of each class. " + skill_sentence(result.skill),
      {.x_label = fmt::format("Probability ({})", skill_phrase(result.skill)), .panels = {{.x = {0, 1}}}}};
  add_row_figures(
      figures, blank, labels_of(result.stocks, &OrcsStock::stock),
      [&](Panel& panel, std::size_t row, double y) {
        const ClassProbabilities& p = result.stocks[row].probabilities;
        const std::array edges{0.0, p.p_under, p.p_under + p.p_fully, p.p_under + p.p_fully + p.p_over};
        for (std::size_t i = 0; i < exploitation_classes.size(); ++i)
          panel.box(edges.at(i), y - 0.4, edges.at(i + 1), y + 0.4, class_style(exploitation_classes.at(i)));
      });
  Chart chart = catch_chart();
  for (const CatchAndLimit& stock : result.catches) {
    Panel& panel = chart.panels.emplace_back(yearly_panel(stock.stock));
    panel.line(counting_from(stock.first_year, stock.catches.size()), stock.catches, {colour::blue, "catch"});
    panel.horizontal_rule(stock.ofl, {.colour = colour::red, .legend = "overfishing limit", .dashed = true});
  }
  add_paged(figures, "catch-and-limit", "Catch, with the limit that follows from the class.",
            std::move(chart));
  return figures;
}

}  // namespace

Output output_of(const OrcsResult& result) {
  return with_tables(
      presentation_of("data-poor orcs", result, orcs_page, orcs_figures),
      {csv_file("stocks.csv", result.stocks), csv_file("catch_statistics.csv", result.catch_statistics)});
}

}  // namespace shoal
