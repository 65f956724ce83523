#include "kernels/cpu/catch_msy.hpp"

#include <cmath>

#include "kernels/cpu/highway.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/cpu/catch_msy.cpp"
#include <hwy/foreach_target.h>

#include "kernels/model/draws-inl.hpp"
#include "kernels/model/spectrum-inl.hpp"

SHOAL_BEFORE_LANES();
namespace SHOAL_LANES_NAMESPACE {

struct Paths {
  Bits draw;
  Real r;
  Real inverse_k;
  Real depletion;  ///< B/K
};

SHOAL_LANE Paths draw_priors(const SchaeferSearch& search, Bits draw, float log2_k_range) {
  const Words words = random_words(search.seed, {draw, search.stream, 0U}, Purpose::catch_msy_prior, 0);
  return {draw, mul_add(unit_uniform(words.x), Real(search.r_high - search.r_low), Real(search.r_low)),
          power_of_2(unit_uniform(words.y) * Real(-log2_k_range)) * Real(1 / search.k_low), 0.0F};
}

constexpr int steps_per_block = 8;

/// Returns exp(e) for two independent normal e, from one random word. Its top 23 bits give the radius of the
/// Box-Muller transform, and its low byte the angle. Random numbers limit the speed of the search, and this
/// needs half as many.
SHOAL_LANE Complex<Real> noise_factors(Bits word, float sd) {
  const Real radius = sqrt(log_base_2(unit_uniform(word)) * Real(-2 * log2_e * sd * sd));
  const Complex<Real> exponents = fine_phasor(word, radius);
  // No radius is over 5.8 standard deviations.
  if (5.8F * log2_e * sd <= 0.5F) return {small_power_of_2(exponents.re), small_power_of_2(exponents.im)};
  return {power_of_2(exponents.re), power_of_2(exponents.im)};
}

/// Takes the yearly steps that one Philox block has the noise for; step 0 only sets the start. Calls
/// seen(step, depletion) after each, and returns the lanes whose depletion stayed in (0, 1].
template <class Seen>
SHOAL_LANE Mask advance(const SchaeferSearch& search, Paths& paths, Bits start, int block, Seen seen) {
  const Words words =
      random_words(search.seed, {paths.draw, search.stream, start}, Purpose::catch_msy_noise, block);
  const float sd = search.noise_sd;
  const std::array<Complex<Real>, 4> factors{noise_factors(words.x, sd), noise_factors(words.y, sd),
                                             noise_factors(words.z, sd), noise_factors(words.w, sd)};
  const Real growth = paths.r + Real(1.0F);
  Real b = paths.depletion;
  Real lowest = b;
  Real highest = 0.0F;
  HWY_UNROLL(8)
  for (int i = 0; i < steps_per_block; ++i) {
    const int step = steps_per_block * block + i;
    if (step > std::ssize(search.catches)) break;
    if (step > 0)
      b = mul_sub(b, neg_mul_add(paths.r, b, growth), Real(search.catches[step - 1]) * paths.inverse_k);
    b = b * (i % 2 == 0 ? factors[i / 2].re : factors[i / 2].im);
    lowest = min(lowest, b);
    highest = max(highest, b);
    seen(step, b);
  }
  paths.depletion = b;
  return lowest > Real(0.0F) && highest <= Real(1.0F);
}

/// The paths that are still viable. They are compacted after every block of steps, so that no lane follows a
/// rejected path for long.
class Survivors {
 public:
  explicit Survivors(std::size_t capacity) {
    for (std::vector<float>& column : columns_) column.resize(capacity + 2 * static_cast<std::size_t>(lanes));
  }

  [[nodiscard]] SHOAL_LANE Paths at(std::size_t i) const {
    const auto read = [&](int column)
                          SHOAL_LANE_LAMBDA { return Real(hn::LoadU(RealTag(), &columns_[column][i])); };
    return {to_bits(read(0)), read(1), read(2), read(3)};
  }

  /// Writes the lanes to keep from place `i` on, and returns how many there are.
  SHOAL_LANE std::size_t put(std::size_t i, const Paths& paths, Mask keep) {
    const Bits order = lanes_first(lane_set(keep));
    const auto write = [&](int column, Bits values) SHOAL_LANE_LAMBDA {
      hn::StoreU(from_bits(permute(values, order)).v, RealTag(), &columns_[column][i]);
    };
    write(0, paths.draw);
    write(1, to_bits(paths.r));
    write(2, to_bits(paths.inverse_k));
    write(3, to_bits(paths.depletion));
    return std::popcount(lane_set(keep));
  }

