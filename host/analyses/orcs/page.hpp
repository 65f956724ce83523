// Text that the reports of ORCS and of its training share.
#pragma once

#include "host/core/message.hpp"
#include "shoal/orcs.hpp"

namespace shoal {

constexpr const char* classifier_method =
    "This is the refined ORCS approach of Free et al. (2017). Boosted classification trees give each "
    "stock's chance of being under-, fully or overexploited from scored attributes of the stock and its "
    "fishery.";

inline std::string skill_sentence(const Skill& skill) {
  if (!present(skill.accuracy)) return "This model was not cross-validated, so its skill is unknown.";
  return fmt::format(
      "Under cross-validation the classifier is right for {:.0f}% of stocks (kappa {:.2f}) and finds {:.0f}% "
      "of the overexploited ones; always naming the commonest class scores {:.0f}%.",
      100 * skill.accuracy, skill.kappa, 100 * skill.over_found, 100 * skill.commonest_class_share);
}

inline std::string skill_phrase(const Skill& skill) {
  if (!present(skill.accuracy)) return "not cross-validated";
  return fmt::format("cross-validated accuracy {:.0f}%", 100 * skill.accuracy);
}

}  // namespace shoal
