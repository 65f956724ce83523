#include "host/analyses/common/page_exploitation.hpp"
#include "host/analyses/orcs/page.hpp"
#include "host/analyses/orcs/trees.hpp"
#include "host/report/json_writer.hpp"
#include "host/report/presentation.hpp"
#include "host/report/words.hpp"

namespace shoal {
namespace {

/// Describes the attribute and names its column, as in "trend in catch (toa10)".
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

std::string tree_words(const TuningPoint& point) {
  return fmt::format("{}, bag {}", counted(point.splits, "split"), point.bag);
}

void add_tuning(Page& page, const TuningPoint& best, const std::vector<TuningPoint>& points) {
  page.conclusion.push_back(fmt::format(
      "Of {} in the grid, the best kappa ({:.2f}) is that of {} at a rate of {}, with {}. These stocks "
      "chose the settings too, so even the cross-validated skill is somewhat hopeful.",
      counted(points.size(), "point"), best.kappa, counted(best.iterations, "round"), best.learning_rate,
      tree_words(best)));
  constexpr std::size_t shown_points = 5;
  TextTable table{"The grid, best first", shown_points};
  for (const TuningPoint& row :
       sorted_by(points, [](const TuningPoint& row) { return present(row.kappa) ? -row.kappa : 1; })) {
    table.add({{"splits", row.splits},
               {"rate", row.learning_rate},
               {"bag", row.bag},
               {"rounds", row.iterations},
               {"kappa", row.kappa},
               {"right", row.accuracy, shown_percent},
               {"overexploited found", row.over_found, shown_percent}});
  }
  page.tables.insert(page.tables.begin() + 1, table);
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
  Page page{.title = fmt::format("ORCS classifier trained on {}", counted(result.stocks.size(), "stock")),
            .conclusion = {skill_sentence(result.model.skill),
                           fmt::format("Its {} on the training stocks themselves overstates that.",
                                       shown_percent(result.training_skill.accuracy))},
            .tables = {influence, stocks},
            .notes = {fmt::format("With {} the model is DIR/model.json, which {} takes.",
                                  option("--out", placeholder("DIR")),
                                  command_line("data-poor orcs", {option("--model")}))},
            .method = {classifier_method,
                       "Its skill is that on stocks left out of the training, in cross-validation."}};
  if (result.settings.class_weights == ClassWeights::balanced)
    page.notes.emplace_back(
        "The classes were weighted equally, so the probabilities are as if each were as common.");
  if (result.tuned) add_tuning(page, *result.tuned, result.tuning);
  return page;
}

Panel marginal_panel(const AttributeInfluence& attribute, std::vector<MarginalEffect> rows) {
  const auto likeliest = [](const MarginalEffect& row) {
    return std::max({row.p_under, row.p_fully, row.p_over});
  };
  constexpr double margin = 1.1;
  const double top = std::min(1.0, margin * quantile(column_of(rows, likeliest), 1));
  std::erase_if(rows, [&](const MarginalEffect& row) {
    return row.attribute != attribute.attribute || !present(row.value);
  });
  Panel panel{
      .title = fmt::format("{}, {:.0f}%", capitalised(attribute_label(attribute)), attribute.influence),
      .x = {.whole = true},
      .y = {0, top}};
  constexpr std::array shares{&MarginalEffect::p_under, &MarginalEffect::p_fully, &MarginalEffect::p_over};
  for (std::size_t i = 0; i < shares.size() && !rows.empty(); ++i)
    draw_class_line(panel, column_of(rows, &MarginalEffect::value), column_of(rows, shares.at(i)),
                    exploitation_classes.at(i));
  return panel;
}

Figure marginal_figure(const TrainingResult& result) {
  Chart chart{.x_label = "Score, or price in US$ a pound",
              .y_label = "Mean probability of the class",
              .columns = 2,
              .panel_height = 70};
  const auto falling = [](const AttributeInfluence& row) {
    return present(row.influence) ? -row.influence : 0;
  };
  for (const AttributeInfluence& attribute : sorted_by(result.influence, falling)) {
    Panel panel = marginal_panel(attribute, result.marginal_effects);
    if (!panel.marks.empty()) chart.panels.push_back(std::move(panel));
  }
  return {
      "marginal-effects",
      "The training stocks' mean probabilities, were they all to have one value of an attribute and keep the "
      "others. Each title gives the attribute's influence.",
      chart};
}

void add_tuning_figures(Figures& figures, const TuningPoint& best, const std::vector<TuningPoint>& points) {
  constexpr std::array colours{colour::blue, colour::orange, colour::green, colour::purple, colour::sky};
  const Values kappas = present_values(column_of(points, &TuningPoint::kappa));
  constexpr double margin = 0.02;
  const Axis shared{quantile(kappas, 0) - margin, quantile(kappas, 1) + margin};
  Chart chart{
      .x_label = "Rounds of boosting", .y_label = "Cross-validated kappa", .columns = 2, .panel_height = 80};
  for (const auto& rows : grouped(points, tree_words)) {
    Panel& panel = chart.panels.emplace_back(
        Panel{.title = tree_words(*rows.front()), .x = {.low = 0, .whole = true}, .y = shared});
    std::size_t rate = 0;
    for (const auto& curve : grouped(rows, &TuningPoint::learning_rate)) {
      panel.line(column_of(curve, &TuningPoint::iterations), column_of(curve, &TuningPoint::kappa),
                 {colours.at(rate++ % colours.size()), fmt::format("rate {}", curve.front()->learning_rate)});
    }
    if (panel.title == tree_words(best))
      panel.points({static_cast<double>(best.iterations)}, {best.kappa},
                   {.colour = colour::red, .legend = "best", .symbol = Symbol::ring});
  }
  add_paged(figures, "tuning", "Skill over the grid of settings.", std::move(chart));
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
  if (!result.marginal_effects.empty()) figures.push_back(marginal_figure(result));
  if (result.tuned) add_tuning_figures(figures, *result.tuned, result.tuning);
  return figures;
}

/// The oldest format that can hold the model, so that earlier releases can read every model they can use.
int format_of(const OrcsModel& model) {
  const auto has_third = [](const OrcsTree& tree) { return tree.third.has_value(); };
  return std::any_of(model.trees.begin(), model.trees.end(), has_third) ? orcs_model_format : 1;
}

struct ModelHeading : OrcsModel {
  void list(Fields& fields) {
    fields.derived("format_version", format_of(*this));
    list_heading(fields);
  }
};

/// Writes the model as JSON, with one tree on each line.
std::string model_text(const OrcsModel& model) {
  Names lines;
  for (const OrcsTree& tree : model.trees) lines.push_back(json_text(tree, JsonLayout::one_line));
  std::string heading = json_text(ModelHeading{model}, JsonLayout::indented);
  heading.erase(heading.rfind('\n'));
  return fmt::format("{},\n \"trees\": [\n{}\n ]\n}}\n", heading, joined(lines, ",\n"));
}

}  // namespace

Output output_of(const TrainingResult& result) {
  return with_tables(
      presentation_of("data-poor train", result, training_page, training_figures),
      {csv_file("influence.csv", result.influence), csv_file("cross_validation.csv", result.cross_validation),
       csv_file("stocks.csv", result.stocks), csv_file("marginal_effects.csv", result.marginal_effects),
       csv_file("tuning.csv", result.tuning), text_file("model.json", model_text(result.model))});
}

}  // namespace shoal