  [[nodiscard]] ViableDraw viable(std::size_t i, std::uint32_t start) const {
    return {std::bit_cast<std::uint32_t>(columns_[0][i]), start, columns_[1][i], 1 / columns_[2][i]};
  }

 private:
  std::array<std::vector<float>, 4> columns_;
};

SHOAL_LANE Mask lanes_below(std::size_t count) {
  return to_real(lane_numbers()) < Real(static_cast<float>(count));
}

std::vector<ViableDraw> search_draws(const SchaeferSearch& search, std::uint32_t first, std::uint32_t count) {
  const float log2_k_range = std::log2(search.k_high / search.k_low);
  const int blocks = static_cast<int>(search.catches.size() / steps_per_block + 1);
  Survivors priors(count);
  Survivors living(count);
  for (std::uint32_t i = 0; i < count; i += lanes) {
    priors.put(i, draw_priors(search, lane_numbers() + Bits(first + i), log2_k_range), lanes_below(lanes));
  }
  std::vector<float> found(count + lanes, 0.0F);
  std::vector<ViableDraw> viable;
  for (std::uint32_t start = 0; start < search.starts.size(); ++start) {
    std::size_t alive = 0;
    for (std::uint32_t i = 0; i < count; i += lanes) {
      Paths paths = priors.at(i);
      paths.depletion = search.starts[start];
      alive += living.put(alive, paths,
                          lanes_below(count - i) && Real(hn::LoadU(RealTag(), &found[i])) <= Real(0.0F));
    }
    for (int block = 0; block < blocks && alive > 0; ++block) {
      std::size_t kept = 0;
      for (std::size_t i = 0; i < alive; i += lanes) {
        Paths paths = living.at(i);
        Mask keep =
            advance(search, paths, start, block, [](int /*step*/, Real /*depletion*/) SHOAL_LANE_LAMBDA {});
        if (block == blocks - 1) {
          keep =
              keep && paths.depletion >= Real(search.final_low) && paths.depletion <= Real(search.final_high);
        }
        kept += living.put(kept, paths, keep && lanes_below(alive - i));
      }
      alive = kept;
    }
    for (std::size_t i = 0; i < alive; ++i) {
      viable.push_back(living.viable(i, start));
      found[viable.back().draw - first] = 1;
    }
  }
  std::sort(viable.begin(), viable.end(),
            [](const ViableDraw& a, const ViableDraw& b) { return a.draw < b.draw; });
  return viable;
}

std::vector<float> replay_draws(const SchaeferSearch& search, std::span<const ViableDraw> draws) {
  const int years = static_cast<int>(search.catches.size());
  std::vector<float> depletions(years * draws.size());
  for (std::size_t i = 0; i < draws.size(); i += lanes) {
    const std::size_t used = std::min<std::size_t>(lanes, draws.size() - i);
    std::array<std::uint32_t, lanes> numbers{};
    std::array<std::uint32_t, lanes> starts{};
    for (std::size_t lane = 0; lane < used; ++lane) {
      numbers[lane] = draws[i + lane].draw;
      starts[lane] = draws[i + lane].start;
    }
    Paths paths = draw_priors(search, load_bits(numbers.data()), std::log2(search.k_high / search.k_low));
    paths.depletion = gather(search.starts.data(), load_bits(starts.data()));
    for (int block = 0; steps_per_block * block < years; ++block) {
      advance(search, paths, load_bits(starts.data()), block,
              [&](int step, Real depletion) SHOAL_LANE_LAMBDA {
                if (step < years) std::copy_n(floats(&depletion), used, &depletions[step * draws.size() + i]);
              });
    }
  }
  return depletions;
}

}  // namespace SHOAL_LANES_NAMESPACE
SHOAL_AFTER_LANES();

#if HWY_ONCE
namespace shoal::kernels::cpu {

HWY_EXPORT(search_draws);
HWY_EXPORT(replay_draws);

std::vector<ViableDraw> viable_draws(const SchaeferSearch& search, std::uint32_t first, std::uint32_t count) {
  return SHOAL_DISPATCH(search_draws, search.instruction_set)(search, first, count);
}

std::vector<float> depletion_paths(const SchaeferSearch& search, std::span<const ViableDraw> draws) {
  return SHOAL_DISPATCH(replay_draws, search.instruction_set)(search, draws);
}

}  // namespace shoal::kernels::cpu
#endif
