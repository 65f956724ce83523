#pragma once

#include "host/input/layouts/collector.hpp"

namespace shoal {

/// One Stock for each stock in the collector. Of several assessments it takes the one that the options name,
/// or else the newest with 25 biomass years (ICES advice before its drafts), or else the longest. It never
/// splices.
std::vector<Stock> choose_assessments(Collector& collector);

/// The yearly series of one assessment. Repeated rows count once; rows that disagree are an error.
Stock build_stock(const Assessment& assessment, const Collector& collector);

}  // namespace shoal
