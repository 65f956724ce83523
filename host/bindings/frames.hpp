// Converts a result's tables into data frames, in which each column has one type.
#pragma once

#include "shoal/bindings.hpp"

namespace shoal::bindings {

/// Makes a frame with the same columns and values as the table's CSV file.
Frame frame_of(const RowSource& rows);

/// Reads a CSV file that shoal wrote. A column takes the type that it has in `like`, or else the narrowest
/// type that holds its values. The column `stock` is always text.
Frame frame_of_csv(const std::string& text, const std::string& source, const Frame& like = {});

}  // namespace shoal::bindings
