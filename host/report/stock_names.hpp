// What a page calls a stock whose file gives a common name beside its code.
#pragma once

#include "host/report/page.hpp"
#include "shoal/result.hpp"

namespace shoal {

class StockNames {
 public:
  explicit StockNames(const Result& result);

  /// For a sentence: "Herring North Sea (HERRNS)".
  [[nodiscard]] std::string in_full(const std::string& stock) const;
  /// For a figure: the common name, and the code only if another stock has that name too.
  [[nodiscard]] std::string label(const std::string& stock) const;

  /// Puts the common names beside the table's column of stocks, if it has one.
  void add_column(TextTable& table) const;
  /// Replaces each panel's title, and each name along an axis, that is a stock's code.
  void relabel(Chart& chart) const;

 private:
  const TextByName& common_names_;
  std::map<std::string, int> uses_;  ///< of each common name
};

}  // namespace shoal
