#pragma once

#include "host/stocks/layouts/collector.hpp"

namespace shoal {

/// One Stock for each stock in the collector. Of several assessments it takes the one that the options name,
/// or else the newest with 25 biomass years (ICES advice before its drafts), or else the longest. It never
/// splices. A bad stock is an error, but in a download it is only left out, unless no other is left.
Dataset choose_assessments(Collector& collector);

}  // namespace shoal
