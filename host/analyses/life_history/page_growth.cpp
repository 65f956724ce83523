#include "shoal/growth.hpp"

#include "host/core/message.hpp"
#include "host/report/presentation.hpp"

namespace shoal {
namespace {

std::string of_species(const std::string& species) { return species.empty() ? "" : " of " + species; }

Names growth_conclusion(const GrowthResult& result) {
  Names conclusion;
  for (const GrowthCurve& curve : result.curves) {
    if (curve.fits_t0 != result.settings.fit_t0) continue;
    conclusion.push_back(fmt::format(
        "With t0 {}, the asymptotic length{} is estimated as {} mm (standard error {}), and K as {} a year "
        "({}).",
        curve.fits_t0 ? "fitted" : "held at 0", of_species(curve.species), shown(curve.max_length_mm),
        shown(curve.max_length_se), shown(curve.growth), shown(curve.growth_se)));
  }
  for (const LengthWeight& relation : result.weights) {
    conclusion.push_back(fmt::format(
        "The weight{} in grams is {} times the length in cm to the power {} (standard error {}).",
        of_species(relation.species), shown(relation.a), shown(relation.b), shown(relation.b_se)));
  }
  conclusion.emplace_back("That assumes gear that catches the large and the small of each age alike.");
  return conclusion;
}

Page growth_page(const GrowthResult& result) {
  TextTable curves{"Growth curves", 40};
  for (const GrowthCurve& row : result.curves) {
    curves.add({{"species", row.species},
                {"fish", row.fish},
                {"L∞, mm", row.max_length_mm},
                {"error", row.max_length_se},
                {"K", row.growth},
                {"error", row.growth_se},
                {"t0", row.t0},
                TextCell("error", row.t0_se).only_if(row.fits_t0),
                {"used", row.fits_t0 == result.settings.fit_t0}});
  }
  TextTable traits{"For the estimators of mortality", 40};
  for (const LifeTraits& row : result.species) {
    traits.add({{"species", row.species},
                {"oldest", row.max_age},
                {"K", row.growth},
                {"L∞, mm", row.max_length_mm},
                {"W∞, g", row.max_weight_g},
                {"ovary share", row.gsi}});
  }
  return {
      .title = fmt::format("Growth of {} fish", with_commas(result.fish.size())),
      .conclusion = growth_conclusion(result),
      .tables = {curves, traits},
      .notes = {fmt::format("{} and {} fit these themselves, given {}.",
                            for_shell("`life-history`", command_line("data-poor life-history")),
                            for_shell("`catch-curve`", command_line("data-poor catch-curve")),
                            option("--samples", placeholder("FILE")))},
      .method = {
          "Von Bertalanffy's curve was fitted to length at age by least squares, through the origin as in "
          "Free et al. (2015), and also with t0 free. Log weight was regressed on log length."}};
}

/// Adds a panel of the species' fish, and returns it.
Panel& add_fish_panel(Chart& chart, const std::vector<const Fish*>& fish, double Fish::*x, double Fish::*y) {
  constexpr std::size_t most_points = 2000;
  std::vector<const Fish*> drawn = fish;
  std::erase_if(drawn, [&](const Fish* each) { return !present(each->*x + each->*y); });
  const std::size_t stride = drawn.size() / (most_points + 1) + 1;
  std::size_t place = 0;
  std::erase_if(drawn, [&](const Fish* /*each*/) { return place++ % stride != 0; });
  Panel& panel =
      chart.panels.emplace_back(Panel{.title = fish.front()->species, .x = {.low = 0}, .y = {.low = 0}});
  panel.points(column_of(drawn, x), column_of(drawn, y),
               {.colour = colour::blue,
                .legend = stride == 1 ? "fish" : "a sample of the fish",
                .symbol = Symbol::ring,
                .size = 0.6});
  return panel;
}

/// Draws the curve from 0 to the largest value of `x` among the fish.
void draw_curve(Panel& panel, const std::vector<const Fish*>& fish, double Fish::*x,
                const std::function<double(double)>& curve, const Style& style) {
  constexpr int steps = 60;
  const double reach = quantile(present_values(column_of(fish, x)), 1);
  const Values at = column_of(counting_from(0, steps + 1), [&](double step) { return reach * step / steps; });
  panel.line(at, column_of(at, [&](double value) { return curve(value) < 0 ? missing : curve(value); }),
             style);
}

Figures growth_figures(const GrowthResult& result) {
  const int columns = result.species.size() > 1 ? 2 : 1;
  const double height = columns == 1 ? 220 : 120;
  Chart lengths{
      .x_label = "Age (years)", .y_label = "Length (mm)", .columns = columns, .panel_height = height};
  Chart weights{
      .x_label = "Length (mm)", .y_label = "Weight (g)", .columns = columns, .panel_height = height};
  for (const auto& fish : grouped(result.fish, &Fish::species)) {
    Panel* panel = nullptr;
    for (const GrowthCurve& curve : result.curves) {
      if (curve.species != fish.front()->species) continue;
      if (panel == nullptr) panel = &add_fish_panel(lengths, fish, &Fish::age, &Fish::length_mm);
      const Style style = curve.fits_t0 ? Style{.legend = "t0 fitted", .dashed = true}
                                        : Style{colour::red, "through the origin"};
      draw_curve(
          *panel, fish, &Fish::age, [&](double age) { return curve.length_at(age); }, style);
    }
    for (const LengthWeight& relation : result.weights) {
      if (relation.species != fish.front()->species) continue;
      draw_curve(add_fish_panel(weights, fish, &Fish::length_mm, &Fish::weight_g), fish, &Fish::length_mm,
                 [&](double length) { return relation.grams_at(length); }, {colour::red, "fit"});
    }
  }
  Figures figures;
  add_paged(figures, "growth", "Length at age, with von Bertalanffy's curve.", std::move(lengths));
  add_paged(figures, "length-weight", "Weight against length, with the fitted power.", std::move(weights));
  return figures;
}

}  // namespace

Output output_of(const GrowthResult& result) {
  return with_tables(presentation_of("data-poor growth", result, growth_page, growth_figures),
                     {csv_file("species.csv", result.species), csv_file("curves.csv", result.curves),
                      csv_file("weights.csv", result.weights)});
}

}  // namespace shoal
