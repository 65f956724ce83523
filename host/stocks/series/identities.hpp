// Which assessments are one, and what each stock is called.
#pragma once

#include "host/stocks/layouts/collector.hpp"

namespace shoal {

/// Joins what was typed in two ways, names the components of a stock, and applies --name.
/// An assessment that is joined to another is left empty.
void settle_identities(Collector& collector);

}  // namespace shoal
