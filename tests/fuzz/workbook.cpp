// Fuzzes workbooks. Mutating a zip file mostly breaks its checksums, so an input that is not a zip file is
// split into XML parts and zipped.
#include <zip.h>

#include "tests/fuzz/fuzz.hpp"
#include "tests/fuzz/series.hpp"

namespace {

constexpr std::array part_names{"xl/workbook.xml", "xl/_rels/workbook.xml.rels", "xl/styles.xml",
                                "xl/sharedStrings.xml", "xl/worksheets/sheet1.xml"};

std::string as_workbook(const std::string& bytes) {
  constexpr std::size_t room_for_headers = 4096;
  std::vector<std::string> parts = parts_of(bytes);
  parts.resize(part_names.size());
  zip_source_t* memory = zip_source_buffer_create(nullptr, 0, 0, nullptr);
  zip_source_keep(memory);
  zip_t* archive = zip_open_from_source(memory, ZIP_TRUNCATE, nullptr);
  for (std::size_t i = 0; i < parts.size(); ++i) {
    zip_source_t* content = zip_source_buffer(archive, parts[i].data(), parts[i].size(), 0);
    zip_set_file_compression(archive, zip_file_add(archive, part_names.at(i), content, 0), ZIP_CM_STORE, 0);
  }
  zip_close(archive);
  std::string packed(bytes.size() + room_for_headers, '\0');
  zip_source_open(memory);
  packed.resize(zip_source_read(memory, packed.data(), packed.size()));
  zip_source_close(memory);
  zip_source_free(memory);
  return packed;
}

}  // namespace

void try_input(const std::string& bytes) { try_series(bytes.starts_with("PK") ? bytes : as_workbook(bytes)); }
