// Runs a harvest trial on one vector of series. harvest.cpp defines it for each instruction set.
#if defined(SHOAL_CPU_HARVEST_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SHOAL_CPU_HARVEST_INL
#undef SHOAL_CPU_HARVEST_INL
#else
#define SHOAL_CPU_HARVEST_INL
#endif

#include "kernels/cpu/lanes-inl.hpp"
#include "kernels/engine.hpp"
#include "kernels/model/harvest_setup.hpp"

SHOAL_BEFORE_LANES();
namespace SHOAL_LANES_NAMESPACE {

/// The production series of up to a vector of consecutive replicates.
struct ProductionVector {
  Replicates range;
  std::size_t first_column;  ///< in the outcome
  Real* production;
  const Real* mortality;
};

/// Adds every scenario's measures to the outcome's totals, and to its rows if it is traced.
void harvest_vector(const HarvestSetup& setup, const ProductionVector& series, Buffer<Real>& scratch,
                    Outcome& outcome, const std::stop_token& stop);

}  // namespace SHOAL_LANES_NAMESPACE
SHOAL_AFTER_LANES();

#endif
