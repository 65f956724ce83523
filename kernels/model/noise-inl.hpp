// The kinds of noise. Its mean and scale do not matter, since the population model standardises it.
#if defined(SHOAL_MODEL_NOISE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SHOAL_MODEL_NOISE_INL
#undef SHOAL_MODEL_NOISE_INL
#else
#define SHOAL_MODEL_NOISE_INL
#endif

#include "kernels/model/draws-inl.hpp"

SHOAL_BEFORE_LANES();
namespace SHOAL_LANES_NAMESPACE {

/// Whether the noise comes from a spectrum, whose Fourier transform each back end supplies.
SHOAL_LANE bool needs_transform(Noise noise) {
  switch (noise) {
    case Noise::spectral: return true;
  }
  SHOAL_UNREACHABLE();
}

/// Completes the `years` values of `noise`. If needs_transform(), they hold the transform of the spectrum.
template <class Series>
SHOAL_LANE void finish_noise(const Setup& setup, [[maybe_unused]] const LaneAddress& address,
                             [[maybe_unused]] const Parameters<Real>& drawn, [[maybe_unused]] Series noise) {
  switch (setup.null.noise) {
    case Noise::spectral: return;
  }
  SHOAL_UNREACHABLE();
}

}  // namespace SHOAL_LANES_NAMESPACE
SHOAL_AFTER_LANES();

#endif
