#pragma once

#include <memory>

#include "kernels/engine.hpp"

namespace shoal::kernels::reference {

/// The reference back end, in scalar double precision. It shares only the random stream with the others.
std::unique_ptr<Engine> make_engine();

}  // namespace shoal::kernels::reference
