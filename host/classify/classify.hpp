// Collapse under every definition (docs/collapse-definitions.md).
#pragma once

#include "host/fit/series.hpp"
#include "kernels/series/definitions.hpp"

namespace shoal {

/// One definition's view of one stock.
struct Judgement {
  std::string definition;
  std::vector<kernels::Flag> flags;  ///< empty if the definition is not applicable
  std::string lacks;                 ///< the input that it would need
};

/// What a stock's definitions need beyond its series; NaN where it is not known.
struct ReferencePoints {
  double generation_time = missing;
  double bmsy = missing;
  double b0 = missing;
};

/// The columns from which they are read.
const std::vector<std::string>& reference_point_columns();

/// From the stock's columns, or else the settings.
ReferencePoints reference_points(const Stock& stock, const Config& config);

/// Every definition, in a fixed order.
std::vector<Judgement> judge(const Stock& stock, const ReferencePoints& points, const Config& config);

/// Why the stock cannot be classified; empty if it can.
std::string classify_problem(const Stock& stock, const Config& config);

/// `shoal classify`.
Result classify_stocks(const std::vector<Stock>& stocks, const Config& config);

}  // namespace shoal
