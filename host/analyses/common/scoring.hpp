// Scores estimates of stock status against the status from stock assessments.
#pragma once

#include "shoal/mprm_model.hpp"

namespace shoal {

Skill class_skill(const std::vector<Exploitation>& assessed, const std::vector<Exploitation>& estimated);

StatusSkill status_skill(const std::vector<ScoredEstimate>& estimates);

/// Throws InputError if no stock has an assessed B/Bmsy.
void require_assessed_status(const std::vector<Stock>& stocks);

}  // namespace shoal
