// A sheet whose years run across may hold several tables, one under another.
#pragma once

#include <map>

#include "host/stocks/header.hpp"

namespace shoal {

/// The years, stock name and unit that apply to each line. They are read from the whole sheet, so --where
/// cannot hide them.
class YearBlocks {
 public:
  /// The values of DLMtool's rows "Name,Cod" and "Units,tonnes".
  struct Metadata {
    std::string name;
    std::string_view catch_unit;
  };

  /// `label_column` holds the names of the rows. The header's sheet must outlive this object.
  YearBlocks(const Header& header, std::size_t label_column);

  /// Whether the line is a row of years.
  [[nodiscard]] bool is_header(std::uint32_t line) const { return years_.contains(line); }
  [[nodiscard]] const std::vector<YearColumn>& years_at(std::uint32_t line) const;
  [[nodiscard]] const Metadata& metadata_at(std::uint32_t line) const;
  /// The columns that have a year in any block.
  [[nodiscard]] std::vector<std::size_t> columns() const;

 private:
  std::map<std::uint32_t, std::vector<YearColumn>> years_;  ///< by the first line of each block
  std::map<std::uint32_t, Metadata> metadata_{{0, {}}};     ///< by the first line to which each applies
};

}  // namespace shoal
