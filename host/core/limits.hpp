// Sizes past which input is refused. docs/input.md states them. A full RAM Legacy export is about
// 150 MB, with 1,500 stocks and 200 years.
#pragma once

#include <cstddef>

namespace shoal::limits {

constexpr std::size_t file_bytes = std::size_t{1} << 30U;  ///< before and after unpacking
constexpr std::size_t cells = 200'000'000;
constexpr std::size_t columns = 100'000;
constexpr std::size_t stocks = 200'000;
constexpr std::size_t labels = 500;  ///< different series labels in one assessment
constexpr int year_span = 2048;
constexpr int last_year = 9999;
constexpr double largest_value = 1e100;
constexpr std::size_t stock_years = 30'000'000;

// The files of assessment programs.
constexpr std::size_t report_cells = 4'000'000;
constexpr std::size_t xml_bytes = std::size_t{64} << 20U;
constexpr std::size_t xml_fields = 200;        ///< different elements in the Fish_Data of one file
constexpr std::size_t program_series = 50;     ///< in one file of SPiCT or ASPIC
constexpr std::size_t program_rows = 200'000;  ///< observations in such a file, or Fish_Data elements

// The limits on nesting are far above what shoal's files need, and far below what would overflow the stack.
constexpr int toml_depth = 16;
constexpr int toml_dots = 4000;   ///< in all the names of one file that could be keys of three or more parts
constexpr int stored_depth = 64;  ///< in a result, a model or a checkpoint, which may hold a whole plan

}  // namespace shoal::limits
