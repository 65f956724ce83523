// Random draws, at the addresses of kernels/stream.hpp.
#if defined(SHOAL_MODEL_DRAWS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SHOAL_MODEL_DRAWS_INL
#undef SHOAL_MODEL_DRAWS_INL
#else
#define SHOAL_MODEL_DRAWS_INL
#endif

#include "kernels/model/elementary-inl.hpp"
#include "kernels/model/setup.hpp"
#include "kernels/stream.hpp"

SHOAL_BEFORE_LANES();
namespace SHOAL_LANES_NAMESPACE {

struct LaneAddress {
  Bits replicate;
  Bits slot;
  Bits attempt;
};

SHOAL_LANE Words random_words(std::uint64_t seed, const LaneAddress& address, Purpose purpose,
                              std::uint32_t position) {
  return philox(seed, Bits(purpose_word(purpose, position)), address.attempt, address.slot,
                address.replicate);
}

SHOAL_LANE Real unit_uniform(Bits word) {
  return mul_add(to_real(shift_right<9>(word)), Real(0x1p-23F), Real(0x1p-24F));
}

/// Two independent standard normals (Box and Muller 1958).
SHOAL_LANE Complex<Real> two_normals(Bits radius_word, Bits angle_word) {
  const Real radius = sqrt(log_base_2(unit_uniform(radius_word)) * Real(-2 * ln_2));
  // The angle's top bit chooses the half of the circle, and its next 22 the place within it.
  const Real within = to_real(shift_right<10>(shift_left<1>(angle_word)));
  const Complex<Real> unit = half_turn(mul_add(within, Real(0x1p-22F), Real(0x1p-23F - 0.5F)));
  const Real signed_radius = flip_sign(radius, angle_word);
  return {signed_radius * unit.re, signed_radius * unit.im};
}

SHOAL_LANE Bits pick_centre(const Setup& setup, Bits replicate, Bits word) {
  const Bits index = mul_high(word, setup.centre_count);
  if (!setup.null.resample) return index;
  return mul_high(random_words(setup.null.seed, {replicate, index, 0U}, Purpose::resample, 0).x,
                  setup.centre_count);
}

template <class Real>
struct Parameters {
  Real colour;
  Real sigma;
  Real mortality;
  Mask valid;  ///< false where every redraw fell outside the density's limits
};

SHOAL_LANE Mask draw_mortality(const Setup& setup, const LaneAddress& address, Real& mortality) {
  const NullSettings& null = setup.null;
  Mask done = Real(0.0F) > Real(1.0F);
  for (std::uint32_t redraw = 0; redraw < max_redraws && !all_lanes(done); ++redraw) {
    const Words words = random_words(null.seed, address, Purpose::mortality, redraw);
    const Real centre =
        gather(setup.tables + setup.mortalities, pick_centre(setup, address.replicate, words.x));
    const Real drawn = mul_add(setting(null.mortality_width), two_normals(words.y, words.z).re, centre);
    const Mask fits =
        drawn >= setting(null.mortality_limits.low) && drawn <= setting(null.mortality_limits.high);
    mortality = select(fits && !done, drawn, mortality);
    done = done || fits;
  }
  return done;
}

/// Draws a colour (β or φ) and a σ from the kernel density of the fitted stocks.
SHOAL_LANE Parameters<Real> draw_from_density(const Setup& setup, const LaneAddress& address) {
  const NullSettings& null = setup.null;
  // Lanes without a valid draw keep these harmless values.
  Parameters<Real> result{0.5F, 0.1F, 0.5F, Real(0.0F) > Real(1.0F)};
  for (std::uint32_t redraw = 0; redraw < max_redraws && !all_lanes(result.valid); ++redraw) {
    const Words words = random_words(null.seed, address, Purpose::density, redraw);
    const Bits centre = pick_centre(setup, address.replicate, words.x);
    const Complex<Real> noise = two_normals(words.y, words.z);
    const Real colour =
        mul_add(setting(null.colour_width), noise.re, gather(setup.tables + setup.colours, centre));
    const Real sigma =
        mul_add(setting(null.sigma_width), noise.im, gather(setup.tables + setup.sigmas, centre));
    const Mask fresh =
        inside(colour, null.colour_limits) && inside(sigma, null.sigma_limits) && !result.valid;
    result.colour = select(fresh, max(colour, Real(0.0F)), result.colour);
    result.sigma = select(fresh, sigma, result.sigma);
    result.valid = result.valid || fresh;
  }
  return result;
}

/// A σ and M that the slot keeps between attempts are drawn again, at the address of the attempt that first
/// drew them. So no attempt depends on another, and several attempts of one slot can run at once.
SHOAL_LANE Parameters<Real> draw_parameters(const Setup& setup, const LaneAddress& address) {
  const bool keeps_sigma = setup.null.redraw == Redraw::colour;
  LaneAddress first = address;
  if (keeps_sigma) first.attempt = address.attempt & Bits(~(attempts_per_sigma - 1));
  Parameters<Real> result = draw_from_density(setup, first);
  if (setup.draws_mortality) result.valid = draw_mortality(setup, first, result.mortality) && result.valid;
  if (keeps_sigma) {
    const Parameters<Real> fresh = draw_from_density(setup, address);
    result.colour = fresh.colour;
    result.valid = result.valid && fresh.valid;
  }
  return result;
}

/// The slot's window length, as an index into Setup::windows.
SHOAL_LANE Real draw_window(const Setup& setup, const LaneAddress& address) {
  const Words words =
      random_words(setup.null.seed, {address.replicate, address.slot, 0U}, Purpose::window_length, 0);
  return gather(setup.tables + setup.pool, mul_high(words.x, setup.pool_size));
}

}  // namespace SHOAL_LANES_NAMESPACE
SHOAL_AFTER_LANES();

#endif
