// A stock's status from the course of its catch alone (docs/catch-only.md).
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

/// How well a method's classes match the assessed ones.
struct Skill {
  double accuracy = missing;
  double kappa = missing;       ///< Cohen's
  double over_found = missing;  ///< the share of the overexploited stocks
  double commonest_class_share = missing;

  SHOAL_FIELDS(accuracy, kappa, over_found, commonest_class_share)
};

/// The same with its errors in B/Bmsy, which are NaN for a method that gives only a class.
struct StatusSkill : Skill {
  std::size_t stocks = 0;
  double too_optimistic = missing;  ///< the share put in a healthier class than the assessed one
  double too_pessimistic = missing;
  double bias = missing;   ///< the median of estimate / assessed - 1
  double error = missing;  ///< the median of its size
  double rank_correlation = missing;
  double coverage = missing;  ///< the share whose 95% interval holds the assessed value

  void list(Fields& fields) {
    fields("stocks", stocks);
    Skill::list(fields);
    SHOAL_LIST(fields, too_optimistic, too_pessimistic, bias, error, rank_correlation, coverage);
  }
};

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
