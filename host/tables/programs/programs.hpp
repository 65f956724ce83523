// The files that assessment programs write in formats of their own. Each reader converts one to a table in a
// layout that host/stocks/layouts reads, keeping the file's line numbers. It returns std::nullopt for text of
// another format, and throws InputError for a file of its own format that it cannot read.
#pragma once

#include "host/tables/sheet.hpp"

namespace shoal {

bool is_stock_synthesis_file(std::string_view text);

/// Report.sso, as r4ss's table `timeseries` with the column SSB_nofishing of its table `Dynamic_Bzero`.
std::optional<Sheet> read_stock_synthesis(std::string_view text, const std::string& source);

/// The XML of ICES's Stock Assessment Graphs, as that database's download.
std::optional<Sheet> read_ices_xml(std::string_view text, const std::string& source);

/// The input of ASPIC 7, which SPiCT also writes, as SPiCT's table.
std::optional<Sheet> read_aspic(std::string_view text, const std::string& source);

/// SPiCT's vectors, as R prints or deparses them or one to a line, as SPiCT's table.
std::optional<Sheet> read_spict_text(std::string_view text, const std::string& source);
/// The same for a worksheet that has a vector in each row.
std::optional<Sheet> read_spict_rows(const Sheet& sheet);

inline std::optional<Sheet> read_program_output(std::string_view text, const std::string& source) {
  for (const auto read : {read_stock_synthesis, read_ices_xml, read_aspic, read_spict_text}) {
    if (std::optional<Sheet> sheet = read(text, source)) return sheet;
  }
  return std::nullopt;
}

}  // namespace shoal
