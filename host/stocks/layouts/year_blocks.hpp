// A sheet whose years run across may hold several tables, one under another.
#pragma once

#include <map>

#include "host/stocks/header.hpp"

namespace shoal {

/// What the rows above a line say about it. They are taken from the whole sheet, so --where cannot hide them.
class YearBlocks {
 public:
  /// DLMtool's "Name,Cod" and "Units,tonnes".
  struct Stated {
    std::string name;
    std::string_view catch_unit;
  };

  /// `label_column` holds the names of the rows. The header's sheet must outlive this object.
  YearBlocks(const Header& header, std::size_t label_column);

  /// Whether the line is a row of years.
  [[nodiscard]] bool is_header(std::uint32_t line) const { return years_.contains(line); }
  [[nodiscard]] const std::vector<YearColumn>& years_at(std::uint32_t line) const;
  [[nodiscard]] const Stated& stated_at(std::uint32_t line) const;
  /// Those that have a year in any block.
  [[nodiscard]] std::vector<std::size_t> columns() const;

 private:
  std::map<std::uint32_t, std::vector<YearColumn>> years_;  ///< from each line on
  std::map<std::uint32_t, Stated> stated_{{0, {}}};         ///< likewise
};

}  // namespace shoal
