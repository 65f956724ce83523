#pragma once

#include "host/core/encoding.hpp"
#include "host/stocks/reader.hpp"
#include "host/stocks/stocks.hpp"

/// What is read must pass the checks that every analysis makes.
inline void try_series(const std::string& bytes) {
  // The flags follow from the bytes, so that the fuzzer can reach each shape.
  shoal::ReadOptions options{.attributes = {"region"}, .covariates = {"sst"}};
  for (const char* column : {"month", "area", "fleet"}) {
    if (shoal::contains(bytes, column)) options.sum_over.emplace_back(column);
  }
  if (shoal::contains(bytes, "wrasse")) options.stock_columns = {"catch"};
  if (shoal::contains(bytes, "Spot")) options.name = "one";
  const shoal::Dataset data = shoal::read_dataset({shoal::Document("input", bytes, options)}, options);
  try {
    shoal::check_stocks(data.stocks);
  } catch (const shoal::InputError& error) {
    throw std::logic_error(error.what());
  }
  for (const shoal::Stock& stock : data.stocks) {
    if (!shoal::is_utf8(stock.name)) throw std::logic_error("a name is not UTF-8");
  }
}
