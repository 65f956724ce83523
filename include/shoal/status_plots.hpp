// A stock's status from the course of its catch alone (docs/data-poor.md).
#pragma once

#include "shoal/result.hpp"

namespace shoal {

/// The three classes in which every catch-only method gives a status.
enum class Exploitation { under, fully, over };
constexpr auto names_of(Exploitation /*any*/) { return std::array{"under", "fully", "over"}; }

inline constexpr std::array exploitation_classes{Exploitation::under, Exploitation::fully,
                                                 Exploitation::over};

constexpr double overexploited_below = 0.5;  ///< B/Bmsy, as is the next
constexpr double underexploited_above = 1.5;

constexpr Exploitation class_of_ratio(double b_over_bmsy) {
  if (b_over_bmsy > underexploited_above) return Exploitation::under;
  return b_over_bmsy < overexploited_below ? Exploitation::over : Exploitation::fully;
}

/// By the rules of Froese and Kesner-Reyes (2002) and of Kleisner et al. (2013).
struct YearStatus {
  std::string stock;
  int year = 0;
  double landed = 0;
  std::string ssp2002;  ///< the rule's own label
  Exploitation ssp2002_class = Exploitation::fully;
  std::string ssp2013;
  Exploitation ssp2013_class = Exploitation::fully;

  void list(Fields& fields) {
    SHOAL_LIST(fields, stock, year);
    fields("catch", landed);
    SHOAL_LIST(fields, ssp2002, ssp2002_class, ssp2013, ssp2013_class);
  }
};

struct StatusPlotsResult : Result {
  NoSettings settings;
  std::vector<YearStatus> stocks;  ///< each in its last year
  std::vector<YearStatus> years;

  SHOAL_FIELDS(stocks, years, left_out)
};

/// `shoal data-poor status`.
StatusPlotsResult status_plots(const Dataset& data, const Context& context = {});

Output output_of(const StatusPlotsResult& result);

}  // namespace shoal
