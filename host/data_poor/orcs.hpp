// The Only Reliable Catch Stocks approach: status from attributes, and a catch limit from status.
#pragma once

#include "host/data_poor/attributes.hpp"
#include "host/engine/parallel.hpp"
#include "host/io/result.hpp"

namespace shoal {

/// A stored classifier, with its `credit` and its cross-validated `skill`.
struct OrcsModel {
  OrcsModel(std::string_view json, const std::string& source);

  Json stored;
  BoostedModel trees;
};

/// The overfishing limit of each class: its catch statistic times its scalar at this percentile.
ClassShares class_limits(const Json& catch_statistics, double percentile);

/// `shoal data-poor orcs`. `catches` may be empty.
Result apply_orcs(const std::vector<ScoredStock>& stocks, const std::vector<Stock>& catches,
                  const OrcsModel& model, const Config& config);

/// `shoal data-poor train`. With no `folds`, it draws its own.
Result train_orcs(const std::vector<ScoredStock>& stocks, std::vector<std::vector<int>> folds,
                  const std::string& credit, const Config& config, const Workers& workers);

constexpr int orcs_model_format = 1;

}  // namespace shoal
