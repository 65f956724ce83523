// Maximum sustainable yield and B/Bmsy from catch: the method of Martell and Froese (2013), as Rosenberg et
// al. (2014) varied it (docs/catch-only.md). A stock's result depends on neither the threads nor the other
// stocks.
#pragma once

#include "shoal/status_plots.hpp"

namespace shoal {

enum class Resilience { very_low, low, medium, high, unknown };
constexpr auto names_of(Resilience /*any*/) {
  return std::array{"very low", "low", "medium", "high", "unknown"};
}

namespace setting {
constexpr Setting resilience{"resilience",
                             "sets the prior of the growth rate r, for stocks with no column of this name"};
}

struct CatchMsySettings {
  std::uint64_t seed = setting::default_seed;
  Resilience resilience = Resilience::unknown;
  int draws = 2'000'000;
  double noise = 0.05;
  Interval capacity{1, 50};
  std::optional<Interval> r;
  std::optional<Interval> start_depletion;
  std::optional<Interval> final_depletion;

  void list(SettingList& settings) {
    settings(setting::seed, seed);
    settings(setting::resilience, resilience);
    settings({"catch_msy.draws", "pairs of r and K drawn in each pass", {100, 1e8}}, draws);
    settings({"catch_msy.noise", "standard deviation of the log process error", {0, 1}}, noise);
    settings({"catch_msy.capacity", "prior of the capacity K, as multiples of the highest catch", {0.1, 1e4}},
             capacity);
    settings({"catch_msy.r",
              "prior of the growth rate r, in place of that from resilience",
              {1e-4, 3},
              "[0.2, 1]"},
             r);
    settings({"catch_msy.start",
              "prior of B/K in the first year, in place of that from the first catch",
              {0.01, 1},
              "[0.5, 0.9]"},
             start_depletion);
    settings({"catch_msy.final",
              "prior of B/K in the last year, in place of that from the last catch",
              {0, 1},
              "[0.01, 0.4]"},
             final_depletion);
  }

  /// Adds the columns that the analysis wants of each stock.
  void add_columns(ReadOptions& options) const { options.attributes.emplace_back("resilience"); }
};

/// Each low and high is of 95% of the viable draws.
struct StockYield {
  std::string stock;
  Resilience resilience = Resilience::unknown;
  int first_year = 0;
  int last_year = 0;
  double msy = missing;
  double msy_low = missing;
  double msy_high = missing;
  std::string unit;
  double b_over_bmsy = missing;  ///< in the last year
  double b_over_bmsy_low = missing;
  double b_over_bmsy_high = missing;
  Exploitation status = Exploitation::fully;
  double r = missing;
  double capacity = missing;
  std::size_t viable = 0;
  std::size_t first_pass_viable = 0;
  double first_pass_msy = missing;

  void list(Fields& fields) {
    SHOAL_LIST(fields, stock, resilience, first_year, last_year, msy, msy_low, msy_high, unit, b_over_bmsy,
               b_over_bmsy_low, b_over_bmsy_high, status, r);
    fields("K", capacity);
    SHOAL_LIST(fields, viable, first_pass_viable, first_pass_msy);
  }
};

struct YearDepletion {
  std::string stock;
  int year = 0;
  double b_over_bmsy = missing;
  double low = missing;
  double high = missing;
  double landed = missing;
  double f_over_fmsy = missing;  ///< from the catch, MSY and the median B/Bmsy

  void list(Fields& fields) {
    SHOAL_LIST(fields, stock, year, b_over_bmsy, low, high);
    fields.if_stored("catch", landed);
    fields.if_stored("f_over_fmsy", f_over_fmsy);
  }
};

struct ViablePair {
  std::string stock;
  double r = 0;
  double capacity = 0;

  void list(Fields& fields) {
    SHOAL_LIST(fields, stock, r);
    fields("K", capacity);
  }
};

struct CatchMsyResult : Result {
  CatchMsySettings settings;
  std::vector<StockYield> stocks;
  std::vector<YearDepletion> years;
  std::vector<ViablePair> pairs;  ///< a sample

  SHOAL_FIELDS(stocks, years, left_out)
  void list_figures(Fields& fields) { fields("pairs", pairs); }
};

/// `shoal data-poor catch-msy`.
CatchMsyResult catch_msy(const Dataset& data, const CatchMsySettings& settings = {},
                         const Context& context = {});

Output output_of(const CatchMsyResult& result);

}  // namespace shoal
