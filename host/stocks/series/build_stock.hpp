#pragma once

#include "host/stocks/layouts/collector.hpp"

namespace shoal {

/// Builds the yearly series of one assessment. Throws InputError for a bad cell in a series that it uses.
Stock build_stock(const Assessment& assessment, Collector& collector);

}  // namespace shoal
