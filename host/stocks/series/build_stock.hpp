#pragma once

#include "host/stocks/layouts/collector.hpp"

namespace shoal {

/// The yearly series of one assessment. Throws InputError for a fault in a series that it uses.
Stock build_stock(const Assessment& assessment, Collector& collector);

}  // namespace shoal
