#pragma once

#include <memory>

#include "kernels/engine.hpp"

namespace shoal::kernels::reference {

/// Plain scalar doubles. It shares the random stream with the other back ends and none of their numerics.
std::unique_ptr<Engine> make_engine();

}  // namespace shoal::kernels::reference
