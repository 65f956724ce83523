#pragma once

#include "host/input/encoding.hpp"
#include "host/input/reader.hpp"
#include "host/input/stocks.hpp"

/// What is read must pass the checks that every analysis makes.
inline void try_series(const std::string& bytes) {
  const shoal::ReadOptions options{.attributes = {"region"}, .covariates = {"sst"}};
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
