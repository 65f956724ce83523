// Bmsy as a multiple of ICES's precautionary reference point Bpa, as in Yletyinen et al. (2018).
#pragma once

#include "shoal/classify.hpp"

namespace shoal {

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
