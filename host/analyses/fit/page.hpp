#pragma once

#include "shoal/fit.hpp"

namespace shoal {

/// fits.csv, which other commands take in place of the series.
OutputFile fit_table_file(const FitTable& table);

}  // namespace shoal
