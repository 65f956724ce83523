// The table of ORCS attributes (Berkson et al. 2011, as refined by Free et al. 2017).
#pragma once

#include "host/data_poor/boosting.hpp"
#include "host/io/document.hpp"

namespace shoal {

struct ScoredStock {
  std::string name;
  std::array<double, 15> scores{};  ///< by attribute number, from 1; NaN where missing
  double price = missing;           ///< US$ a pound
  int status = -1;                  ///< known only in a training table

  [[nodiscard]] Predictors predictors() const;
  /// The mean score of the original rule.
  [[nodiscard]] double original_score() const;
};

/// The column of each predictor.
std::string predictor_name(int predictor);

std::vector<ScoredStock> read_scored_stocks(Document& document, const ReadOptions& options,
                                            bool needs_status);

/// Each stock's fold in each repeat, [repeat][stock], from the columns whose names begin with "fold".
std::vector<std::vector<int>> read_folds(Document& document, const ReadOptions& options, std::size_t stocks);

}  // namespace shoal
