// The science of the cpu and cuda back ends, written once as templates over the number type.
//
// These headers have no include guards: a back end includes this one inside its own namespace, because
// Highway compiles them once for each instruction set. Before that it includes kernels/model/plan.hpp,
// kernels/engine.hpp and kernels/stream.hpp, and defines what a lane is:
//   Real, Bits, Mask                 a float, a 32-bit word and a truth value for each lane
//   Words, philox                    one block of the random stream
//   mul_add, neg_mul_add, mul_sub, min, max, abs, sqrt, select, all_lanes
//   to_bits, from_bits, to_real, shift_left, shift_right, mul_high, gather
//   SHOAL_LANE, SHOAL_LANE_LAMBDA    qualifiers for functions and lambdas
// A `Series` is anything whose operator[] gives a Real&. Nothing here branches on a lane's value.

// clang-format off
#include "kernels/model/elementary.hpp"
#include "kernels/model/draws.hpp"
#include "kernels/model/spectrum.hpp"
#include "kernels/model/population.hpp"
#include "kernels/model/periodogram.hpp"
#include "kernels/model/definitions.hpp"
#include "kernels/model/window.hpp"
#include "kernels/model/replicate.hpp"
#include "kernels/model/harvest.hpp"
// clang-format on
