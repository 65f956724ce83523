// The harvest control rules that the setting risk.rules expands to.
#pragma once

#include "host/core/message.hpp"
#include "kernels/harvest.hpp"
#include "shoal/risk.hpp"

namespace shoal {

/// A key of a rule, and where each form of the rule keeps it.
struct RuleKey {
  const char* name;
  std::vector<double> RuleGrid::*values;
  double kernels::HarvestRule::*field;
  double RuleOutcome::*reported;
  double highest;
  bool is_mass;  ///< whether it may be written with a unit
};

/// In the order of a rule's label.
extern const std::array<RuleKey, 8> rule_keys;

/// The error for a problem with one entry of risk.rules.
InputError rule_error(const Value& rule, std::string_view problem);
InputError unknown_key_error(const Value& rule, RuleKind kind, std::string_view key);

/// One rule as the user wrote it. It may leave some values open, for tuning to choose.
struct RulePattern {
  struct Parameter {
    const RuleKey* key = nullptr;
    Interval range;       ///< both ends are the value, unless it is open
    double unfished = 1;  ///< the unfished biomass in the unit of the value
    bool is_in_tonnes = false;

    [[nodiscard]] bool is_open() const { return range.low < range.high; }
  };

  RuleKind kind = RuleKind::constant;
  std::vector<Parameter> parameters;

  [[nodiscard]] std::vector<Parameter> open_parameters() const;

  /// These take a value for each open parameter, in the unit in which it was written.
  [[nodiscard]] kernels::HarvestRule rule(std::span<const double> open = {}) const;
  /// Returns a RuleOutcome with only the label, the kind and the parameters filled in.
  [[nodiscard]] RuleOutcome describe(std::span<const double> open = {}) const;
};

/// Whether a ramp rises. Every other rule is valid.
bool is_valid(const kernels::HarvestRule& rule);

/// Expands each grid of the result's settings into a pattern for every combination of its values. It may add
/// a warning to the result.
std::vector<RulePattern> rule_patterns(RiskResult& result);

}  // namespace shoal
