#include "shoal/orcs.hpp"

#include "host/input/orcs_model.hpp"
#include "host/output/json_writer.hpp"
#include "host/output/pages/exploitation.hpp"
#include "host/output/presentation.hpp"

namespace shoal {
namespace {

constexpr const char* classifier_method =
    "This is the refined ORCS approach of Free et al. (2017). Boosted classification trees give each "
    "stock's chance of being under-, fully or overexploited from scored attributes of the stock and its "
    "fishery.";

std::string skill_sentence(const Skill& skill) {
  if (!present(skill.accuracy)) return "This model was not cross-validated, so its skill is unknown.";
  return fmt::format(
      "Under cross-validation the classifier is right for {:.0f}% of stocks (kappa {:.2f}) and finds {:.0f}% "
      "of the overexploited ones; always naming the commonest class scores {:.0f}%.",
      100 * skill.accuracy, skill.kappa, 100 * skill.over_found, 100 * skill.commonest_class_share);
}

std::string skill_phrase(const Skill& skill) {
  if (!present(skill.accuracy)) return "not cross-validated";
  return fmt::format("cross-validated accuracy {:.0f}%", 100 * skill.accuracy);
}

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

/// What the column scores, with its name, as in "trend in catch (toa10)".
std::string attribute_label(const AttributeInfluence& row) {
  static const std::map<std::string, std::string> words{{"toa1", "status of the fishery's other stocks"},
                                                        {"toa3", "schooling"},
                                                        {"toa5", "discards"},
                                                        {"toa6", "targeting"},
                                                        {"toa7", "natural mortality"},
                                                        {"toa8", "share of hauls"},
                                                        {"toa9_usd_per_lb", "price"},
                                                        {"toa10", "trend in catch"},
                                                        {"toa11", "life in sensitive habitat"},
                                                        {"toa12", "trend in effort"},
                                                        {"toa13", "trend in abundance"},
                                                        {"toa14", "protection"}};
  const auto found = words.find(row.attribute);
  return found == words.end() ? row.attribute : fmt::format("{} ({})", found->second, row.attribute);
}

Page training_page(const TrainingResult& result) {
  TextTable influence;
  for (const AttributeInfluence& row : result.influence)
    influence.add({{"attribute", attribute_label(row)}, {"influence, %", row.influence}});
  TextTable stocks{fmt::format("Training stocks ({})", skill_phrase(result.model.skill)),
                   TextTable::only_in_report};
  for (const TrainingStock& row : result.stocks) {
    const ClassProbabilities& p = row.probabilities;
    stocks.add({{"stock", row.stock},
                {"known status", row.status},
                {"likeliest class", p.likeliest},
                {"chance of under", p.p_under},
                {"of fully", p.p_fully},
                {"of over", p.p_over}});
  }
  return {
      .title = fmt::format("ORCS classifier trained on {}", counted(result.stocks.size(), "stock")),
      .conclusion = {skill_sentence(result.model.skill),
                     fmt::format("Its {} on the training stocks themselves overstates that.",
                                 shown_percent(result.training_skill.accuracy))},
      .tables = {influence, stocks},
      .notes = {"With --out DIR the model is DIR/model.json, which `shoal data-poor orcs --model` takes."},
      .method = {classifier_method,
                 "Its skill is that on stocks left out of the training, in cross-validation."}};
}

Figures training_figures(const TrainingResult& result) {
  Figures figures;
  const Figure blank{"influence",
                     "How much each attribute contributes to the classifier.",
                     {.x_label = "Relative influence (%)", .panels = {{.x = {.low = 0}}}}};
  add_row_figures(figures, blank, labels_of(result.influence, attribute_label),
                  [&](Panel& panel, std::size_t row, double y) {
                    panel.box(0, y - 0.4, result.influence[row].influence, y + 0.4, {colour::blue});
                  });
  return figures;
}

struct ModelHeading : OrcsModel {
  void list(Fields& fields) {
    fields.derived("format_version", orcs_model_format);
    list_heading(fields);
  }
};

/// One tree to a line.
std::string model_text(const OrcsModel& model) {
  Names lines;
  for (const OrcsTree& tree : model.trees) lines.push_back(json_text(tree, JsonLayout::one_line));
  std::string heading = json_text(ModelHeading{model}, JsonLayout::indented);
  heading.erase(heading.rfind('\n'));
  return fmt::format("{},\n \"trees\": [\n{}\n ]\n}}\n", heading, joined(lines, ",\n"));
}

}  // namespace

Output output_of(const OrcsResult& result) {
  return with_tables(
      presentation_of("data-poor orcs", result, orcs_page, orcs_figures),
      {csv_file("stocks.csv", result.stocks), csv_file("catch_statistics.csv", result.catch_statistics)});
}

Output output_of(const TrainingResult& result) {
  return with_tables(
      presentation_of("data-poor train", result, training_page, training_figures),
      {csv_file("influence.csv", result.influence), csv_file("cross_validation.csv", result.cross_validation),
       csv_file("stocks.csv", result.stocks), text_file("model.json", model_text(result.model))});
}

}  // namespace shoal
