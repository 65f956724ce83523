// Names a stock on a page when its file gives a common name as well as its code.
#pragma once

#include "host/report/page.hpp"
#include "shoal/result.hpp"

namespace shoal {

class StockNames {
 public:
  explicit StockNames(const Result& result);

  /// The name to use in a sentence, such as "Herring North Sea (HERRNS)".
  [[nodiscard]] std::string in_full(const std::string& stock) const;
  /// The name to use in a figure. It includes the code only if another stock has the same common name.
  [[nodiscard]] std::string label(const std::string& stock) const;

  /// Puts the common names beside the table's column of stocks, if it has one.
  void add_column(TextTable& table) const;
  /// Replaces each panel's title, and each name along an axis, that is a stock's code.
  void relabel(Chart& chart) const;

 private:
  const TextByName& common_names_;
  std::map<std::string, int> uses_;  ///< the number of stocks with each common name
};

}  // namespace shoal
