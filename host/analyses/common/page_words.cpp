#include "host/analyses/common/page_words.hpp"

namespace shoal {

std::string statistic_words(const std::string& name) {
  static const std::map<std::string, std::string> words{
      {"mean_collapsed_minimum", "mean minimum if collapsed"},
      {"mean_recovery_years", "mean years to recover"},
      {"peak_share_collapsed", "most collapsed at once"},
      {"median_cv", "median CV"},
      {"median_beta", "median exponent"}};
  constexpr std::string_view below = "peak_share_below_";
  if (name.starts_with(below)) return fmt::format("most below {} at once", name.substr(below.size()));
  return words.contains(name) ? words.at(name) : spaced(name);
}

std::string definition_words(const std::string& name, const DefinitionSettings& settings, double threshold) {
  if (name == "minimum") return fmt::format("biomass below {} of its mean", threshold);
  if (name == "logz") return fmt::format("log biomass {:g} SD below its mean", -settings.log_z);
  if (name.starts_with("b0_")) return fmt::format("{}% of unfished biomass or less", name.substr(3));
  const std::size_t digits = std::min(name.find_first_of("0123456789"), name.size());
  const std::size_t variant = std::min(name.find('_'), name.size());
  const std::string family = name.substr(0, digits);
  const std::string percent = name.substr(digits, variant - digits);
  if (family == "process") return fmt::format("a lasting fall of {}%", percent);
  if (family == "iucn") return fmt::format("an abrupt fall of {}%", percent);
  if (family == "mean") return fmt::format("{}% of mean biomass or less", percent);
  if (family == "max") return fmt::format("{}% of the peak so far or less", percent);
  if (family == "bmsy") return fmt::format("{}% of Bmsy or less", percent);
  if (family != "catch") return name;
  if (name.ends_with("_after")) return fmt::format("catch under {}%, after its peak", percent);
  constexpr std::string_view run = "_run";
  if (contains(name, run))
    return fmt::format("catch under {}% for {} years", percent, name.substr(variant + run.size()));
  return fmt::format("catch under {}% of peak so far", percent);
}

}  // namespace shoal
