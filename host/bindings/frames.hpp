// A result's tables as columns of one type each, which is what a data frame is.
#pragma once

#include "shoal/bindings.hpp"

namespace shoal::bindings {

/// With the columns and the values of its CSV file.
Frame frame_of(const RowSource& rows);

/// From a CSV file that shoal wrote. That has no types, so a column takes the one that it has in `like`, or
/// else the narrowest that holds it. A stock is always text.
Frame frame_of_csv(const std::string& text, const std::string& source, const Frame& like = {});

}  // namespace shoal::bindings
