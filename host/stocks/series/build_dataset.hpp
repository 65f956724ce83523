#pragma once

#include "host/stocks/layouts/collector.hpp"

namespace shoal {

/// Builds one Stock for each stock in the collector. Of several assessments it takes the one that the options
/// name, or else the newest with 25 years of biomass (ICES advice before its drafts), or else the longest. It
/// never splices assessments. A bad stock is an error, except in a download that has a good one, where it is
/// left out.
Dataset choose_assessments(Collector& collector);

}  // namespace shoal
