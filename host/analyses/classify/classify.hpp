// The parts of shoal/classify.hpp.
#pragma once

#include "host/analyses/common/series.hpp"
#include "kernels/series/definitions.hpp"
#include "shoal/classify.hpp"

namespace shoal {

/// One definition's view of one stock.
struct Judgement {
  std::string definition;
  std::vector<kernels::Flag> flags;  ///< empty if the definition is not applicable
  std::string lacks;                 ///< the input that it would need
  std::optional<int> open_year;      ///< the index of a fall of which it is too soon to say whether it lasts
};

/// With the generation time and the reference points of the stock's own columns, where it has them.
ClassifySettings own_settings(const Stock& stock, ClassifySettings settings);

/// Every definition, in a fixed order. The first are the process-based ones, one for each decline.
std::vector<Judgement> judge(const Stock& stock, const ClassifySettings& settings);

/// Adds the stock's status and collapses under one process-based definition, and its state to each of
/// `years`.
void add_process(const Stock& stock, const Judgement& judgement, int decline,
                 const ClassifySettings& settings, std::span<YearState> years, ClassifyResult& result);

/// Why the stock cannot be classified; empty if it can.
std::string classify_problem(const Stock& stock, const ClassifySettings& settings);

}  // namespace shoal
