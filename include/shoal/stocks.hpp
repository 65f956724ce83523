#pragma once

#include <array>
#include <cstddef>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace shoal {

enum class BiomassKind { none, total, spawning, relative, index, other };
constexpr auto names_of(BiomassKind /*any*/) {
  return std::array{"none", "total", "spawning", "relative", "index", "other"};
}

/// One assessment of one stock. Each series starts at `first_year` and has the length of `biomass`,
/// with NaN for a missing year. Values are in the file's own units.
struct Stock {
  std::string name;
  int first_year = 0;
  BiomassKind biomass_kind = BiomassKind::none;
  std::vector<double> biomass;
  std::vector<double> catches;
  std::vector<double> exploitation;       ///< yearly fraction
  std::vector<double> fishing_mortality;  ///< instantaneous F

  std::string biomass_unit;
  std::string catch_unit;
  double catch_scale = 1;  ///< takes catch to the unit of biomass; NaN if no factor can

  std::string assessment;  ///< empty unless the input had several
  std::vector<std::string> other_assessments;
  std::map<std::string, std::string> attributes;          ///< those that ReadOptions asked for
  std::map<std::string, std::vector<double>> covariates;  ///< likewise
  std::vector<std::string> notes;
  std::size_t file_order = 0;
  std::vector<std::string> warnings;  ///< notes that every analysis repeats in its result
  std::string common_name;            ///< if the file has one beside the name

  /// The history that the assessment itself gives for the stock had it never been fished ("dynamic B0").
  struct NoFishing {
    BiomassKind kind = BiomassKind::none;  ///< total or spawning, which need not be `biomass_kind`
    std::vector<double> unfished;          ///< empty if the file has no such series
    std::vector<double> fished;            ///< the same quantity with fishing; NaN if the file lacks it
  };
  NoFishing no_fishing;
};

/// What a file alone may not settle. docs/input.md explains each.
struct ReadOptions {
  std::string sheet;
  std::string encoding;
  std::string delimiter;
  std::string decimal;               ///< "point" or "comma"
  std::vector<std::string> missing;  ///< further spellings of a missing value
  std::vector<std::string> columns;  ///< "ROLE=NAME"

  std::vector<std::string> stocks;       ///< names or patterns with * and ?
  std::vector<std::string> excluded;     ///< likewise
  std::vector<std::string> where;        ///< "COLUMN=VALUE"
  std::vector<std::string> assessments;  ///< "all", "LABEL" or "STOCK=LABEL"
  std::optional<int> from_year;
  std::optional<int> to_year;
  bool drop_forecast = false;

  std::string stock_table;              ///< a file with one row of attributes for each stock
  std::vector<std::string> attributes;  ///< columns to keep for each stock, where they exist
  std::vector<std::string> covariates;  ///< columns to keep for each year, where they exist

  std::vector<std::string> sum_over;       ///< columns by which a year's catch is divided
  std::vector<std::string> stock_columns;  ///< the role of a column for each stock: one, or one for each file
  std::string name;                        ///< makes all the input one stock of this name

  struct StockTable;                                        // shoal/table.hpp defines it
  std::shared_ptr<const StockTable> stock_table_in_memory;  ///< in place of `stock_table`
};

struct Source {
  std::string path;
  std::string hash;  ///< XXH3-128 of the file's bytes
  std::string layout;
  std::map<std::string, std::string> columns;  ///< by role
  std::vector<std::string> warnings;           ///< about how the file was saved
  std::vector<std::string> unused_columns;     ///< columns of numbers, and series, that were given no use
  std::vector<std::string> marked_warnings;    ///< `warnings` with their options marked, for R and Python

  struct UnusedRows {
    std::string reason;
    std::size_t rows = 0;
    std::vector<std::size_t> lines;  ///< the first few
  };
  /// In a file of series, each row but the column names is counted in one of these two.
  std::size_t used_rows = 0;
  std::vector<UnusedRows> unused_rows;
};

struct Dataset {
  std::vector<Stock> stocks;  ///< sorted by name, so that no result depends on the order of the rows
  std::vector<Source> sources;
  std::map<std::string, std::string> left_out;  ///< the bad stocks of a download, each with its reason
};

/// Reads CSV, TSV and .xlsx files, gzipped or not, in any layout or format that docs/input.md lists.
/// "-" is standard input. Throws InputError.
Dataset read_stocks(const std::vector<std::string>& paths, const ReadOptions& options = {});

}  // namespace shoal
