#include "host/analyses/common/definitions.hpp"

#include <cmath>

#include "host/core/message.hpp"

namespace shoal {
namespace {

using kernels::Family;

int rounded(double value) { return static_cast<int>(std::floor(value + 0.5 + 1e-9)); }

}  // namespace

kernels::Definition parse_definition(const std::string& name, const DefinitionSettings& settings,
                                     double threshold) {
  if (name == "minimum") return {Family::minimum, threshold};
  if (name == "logz") return {Family::log_z, settings.log_z};
  const std::size_t digits = std::min(name.find_first_of("0123456789"), name.size());
  const std::string family = name.substr(0, digits);
  const bool has_percent = name.size() > digits && name.size() <= digits + 2 &&
                           name.find_first_not_of("0123456789", digits) == std::string::npos;
  const double percent = has_percent ? std::stod(name.substr(digits)) : 0;
  if (percent > 0 && family == "mean") return {Family::mean, percent / 100};
  if (percent > 0 && family == "max") return {Family::maximum, percent / 100};
  if (percent == 0 || (family != "process" && family != "iucn")) {
    throw input_error(
        "definition = \"{}\" is not one that biomass alone can judge. Choose minimum, logz, or process, "
        "iucn, mean or max with a percentage, such as process70 or max10.",
        name);
  }
  if (!settings.generation_time) {
    throw input_error("definition = \"{}\" needs a generation time. Give it in years, as in {}.", name,
                      option("--set", "generation_time", "4"));
  }
  const double generation = *settings.generation_time;
  return {.family = family == "process" ? Family::process : Family::iucn,
          .level = (100 - percent) / 100,
          .generation = std::max(1, rounded(generation)),
          .lookback = std::max(settings.lookback_years, rounded(settings.lookback_generations * generation))};
}

}  // namespace shoal
