#include "kernels/cpu/highway.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/cpu/harvest.cpp"
#include <hwy/foreach_target.h>

#include "kernels/cpu/harvest-inl.hpp"
#include "kernels/model/harvest-inl.hpp"

SHOAL_BEFORE_LANES();
namespace SHOAL_LANES_NAMESPACE {
namespace {

using Measures = std::array<Real, Yield::count>;

class VectorTrial {
 public:
  VectorTrial(const HarvestSetup& setup, const ProductionVector& given, Real* work, Outcome& outcome)
      : series_{*given.mortality, given.production, work, work + setup.years},
        setup_(setup),
        given_(given),
        scratch_(work + 2 * setup.years),
        outcome_(outcome) {
    series_.draw_errors(setup, lane_numbers() + Bits(static_cast<std::uint32_t>(given.range.first)));
  }

  template <class Stock>
  void run(const std::stop_token& stop) {
    static_assert(most_rules_together % Stock::together == 0);
    std::array<Performance, Stock::together> performance;
    Measures of_first_rule;
    for (int steepness = 0; steepness < setup_.steepness_count; ++steepness) {
      for (int first = 0; first < setup_.rule_count; first += Stock::together) {
        check_stop(stop);
        const int count = std::min(Stock::together, setup_.rule_count - first);
        run_together<Stock>(steepness, first, count, performance.data());
        for (int rule = 0; rule < count; ++rule) {
          Measures own = performance[rule].measures(setup_.horizon);
          if (first + rule == 0) of_first_rule = own;
          tally(steepness * setup_.rule_count + first + rule, own, of_first_rule);
        }
      }
    }
  }

 private:
  /// The rules from `count` on are only padding.
  template <class Stock>
  HWY_NOINLINE void run_together(int steepness, int first, int count, Performance* performance) const {
    // Local copies need not be read again after each store to the scratch memory.
    const HarvestSetup setup = setup_;
    const TrialSeries<Real*> series = series_;
    const unsigned live = (1U << given_.range.count) - 1;
    const std::size_t scenario = steepness * setup.rule_count + first;
    std::uint64_t* const series_below = &outcome_.harvest.series_below[scenario * setup.horizon];
    run_rules<Stock>(setup, steepness, first, series, scratch_, performance,
                     [&](int rule, int year, Mask is_below) SHOAL_LANE_LAMBDA {
                       if (rule < count)
                         series_below[rule * setup.horizon + year] +=
                             hwy::PopCount(lane_set(is_below) & live);
                     });
  }

  void tally(int scenario, Measures& own, Measures& of_first_rule) const {
    const std::size_t count = given_.range.count;
    for (int measure = 0; measure < Yield::count; ++measure) {
      const int row = Yield::row(scenario, measure);
      outcome_.harvest.add(row, {floats(&own[measure]), count}, {floats(&of_first_rule[measure]), count});
      if (outcome_.traced) std::copy_n(floats(&own[measure]), count, &outcome_.at(row, given_.first_column));
    }
  }

  TrialSeries<Real*> series_;
  const HarvestSetup& setup_;
  const ProductionVector& given_;
  Real* scratch_;
  Outcome& outcome_;
};

}  // namespace

// NOLINTNEXTLINE(misc-definitions-in-headers): Highway includes this file once for each instruction set.
void harvest_vector(const HarvestSetup& setup, const ProductionVector& series, Buffer<Real>& scratch,
                    Outcome& outcome, const std::stop_token& stop) {
  scratch.reserve(2 * setup.years + setup.scratch_size() * most_rules_together);
  VectorTrial trial(setup, series, scratch.data(), outcome);
  if (setup.age_count == 0) {
    trial.run<ProductionStock<4>>(stop);
  } else {
    trial.run<AgeStructuredStock<2, Real*>>(stop);
  }
}

}  // namespace SHOAL_LANES_NAMESPACE
SHOAL_AFTER_LANES();
