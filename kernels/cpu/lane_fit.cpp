#include "kernels/cpu/lane_fit.hpp"

#include <map>

#include "kernels/cpu/highway.hpp"
#include "kernels/series/moments.hpp"
#include "kernels/series/periodogram.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/cpu/lane_fit.cpp"
#include <hwy/foreach_target.h>

#include "kernels/cpu/fft-inl.hpp"
#include "kernels/model/periodogram-inl.hpp"

SHOAL_BEFORE_LANES();
namespace SHOAL_LANES_NAMESPACE {

/// Lane i of element t is values[i + t].
struct Overlapping {
  const float* values;

  SHOAL_LANE Real operator[](int t) const { return hn::LoadU(RealTag(), values + t); }
};

class WindowsInLanes final : public LaneFit {
 public:
  void add_exponents(std::span<const double> values, int length, int count,
                     const PeriodogramSettings& settings, std::vector<double>& exponents) override {
    SHOAL_EXPECT(count >= 1 && count - 1 + length <= std::ssize(values));
    const Plan& plan = plan_for(length, settings);
    // The mean does not affect an exponent, and would only use up a float's digits.
    const double centre = mean(values);
    centred_.assign(values.size() + lanes, 0.0F);
    for (std::size_t t = 0; t < values.size(); ++t) centred_[t] = static_cast<float>(values[t] - centre);
    const auto least_norm = static_cast<float>(least_share_of_mean * std::abs(centre));

    for (int first = 0; first < count; first += lanes) {
      std::array<float, lanes> found{};
      const unsigned resolved = fit(plan, {&centred_[first]}, least_norm, found.data());
      for (int lane = 0; lane < std::min(lanes, count - first); ++lane) {
        const bool is_resolved = (resolved >> lane & 1U) != 0;
        exponents.push_back(
            is_resolved ? found[lane] : periodogram_exponent(values.subspan(first + lane, length), settings));
      }
    }
  }

 private:
  static constexpr float amplitude_error = 3e-7F;
  static constexpr float exponent_error = 0.002F;
  /// A window that varies by less than this share of its mean may be a straight line to
  /// periodogram_exponent().
  static constexpr double least_share_of_mean = 1e-6;
  /// This is far above the value at which a square underflows a float.
  static constexpr float least_squares_sum = 1e-20F;
  /// Bounds the cache of plans, since a sweep may have new settings at every point.
  static constexpr std::size_t most_plans = 1024;

  struct Plan {
    Plan(int length, const PeriodogramSettings& settings)
        : storage({.null = {.years = length, .periodogram = settings}, .centres = {{}}, .pool = {length}}),
          setup(storage.setup()),
          fft(setup.whole.size, sizeof(Real)) {}

    SetupStorage storage;
    Setup setup;
    RealFftPlan fft;
  };

  const Plan& plan_for(int length, const PeriodogramSettings& settings) {
    if (plans_.size() == most_plans) plans_.clear();
    const Plan& plan =
        plans_.try_emplace({length, settings.taper, settings.floor}, length, settings).first->second;
    work_.reserve(3 * static_cast<std::size_t>(plan.fft.size));
    return plan;
  }

  /// Writes each lane's exponent to `found`. Returns the lanes in which it can be trusted.
  HWY_NOINLINE unsigned fit(const Plan& plan, Overlapping windows, float least_norm, float* found) const {
    const Setup& setup = plan.setup;
    const Periodogram shape = setup.whole;
    const Sums<Real> moments = sum_over<Real>(shape.length, [&](Sums<Real>& sums, int t) SHOAL_LANE_LAMBDA {
      sums.first = sums.first + windows[t];
      sums.second = mul_add(windows[t], windows[t], sums.second);
    });
    const Real centre = moments.first * Real(1.0F / static_cast<float>(shape.length));
    const Placed placed{.scratch = work_.data(), .place = plan.fft.place.data()};
    prepare_periodogram(setup, shape, windows, fit_trend(setup, windows, shape.length, centre),
                        [=](int t, Real value) SHOAL_LANE_LAMBDA { placed[t] = value; });
    Real* power = work_.data() + 2 * shape.size;
    power_spectrum(plan.fft, work_.data(), power);

    const int bins = shape.size / 2;
    const Real total = series_mean<Real>(power, bins) * Real(static_cast<float>(bins));
    const Real floor = least_power(setup, total, bins);
    Real slope = 0.0F;
    Real faintest = total;
    for (int i = 0; i < bins; ++i) {
      // Each power is divided by the total, so that the rounding of the weights is not magnified.
      const Real share = max(power[i], floor) / total;
      slope = mul_add(log_base_2(share), Real(setup.tables[shape.slope + i]), slope);
      faintest = min(faintest, power[i]);
    }
    hn::StoreU(slope.v, RealTag(), found);
    // A relative error e in an amplitude is one of 2e / ln 2 in log2 of its power.
    const float least_amplitude = amplitude_error * 2 * log2_e * shape.slope_norm / exponent_error;
    const Mask is_resolved = faintest > moments.second * Real(least_amplitude * least_amplitude);
    const Mask is_in_range = moments.second > Real(std::max(least_norm * least_norm, least_squares_sum)) &&
                             total < Real(std::numeric_limits<float>::max());
    return lane_set(is_resolved && is_in_range);
  }

  std::map<std::tuple<int, double, double>, Plan> plans_;
  std::vector<float> centred_;
  Buffer<Real> work_;
};

std::unique_ptr<LaneFit> make_windows_in_lanes() { return std::make_unique<WindowsInLanes>(); }

}  // namespace SHOAL_LANES_NAMESPACE
SHOAL_AFTER_LANES();

#if HWY_ONCE
namespace shoal::kernels::cpu {

HWY_EXPORT(make_windows_in_lanes);

std::unique_ptr<LaneFit> make_lane_fit(const InstructionSet& set) {
  return SHOAL_DISPATCH(make_windows_in_lanes, set)();
}

}  // namespace shoal::kernels::cpu
#endif
