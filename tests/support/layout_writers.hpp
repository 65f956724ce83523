// Writes a stock in each layout and format that shoal reads.
#pragma once

#include <functional>
#include <random>

#include "host/core/text.hpp"
#include "shoal/model.hpp"
#include "shoal/stocks.hpp"

namespace shoal::test {

/// A labelled series, with NaN where the file gives no value.
struct WrittenSeries {
  std::string label;
  std::vector<double> values;
};

struct WrittenStock {
  std::string name;
  int first_year = 0;
  std::vector<double> biomass;
  std::vector<WrittenSeries> catches;  ///< the fleets, and any totals of them
};

/// How a layout can hold the catch.
enum class CatchAs { none, one_series, fleets, fleets_and_totals };

struct WrittenTable {
  std::vector<Names> head;  ///< the rows whose order matters
  std::vector<Names> rows;
  std::function<std::string(const WrittenTable&)> as_text;  ///< set if it is not delimited text
};

struct LayoutWriter {
  std::string layout;  ///< as shoal names it
  CatchAs catch_as = CatchAs::one_series;
  bool has_biomass = true;
  bool has_several_stocks = true;
  ReadOptions options;
  /// Adds the stock to the table. A layout with a row for each fleet sometimes leaves out a row that is
  /// blank.
  std::function<void(const WrittenStock&, WrittenTable&, std::mt19937&)> write;
};

std::vector<LayoutWriter> layout_writers();

}  // namespace shoal::test
