// Workbooks made for a test.
#pragma once

#include <zip.h>

#include "host/core/files.hpp"
#include "tests/support/support.hpp"

namespace shoal::test {

inline std::string zipped(const std::map<std::string, std::string>& parts) {
  const Scratch scratch;
  zip_t* archive = zip_open((scratch / "book").c_str(), ZIP_CREATE, nullptr);
  for (const auto& [name, content] : parts)
    zip_file_add(archive, name.c_str(), zip_source_buffer(archive, content.data(), content.size(), 0), 0);
  zip_close(archive);
  return read_bytes(scratch / "book");
}

using TextRows = std::vector<Names>;

/// "true" and "false" become logical cells, as a spreadsheet makes them. No cell may hold & or <.
inline std::string workbook_of(const std::vector<std::pair<std::string, TextRows>>& sheets) {
  std::map<std::string, std::string> parts;
  std::string names;
  std::string targets;
  for (const auto& [name, rows] : sheets) {
    names += fmt::format(R"(<sheet name="{0}" r:id="{0}"/>)", name);
    targets += fmt::format(R"(<Relationship Id="{0}" Target="{0}.xml"/>)", name);
    std::string xml;
    for (const Names& row : rows) {
      xml += "<row>";
      for (const std::string& cell : row) {
        const bool is_logical = cell == "true" || cell == "false";
        xml += is_logical ? fmt::format(R"(<c t="b"><v>{:d}</v></c>)", cell == "true")
                          : fmt::format(R"(<c t="inlineStr"><is><t>{}</t></is></c>)", cell);
      }
      xml += "</row>";
    }
    parts["xl/" + name + ".xml"] = "<w>" + xml + "</w>";
  }
  parts["xl/workbook.xml"] = "<workbook><sheets>" + names + "</sheets></workbook>";
  parts["xl/_rels/workbook.xml.rels"] = "<R>" + targets + "</R>";
  return zipped(parts);
}

}  // namespace shoal::test
