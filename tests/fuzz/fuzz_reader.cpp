// Any bytes must give stocks or an InputError. docs/development.md says how to run it.
#include <zip.h>

#include "host/core/text.hpp"
#include "host/input/encoding.hpp"
#include "host/input/reader.hpp"
#include "host/input/stocks.hpp"

namespace {

/// Mutating a zip file only breaks its checksums, so text that starts with "<" is packed as a workbook's
/// parts.
std::string as_workbook(std::string_view xml) {
  const std::vector<std::pair<const char*, std::string_view>> parts{
      {"xl/workbook.xml", R"(<w><sheet name="a" id="1"/></w>)"},
      {"xl/_rels/workbook.xml.rels", R"(<r Id="1" Target="a.xml"/>)"},
      {"xl/sharedStrings.xml", xml},
      {"xl/styles.xml", xml},
      {"xl/a.xml", xml}};
  zip_source_t* memory = zip_source_buffer_create(nullptr, 0, 0, nullptr);
  zip_source_keep(memory);
  zip_t* archive = zip_open_from_source(memory, ZIP_TRUNCATE, nullptr);
  for (const auto& [name, content] : parts) {
    zip_set_file_compression(
        archive,
        zip_file_add(archive, name, zip_source_buffer(archive, content.data(), content.size(), 0), 0),
        ZIP_CM_STORE, 0);
  }
  zip_close(archive);
  std::string bytes(3 * xml.size() + 4096, '\0');
  zip_source_open(memory);
  bytes.resize(zip_source_read(memory, bytes.data(), bytes.size()));
  zip_source_close(memory);
  zip_source_free(memory);
  return bytes;
}

}  // namespace

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string bytes(reinterpret_cast<const char*>(data), size);
  std::vector<shoal::Stock> stocks;
  try {
    shoal::ReadOptions options;
    options.attributes = {"region"};
    options.covariates = {"sst"};
    const shoal::Document document("input", bytes.starts_with('<') ? as_workbook(bytes) : bytes, options);
    stocks = shoal::read_dataset({document}, options).stocks;
  } catch (const shoal::InputError&) {
    return 0;
  }
  // What was read must pass the checks that every analysis makes. An exception here is a finding.
  shoal::check_stocks(stocks);
  for (const shoal::Stock& stock : stocks) {
    if (!shoal::is_utf8(stock.name)) std::abort();
  }
  return 0;
}
