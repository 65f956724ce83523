// Tables in memory, such as a data frame's columns. They are read as a file of the same cells would be:
// through the same layouts, options and checks. In a message, line N is row N, counted from 1.
#pragma once

#include <string>
#include <variant>
#include <vector>

#include "shoal/stocks.hpp"

namespace shoal {

/// A missing value is NaN, or empty text.
struct Column {
  std::string name;
  std::variant<std::vector<double>, std::vector<std::string>> values;
};

struct Table {
  std::vector<Column> columns;  ///< of equal length
  std::string name = "table";   ///< stands for the file's name: in messages, and for a lone stock
};

/// It has this name because shoal/stocks.hpp may add none that a program for release 1.0 could have taken.
struct ReadOptions::StockTable : Table {};

/// Throws InputError.
Dataset make_dataset(const Table& table, const ReadOptions& options = {});

/// The path of a file, or a table in memory.
using TableSource = std::variant<std::string, Table>;

}  // namespace shoal
