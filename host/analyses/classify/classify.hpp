// The steps of the classify analysis, which applies every definition of collapse to each stock.
#pragma once

#include "host/analyses/common/series.hpp"
#include "kernels/series/definitions.hpp"
#include "shoal/classify.hpp"

namespace shoal {

/// The result of applying one definition of collapse to one stock.
struct Judgement {
  std::string definition;
  std::vector<kernels::Flag> flags;   ///< one for each year; empty if the definition is not applicable
  std::string lacks;                  ///< the input that the definition needs and the stock lacks
  std::optional<int> undecided_year;  ///< the index of a decline too recent to be known to last
};

/// Overrides the generation time and the reference points with the stock's own columns, where it has them.
ClassifySettings settings_for_stock(const Stock& stock, ClassifySettings settings);

/// Applies every definition, in a fixed order that starts with one process-based definition for each decline.
std::vector<Judgement> judge(const Stock& stock, const ClassifySettings& settings);

/// Adds the stock's status and collapses under one process-based definition, and fills in `years`.
void add_process(const Stock& stock, const Judgement& judgement, int decline,
                 const ClassifySettings& settings, std::span<YearState> years, ClassifyResult& result);

/// Why the stock cannot be classified; empty if it can.
std::string classify_problem(const Stock& stock, const ClassifySettings& settings);

/// Takes Bmsy as a multiple of ICES's precautionary reference point Bpa, as in Yletyinen et al. (2018).
class PrecautionaryPoints {
 public:
  explicit PrecautionaryPoints(const std::vector<Source>& sources);

  /// Derives Bmsy from Bpa, if the settings have no Bmsy and the Bpa applies to the stock's kind of biomass.
  void fill_in(const Stock& stock, ClassifySettings& settings);

  /// Adds the derived values of Bmsy to the result, and warns of each Bpa column that could not be used.
  void add_to(ClassifyResult& result) const;

 private:
  [[nodiscard]] std::string column_problem(const Stock& stock, const std::vector<double>& column) const;

  bool is_total_by_name_ = false;
  std::vector<AssumedBmsy> assumed_;
  std::vector<LeftOut> unused_;
};

}  // namespace shoal
