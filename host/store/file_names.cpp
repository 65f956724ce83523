#include "host/report/file_names.hpp"

#include <map>

namespace shoal {
namespace {

struct OwnFiles {
  Names tables;   ///< NAME.csv
  Names figures;  ///< NAME.svg, or NAME-1.svg and so on if it takes several pages
};

/// What `output_of` in pages/ can make for each command, beside what every result has.
const std::map<std::string, OwnFiles>& own_files() {
  static const std::map<std::string, OwnFiles> all{
      {"run",
       {{"statistics", "fits", "curves", "collapsed", "left_out"},
        {"curve-minimum", "curve-maximum", "curve-cv", "curve-beta", "density", "null-distributions",
         "sample-series", "collapses"}}},
      {"run --per-stock", {{"per_stock", "left_out"}, {"per-stock", "series-in-fan", "minima"}}},
      {"fit", {{"fits", "left_out"}}},
      {"stocks", {{"stocks"}}},
      {"sweep",
       {{"points", "influence", "left_out"},
        {"specification-median_minimum", "specification-share_collapsed", "heat-median_minimum",
         "heat-share_collapsed"}}},
      {"calibrate", {{"statistics", "studies", "left_out"}, {"p-distribution"}}},
      {"power", {{"worlds", "statistics", "worlds_by_statistic", "left_out"}, {"power", "z-by-world"}}},
      {"history",
       {{"frequency", "anatomy", "composites", "replay", "scaled_series", "left_out"},
        {"composites", "production", "replay", "series"}}},
      {"risk",
       {{"rules", "rules_by_steepness", "courses", "left_out"}, {"catch-against-risk", "courses", "rules"}}},
      {"classify",
       {{"definitions", "verdicts", "status", "collapses", "agreement", "states", "bmsy_from_bpa",
         "left_out"},
        {"definitions", "states"}}},
      {"regimes",
       {{"classification", "models", "stocks", "shifts", "by_status", "by_variability", "left_out"},
        {"shift-sizes", "best-models", "models", "production"}}},
      {"warming",
       {{"models", "stocks", "groups", "nulls", "null_draws", "hindcast", "hindcast_change",
         "hindcast_by_sign", "hindcast_change_by_sign", "hindcast_windows", "trait_quantiles",
         "within_slopes", "null_noise", "left_out"},
        {"effects-ranked", "effects-by-group", "effects-by-stock", "effects-against", "effects-within",
         "nulls", "hindcast", "hindcast-by-sign", "hindcast-windows"}}},
      {"validate", {{"checks"}}},
      {"bench", {{"backends"}}},
      {"data-poor orcs", {{"stocks", "catch_statistics"}, {"classes", "catch-and-limit"}}},
      {"data-poor train",
       {{"influence", "cross_validation", "stocks", "marginal_effects", "tuning"},
        {"influence", "marginal-effects", "tuning"}}},
      {"data-poor scalars",
       {{"classes", "overfishing", "ranking", "stocks", "left_out"}, {"overfishing", "limits"}}},
      {"data-poor status",
       {{"stocks", "years", "left_out"}, {"status", "shares-by-2002-rule", "shares-by-2013-rule"}}},
      {"data-poor catch-msy",
       {{"stocks", "years", "viable_pairs", "left_out"},
        {"status", "catch-and-msy", "kobe", "viable-pairs"}}},
      {"data-poor com-sir", {{"stocks", "years", "left_out"}, {"status", "catch-and-msy", "kobe"}}},
      {"data-poor sscom", {{"stocks", "years", "left_out"}, {"status", "catch-and-msy", "kobe"}}},
      {"data-poor mprm", {{"stocks", "years", "left_out"}, {"status"}}},
      {"data-poor train-mprm", {{"estimates", "left_out"}, {"against-assessed"}}},
      {"data-poor ensemble", {{"stocks", "members", "years", "left_out"}, {"status"}}},
      {"data-poor skill", {{"methods", "estimates", "left_out"}, {"classes", "against-assessed"}}},
      {"data-poor life-history", {{"estimates"}}},
      {"data-poor growth", {{"species", "curves", "weights"}, {"growth", "length-weight"}}},
      {"data-poor catch-curve", {{"classes"}, {"catch-curve"}}},
      {"data-poor trend", {{"trends"}, {"trends"}}}};
  return all;
}

/// "states-02.svg" gives "states.svg".
std::string without_page(const std::string& name) {
  const std::size_t dash = name.rfind('-');
  if (dash == std::string::npos) return name;
  const std::size_t after_digits = name.find_first_not_of("0123456789", dash + 1);
  const bool has_page =
      after_digits > dash + 1 && after_digits < name.size() && name.substr(after_digits) == ".svg";
  return has_page ? name.substr(0, dash) + ".svg" : name;
}

}  // namespace

FileNames::FileNames(const std::string& command, const Record& settings) {
  const auto own = own_files().find(settings["per_stock"] == true ? command + " --per-stock" : command);
  if (own == own_files().end()) return;
  names_.insert(names_.end(), {figure_data_name, settings_name, "report.html"});
  for (const std::string& table : own->second.tables) names_.push_back(table + ".csv");
  for (const std::string& figure : own->second.figures) names_.push_back(figure + ".svg");
  if (settings["keep.replicates"] == true) names_.emplace_back("replicates.csv");
  if (settings["keep.series"].number() > 0) names_.emplace_back("simulated_series.csv");
  if (command == "run" && settings["group"].is_text())
    names_.insert(names_.end(), {"groups.csv", "group_statistics.csv", "groups.svg"});
  if (command.starts_with("data-poor train")) names_.emplace_back("model.json");
  if (command == "data-poor scalars") names_.emplace_back("scalars.toml");
}

bool FileNames::includes(const std::string& name) const { return is_among(names_, without_page(name)); }

}  // namespace shoal
