// Decides which assessments are the same, and what each stock is called.
#pragma once

#include "host/stocks/layouts/collector.hpp"

namespace shoal {

/// Joins assessments that are spelt in two ways, names the components of a stock, and applies --name. An
/// assessment that is joined to another is left empty.
void resolve_identities(Collector& collector);

}  // namespace shoal
