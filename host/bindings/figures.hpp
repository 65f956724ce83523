#pragma once

#include "host/report/page.hpp"

namespace shoal::bindings {

/// All that another plotting system needs to draw them.
Value figure_values(const Figures& figures);

}  // namespace shoal::bindings
