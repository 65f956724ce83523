// The steps that turn what a Collector has read into a Dataset.
#pragma once

#include "host/stocks/layouts/collector.hpp"

namespace shoal {

/// Joins assessments that are spelt in two ways, names the components of a stock, and applies --name. An
/// assessment that is joined to another is left empty.
void resolve_identities(Collector& collector);

/// Builds one Stock for each stock in the collector. Of several assessments it takes the one that the options
/// name, or else the newest with 25 years of biomass (ICES advice before its drafts), or else the longest. It
/// never splices them. A bad stock is an error, but is only left out of a download that also has good ones.
Dataset choose_assessments(Collector& collector);

/// Builds the yearly series of one assessment. Throws InputError for a bad cell in a series that it uses.
Stock build_stock(const Assessment& assessment, Collector& collector);

}  // namespace shoal
