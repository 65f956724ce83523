// Catch-only methods scored against assessed status, as in chapter 2 of Free (2018). See docs/catch-only.md.
#pragma once

#include "shoal/catch_only.hpp"
#include "shoal/orcs.hpp"

namespace shoal {

/// The methods that need only catch.
inline std::vector<std::string> usual_scored_methods() {
  return {"catch-msy", "com-sir", "sscom", "mprm", "ensemble", "ssp2002", "ssp2013"};
}

struct SkillSettings : EnsembleSettings {
  std::vector<std::string> methods = usual_scored_methods();

  void list(SettingList& settings) {
    settings(
        {"skill.methods", "methods to score; any other name is a column of your own estimates of B/Bmsy"},
        methods);
    EnsembleSettings::list(settings);
  }

  /// Adds the columns that the analysis wants of each stock.
  void add_columns(ReadOptions& options) const;
};

struct SkillModels {
  MprmModel mprm = read_mprm_model();
  OrcsInput orcs;  ///< with any stocks here, both ORCS methods are scored too
};

struct MethodSkill {
  std::string method;
  StatusSkill own;     ///< on the stocks for which it has an estimate
  StatusSkill common;  ///< on those for which every method has

  void list(Fields& fields) {
    fields("method", method);
    own.list(fields);
    fields("common", common);
  }
};

/// The method that calls every stock fully exploited, at a B/Bmsy of 1.
constexpr const char* baseline_method = "always-1";

struct SkillResult : Result {
  SkillSettings settings;
  std::vector<MethodSkill> methods;  ///< the last is the baseline
  std::vector<ScoredEstimate> estimates;

  SHOAL_FIELDS(methods, estimates, left_out)
};

/// `shoal data-poor skill`.
SkillResult skill(const Dataset& data, const SkillModels& models = {}, const SkillSettings& settings = {},
                  const Context& context = {});

Output output_of(const SkillResult& result);

}  // namespace shoal
